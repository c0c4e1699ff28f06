package org.costate.imports.table.cell;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.Month;
import java.time.temporal.IsoFields;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A date, a clock time or both, as written.
 *
 * @param clock null for a date alone
 * @param day null for a clock time alone
 */
public record WrittenTime(@Nullable Day day, @Nullable Clock clock) {
  /** As in POSIX strptime, a two-digit year below this is in the 2000s. */
  private static final int CENTURY_PIVOT = 69;

  /** The largest offset from UTC, in seconds, that {@link java.time.ZoneOffset} allows. */
  private static final int LARGEST_OFFSET = 18 * 3600;

  /** No date or time is shorter than 1:00. */
  private static final int SHORTEST = 4;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:^|,? +|T|_)(\\d{1,5}):([0-5]\\d)(?::([0-5]\\d(?:[.,]\\d+)?)|(\\.\\d+))?"
              + "(?: ?([AP])\\.?M\\.?)? ?(Z|UTC|GMT)?(?:([+-])([01]\\d)(?::?([0-5]\\d))?)?$");
  private static final Pattern DAYS_AND_CLOCK =
      Pattern.compile(
          "(\\d{1,4})(?:\\.|:(?=.*:.*:)| ?D(?:AYS?)?,? ?)((?:[01]?\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:[.,]\\d+)?)?)");
  private static final Pattern NUMERIC =
      Pattern.compile("(\\d{1,4})([-/.]) ?(\\d{1,2})\\2 ?(\\d{1,4})\\.?");
  private static final Pattern YEAR_MONTH = Pattern.compile("(\\d{4})-(\\d\\d)");
  private static final Pattern WEEK = Pattern.compile("(\\d{4})-?W(\\d\\d)");
  private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
  private static final String ORDINAL = "(\\d{1,2})(?:ST|ND|RD|TH|\\.)?";
  private static final Pattern DAY_FIRST =
      Pattern.compile(WEEKDAY + ORDINAL + "[-/ ]?([A-Z]{3,9})[.,]?[-/ ]?(\\d{4}|\\d\\d)");
  private static final Pattern MONTH_FIRST =
      Pattern.compile(WEEKDAY + "([A-Z]{3,9})\\.?[-/ ](?:" + ORDINAL + ",?[-/ ])?(\\d{4})");

  /** Which of a date's three numbers comes first. */
  public enum Order {
    YMD,
    DMY,
    MDY
  }

  /**
   * The three numbers of a date.
   *
   * @param order null when the writing leaves it open
   * @param shortYear whether the year has two digits
   */
  public record Day(
      int first, int second, int third, @Nullable Order order, char separator, boolean shortYear) {

    static Day of(LocalDate date) {
      return new Day(
          date.getYear(), date.getMonthValue(), date.getDayOfMonth(), Order.YMD, '-', false);
    }

    /** The date if the column has this order, or null if there is no such date. */
    public @Nullable LocalDate in(Order ofColumn) {
      try {
        return switch (order == null ? ofColumn : order) {
          case YMD -> LocalDate.of(year(first), second, third);
          case DMY -> LocalDate.of(year(third), second, first);
          case MDY -> LocalDate.of(year(third), first, second);
        };
      } catch (DateTimeException e) {
        return null;
      }
    }

    private int year(int written) {
      return shortYear ? written + (written < CENTURY_PIVOT ? 2000 : 1900) : written;
    }
  }

  /**
   * A time of day, or a duration when it passes 24 hours.
   *
   * @param twoParts whether it could be minutes and seconds instead
   * @param offset seconds ahead of UTC, where given
   */
  public record Clock(double seconds, boolean twoParts, @Nullable Integer offset) {}

  /** Null unless the cell has the form of a date or a time. The date need not exist. */
  public static @Nullable WrittenTime parse(String cell) {
    if (cell.length() < SHORTEST || cell.length() > Cells.LONGEST_VALUE) {
      return null;
    }
    String text = cell.toUpperCase(Locale.ROOT).replace('\u202F', ' ').replace('\u00A0', ' ');
    Clock clock = null;
    if (text.indexOf(':') > 0) {
      Matcher days = DAYS_AND_CLOCK.matcher(text);
      if (days.matches()) {
        Matcher rest = CLOCK.matcher(days.group(2));
        clock = rest.find() ? clock(rest) : null;
        return clock == null
            ? null
            : new WrittenTime(
                null,
                new Clock((double) Moment.DAY * number(days, 1) + clock.seconds(), false, null));
      }
      Matcher time = CLOCK.matcher(text);
      clock = time.find() ? clock(time) : null;
      if (clock == null) {
        return null;
      }
      text = text.substring(0, time.start());
      if (text.isEmpty()) {
        return new WrittenTime(null, clock);
      }
    }
    Day day = day(text);
    return day == null ? null : new WrittenTime(day, clock);
  }

  private static @Nullable Clock clock(Matcher time) {
    int hours = number(time, 1);
    int minutes = number(time, 2);
    if (time.group(4) != null) {
      // Minutes take no fraction, so 01:30.5 is a stopwatch's minutes and seconds.
      return new Clock(60.0 * hours + minutes + Double.parseDouble(time.group(4)), false, null);
    }
    String half = time.group(5);
    if (half != null) {
      if (hours > 12) {
        return null;
      }
      hours = hours % 12 + (half.equals("P") ? 12 : 0);
    }
    String seconds = time.group(3);
    Integer offset = time.group(6) == null ? null : 0;
    if (time.group(7) != null) {
      int size = 3600 * number(time, 8) + (time.group(9) == null ? 0 : 60 * number(time, 9));
      if (size > LARGEST_OFFSET) {
        return null;
      }
      offset = time.group(7).equals("-") ? -size : size;
    }
    double past = seconds == null ? 0 : Double.parseDouble(seconds.replace(',', '.'));
    return new Clock(3600.0 * hours + 60 * minutes + past, seconds == null && half == null, offset);
  }

  private static @Nullable Day day(String text) {
    Matcher date = NUMERIC.matcher(text);
    if (date.matches()) {
      int head = date.group(1).length();
      int tail = date.group(4).length();
      boolean yearFirst = head == 4 && tail <= 2;
      if (!yearFirst && (head > 2 || tail % 2 == 1)) {
        return null;
      }
      return new Day(
          number(date, 1),
          number(date, 3),
          number(date, 4),
          yearFirst ? Order.YMD : null,
          date.group(2).charAt(0),
          !yearFirst && tail == 2);
    }
    if (date.usePattern(YEAR_MONTH).matches()) {
      return new Day(number(date, 1), number(date, 2), 1, Order.YMD, '-', false);
    }
    if (date.usePattern(WEEK).matches()) {
      LocalDate inFirstWeek = LocalDate.of(number(date, 1), 1, 4);
      int week = number(date, 2);
      return inFirstWeek.range(IsoFields.WEEK_OF_WEEK_BASED_YEAR).isValidValue(week)
          ? Day.of(inFirstWeek.with(DayOfWeek.MONDAY).plusWeeks(week - 1L))
          : null;
    }
    if (date.usePattern(DAY_FIRST).matches()) {
      return named(number(date, 1), date.group(2), date.group(3));
    }
    if (date.usePattern(MONTH_FIRST).matches()) {
      return named(date.group(2) == null ? 1 : number(date, 2), date.group(1), date.group(3));
    }
    return null;
  }

  private static @Nullable Day named(int day, String monthName, String year) {
    for (Month month : Month.values()) {
      if (month.name().startsWith(monthName)) {
        return new Day(
            day, month.getValue(), Integer.parseInt(year), Order.DMY, ' ', year.length() == 2);
      }
    }
    return null;
  }

  private static int number(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }
}
