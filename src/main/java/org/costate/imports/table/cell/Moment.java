package org.costate.imports.table.cell;

import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A reading of a calendar and a clock.
 *
 * @param day days since 1970, or 0 without a date
 * @param seconds since that day's midnight, kept apart from the day so that no digit is lost
 * @param offset seconds ahead of UTC, where known
 */
public record Moment(boolean dated, long day, double seconds, @Nullable Integer offset) {
  /** More than the ten thousand years that a label can show, and safe to count in milliseconds. */
  private static final double FARTHEST_SECONDS = 1e12;

  public static final int DAY = 86_400;

  private static final long MILLIS_IN_DAY = 1000L * DAY;
  private static final long FIRST_DAY = LocalDate.of(0, 1, 1).toEpochDay();
  private static final long LAST_DAY = LocalDate.of(9999, 12, 31).toEpochDay();

  /** Null if the stamp's date does not exist in this order. */
  public static @Nullable Moment of(WrittenTime stamp, WrittenTime.Order order) {
    WrittenTime.Clock clock = stamp.clock();
    double seconds = clock == null ? 0 : clock.seconds();
    Integer offset = clock == null ? null : clock.offset();
    if (stamp.day() == null) {
      return new Moment(false, 0, seconds, offset);
    }
    LocalDate date = stamp.day().in(order);
    return date == null || seconds > DAY
        ? null
        : new Moment(true, date.toEpochDay(), seconds, offset);
  }

  /** Null unless the text is a date or time that can be read in one way only. */
  public static @Nullable Moment parse(String text) {
    WrittenTime stamp = WrittenTime.parse(text.strip());
    return stamp == null || (stamp.day() != null && stamp.day().order() == null)
        ? null
        : of(stamp, WrittenTime.Order.YMD);
  }

  /** Seconds since another moment. One without an offset is on the same clock as the other. */
  public double since(Moment other) {
    int shift = offset == null || other.offset == null ? 0 : offset - other.offset;
    return (double) (day - other.day) * DAY + (seconds - other.seconds) - shift;
  }

  public Moment plus(double moreSeconds) {
    return new Moment(dated, day, seconds + moreSeconds, offset);
  }

  /** ISO 8601 to the millisecond, without a bare midnight; empty beyond the years 0 to 9999. */
  public String label() {
    if (!(Math.abs(seconds) < FARTHEST_SECONDS)) {
      return "";
    }
    long millis = Math.round(1000 * seconds);
    if (!dated) {
      return (millis < 0 ? "-" : "") + clock(Math.abs(millis)) + zone();
    }
    long whole = day + Math.floorDiv(millis, MILLIS_IN_DAY);
    long rest = Math.floorMod(millis, MILLIS_IN_DAY);
    if (whole < FIRST_DAY || whole > LAST_DAY) {
      return "";
    }
    String date = LocalDate.ofEpochDay(whole).toString();
    return rest == 0 && offset == null ? date : date + "T" + clock(rest) + zone();
  }

  private String zone() {
    return offset == null ? "" : ZoneOffset.ofTotalSeconds(offset).getId();
  }

  private static String clock(long millis) {
    String whole =
        two(millis / 3_600_000) + ":" + two(millis / 60_000 % 60) + ":" + two(millis / 1000 % 60);
    return millis % 1000 == 0 ? whole : whole + String.format(Locale.ROOT, ".%03d", millis % 1000);
  }

  private static String two(long number) {
    return number < 10 ? "0" + number : Long.toString(number);
  }
}
