package org.costate.imports.table.cell;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads lengths of time in words: {@code 2 h}, {@code 1 h 30 min}, {@code 1h30} or {@code Day 3}.
 */
final class Durations {
  private static final Pattern PART =
      Pattern.compile("(-?\\d++(?:[.,]\\d++)?+) ?+([a-z]++)?+\\.?+,?+ ?+");
  private static final Pattern UNIT_FIRST =
      Pattern.compile("(day|week|hour|minute|year)[ _]?(-?\\d+(?:[.,]\\d+)?)");

  /** A name for the time, or the number of a cycle as BMG's readers write it. */
  private static final Pattern PREFIX = Pattern.compile("t(?:ime)? ?= ?|.*\\) +\\d+ - ");

  private Durations() {}

  /** The time in the first of its units, or null if the text is none. */
  static @Nullable WrittenNumber parse(String written) {
    String text = written.toLowerCase(Locale.ROOT);
    Matcher part = UNIT_FIRST.matcher(text);
    if (part.matches()) {
      return of(Numeral.of(part.group(2)), TimeUnit.of(part.group(1)));
    }
    int at = part.usePattern(PREFIX).lookingAt() ? part.end() : 0;
    if (!part.usePattern(PART).region(at, text.length()).lookingAt()) {
      return null;
    }
    TimeUnit first = unit(part.group(2), null);
    Numeral total = Numeral.of(part.group(1));
    int sign = part.group(1).startsWith("-") ? -1 : 1;
    for (TimeUnit last = first; first != null && last != null; ) {
      if (part.end() == text.length()) {
        return of(total, first);
      }
      if (!part.region(part.end(), text.length()).lookingAt() || part.group(1).startsWith("-")) {
        return null;
      }
      TimeUnit next = unit(part.group(2), last);
      if (next == null || next.seconds() >= last.seconds()) {
        return null;
      }
      Numeral more = Numeral.of(part.group(1));
      double share = sign * next.seconds() / first.seconds();
      total =
          new Numeral(
              total.withPoint() + share * more.withPoint(),
              total.withComma() + share * more.withComma());
      last = next;
    }
    return null;
  }

  /** Minutes may be written m, or after hours not at all, where a larger unit comes before them. */
  private static @Nullable TimeUnit unit(@Nullable String word, @Nullable TimeUnit before) {
    if (word == null) {
      return before == TimeUnit.HOURS ? TimeUnit.MINUTES : null;
    }
    return switch (word) {
      case "m" -> before == TimeUnit.HOURS || before == TimeUnit.DAYS ? TimeUnit.MINUTES : null;
      case "mn" -> TimeUnit.MINUTES;
      case "w", "wks" -> TimeUnit.WEEKS;
      case "y", "yrs" -> TimeUnit.YEARS;
      default -> TimeUnit.find(word);
    };
  }

  private static @Nullable WrittenNumber of(Numeral number, TimeUnit unit) {
    return number.isNumber()
        ? new WrittenNumber(new WrittenNumber.Term(number, 0), null, unit.plural(), null)
        : null;
  }
}
