package org.costate.imports.table.layout;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ranks a header by how surely it names the time. */
public final class TimeHeaders {
  /** The rank of a header such as "time" or "t_min". */
  public static final int CERTAIN = 2;

  /** The rank of a header such as "day", which may also be a label. */
  public static final int POSSIBLE = 1;

  private static final Set<String> TIME =
      Set.of("t", "time", "times", "timepoint", "elapsedtime", "zeit", "temps", "tiempo", "tempo");
  private static final Pattern TIME_WITH_UNIT =
      Pattern.compile("(?:time|t)[ _./-]+(?:in[ _])?(\\w{1,12})");
  private static final Pattern CALENDAR =
      Pattern.compile("date|datum|datetime|timestamp|(second|minute|hour|day|week|month|year)s?");

  private TimeHeaders() {}

  /** As {@link #rank(String)}, and higher still for the header that the request names. */
  static int rank(String header, @Nullable String named) {
    return named != null && LabelIndex.bare(header).equals(LabelIndex.bare(named))
        ? CERTAIN + 1
        : rank(header);
  }

  /** {@link #CERTAIN}, {@link #POSSIBLE}, or 0 for a header that does not suggest a time. */
  public static int rank(String header) {
    if (header.length() > Cells.LONGEST_VALUE) {
      return 0;
    }
    String bare = LabelIndex.bare(header);
    var parts = TIME_WITH_UNIT.matcher(header.toLowerCase(Locale.ROOT));
    if (TIME.contains(bare) || (parts.matches() && TimeUnit.find(parts.group(1)) != null)) {
      return CERTAIN;
    }
    return CALENDAR.matcher(bare).matches() ? POSSIBLE : 0;
  }
}
