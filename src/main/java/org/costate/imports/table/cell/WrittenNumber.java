package org.costate.imports.table.cell;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A cell that holds more than a plain number: a power of ten, a unit, a deviation or a limit's
 * sign.
 *
 * @param unit of the value and of its deviation; empty if there is none
 */
public record WrittenNumber(
    Term value, @Nullable Term deviation, String unit, @Nullable Bound bound) {
  /** The digits as written, and the power of ten that multiplies them. */
  public record Term(Numeral digits, int power) {
    /** NaN if the digits are no number under this decimal mark. */
    public double read(boolean comma) {
      double number = comma ? digits.withComma() : digits.withPoint();
      return power == 0 || Double.isNaN(number)
          ? number
          : BigDecimal.valueOf(number).scaleByPowerOfTen(power).doubleValue();
    }
  }

  private static final String DIGITS =
      "[+-]?(?:\\d[\\d.,']*+(?: \\d{3}[\\d.,']*+)*+|[.,]\\d++)(?: ?[eE] ?[+-]\\d++|[eEdD][+-]?\\d++)?+";
  private static final String EXPONENT = " ?(?:\\^|\\*\\*) ?[({]?([+-]?\\d{1,3})(?!\\d)[)}]?";

  // Text that is copied from a page loses its superscripts, and leaves 1.2 × 103 or 1.2 × 10-3.
  private static final String POWER =
      "(?: ?[×xX*·⋅∙✕] ?10(?:" + EXPONENT + "| ?([+-]\\d{1,2}|[1-9]\\d?)(?![\\d.,])))?";
  private static final String UNIT =
      "(?: ?([%‰°℃\\p{L}/](?:[\\p{L}\\d%°/.·^()-]| (?!\\d)){0,23}))?";
  private static final Pattern TERM = Pattern.compile("(" + DIGITS + ")" + POWER + UNIT);
  private static final Pattern BARE_POWER = Pattern.compile("([+-]?)10(?=" + EXPONENT + ")");
  private static final Pattern BRACKETED = Pattern.compile("\\(([^()±]+)±([^()±]+)\\)(.*)");
  private static final Pattern SIGNED = Pattern.compile("(<=|=<|>=|=>|[<>≤≥⩽⩾≦≧]) ?(.+)");
  private static final Pattern WORD_AND_LIMIT =
      Pattern.compile("([<>]?[\\p{L}. ]+?) ?(?:\\([<>]? ?([^()]+)\\)|[<>=:] ?(.+))");
  private static final Pattern PLUS_MINUS = Pattern.compile("\\+/?-");
  private static final Pattern SUPERSCRIPT = Pattern.compile("[⁺⁻]?[⁰¹²³⁴-⁹]+");

  /** What tables put behind a mean and its deviation to mark a significant difference. */
  private static final Pattern FOOTNOTE =
      Pattern.compile(" ?(?:[*†‡§\\p{Lm}]+|(?<=[\\d ])[a-f]{1,3})$");

  /** These are a broken exponent, a fraction or a time of day. */
  private static final Pattern NO_UNIT =
      Pattern.compile("(?i)[xe]|[xed] ?[\\d^-].*|/\\P{L}*|[ap]\\.?m\\.?");

  /** Null if the cell is no such quantity. A plain number is one, without any of the extras. */
  public static @Nullable WrittenNumber of(String cell) {
    if (cell.length() > Cells.LONGEST_VALUE) {
      return null;
    }
    String text = normal(cell);
    if (text.chars().noneMatch(Character::isDigit)) {
      return null;
    }
    Matcher limit = SIGNED.matcher(text);
    WrittenNumber signed =
        limit.matches() ? bounded(limit.group(2), Bound.of(limit.group(1))) : null;
    if (signed != null) {
      return signed;
    }
    LimitWord word =
        limit.usePattern(WORD_AND_LIMIT).matches() ? LimitWord.of(limit.group(1)) : null;
    if (word != null) {
      return bounded(limit.group(limit.group(2) == null ? 3 : 2), word.bound());
    }
    if (text.indexOf('±') >= 0) {
      return withDeviation(FOOTNOTE.matcher(text).replaceFirst(""));
    }
    WrittenNumber duration = Durations.parse(text);
    return duration != null || WrittenTime.parse(cell) != null ? duration : single(text);
  }

  /** Whether this is a length of time and nothing more. */
  public boolean isDuration() {
    return deviation == null && bound == null && TimeUnit.find(unit) != null;
  }

  private static @Nullable WrittenNumber bounded(String text, Bound bound) {
    WrittenNumber limit = single(text);
    return limit == null ? null : new WrittenNumber(limit.value, null, limit.unit, bound);
  }

  private static @Nullable WrittenNumber withDeviation(String text) {
    Matcher bracketed = BRACKETED.matcher(text);
    boolean shared = bracketed.matches();
    int sign = text.indexOf('±');
    String first =
        shared ? bracketed.group(1).strip() + bracketed.group(3) : text.substring(0, sign).strip();
    String second =
        shared ? bracketed.group(2).strip() + bracketed.group(3) : text.substring(sign + 1).strip();
    WrittenNumber value = single(first);
    WrittenNumber deviation = second.startsWith("-") ? null : single(second);
    if (value == null || deviation == null) {
      return null;
    }
    // In 1.2 ± 0.3 × 10^3 the power may or may not be the value's too.
    boolean unclear = value.value.power == 0 && deviation.value.power != 0;
    boolean oneUnit =
        value.unit.isEmpty() || deviation.unit.isEmpty() || value.unit.equals(deviation.unit);
    return unclear || !oneUnit
        ? null
        : new WrittenNumber(
            value.value, deviation.value, value.unit.isEmpty() ? deviation.unit : value.unit, null);
  }

  private static @Nullable WrittenNumber single(String text) {
    Matcher bare = BARE_POWER.matcher(text);
    Matcher parts =
        TERM.matcher(bare.lookingAt() ? bare.replaceFirst(bare.group(1) + "1×10") : text);
    if (!parts.matches()) {
      return null;
    }
    String written = parts.group(1);
    Numeral digits =
        Numeral.of(written.indexOf(' ') < 0 ? written : written.replaceAll(" ?([eE]) ?", "$1"));
    String power = parts.group(2) == null ? parts.group(3) : parts.group(2);
    String unit = parts.group(4) == null ? "" : parts.group(4).strip();
    if (!digits.isNumber() || NO_UNIT.matcher(unit).matches()) {
      return null;
    }
    if (power != null && digits.isAmbiguous() && written.indexOf('.') >= 0) {
      // Nobody groups thousands with a point before a power of ten.
      digits = new Numeral(digits.withPoint(), Double.NaN);
    }
    Term term = new Term(digits, power == null ? 0 : Integer.parseInt(power));
    return Double.isInfinite(term.read(false)) || Double.isInfinite(term.read(true))
        ? null
        : new WrittenNumber(term, null, unit, null);
  }

  private static String normal(String cell) {
    String text =
        SUPERSCRIPT
            .matcher(cell)
            .replaceAll(raised -> "^" + Normalizer.normalize(raised.group(), Normalizer.Form.NFKC));
    return PLUS_MINUS.matcher(Numeral.inAscii(text)).replaceAll("±").replaceAll(" {2,}", " ");
  }
}
