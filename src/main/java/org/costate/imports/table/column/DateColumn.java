package org.costate.imports.table.column;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.SerialDates;
import org.costate.imports.table.cell.WrittenTime;
import org.costate.imports.table.cell.WrittenTime.Order;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.layout.TimeHeaders;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** Reads a column of dates, timestamps or clock times. */
final class DateColumn {
  /**
   * This and the next are the spreadsheet's day numbers of 1927 and 2119. Smaller numbers are
   * likelier counts of days.
   */
  private static final int FIRST_SERIAL = 10_000;

  private static final int LAST_SERIAL = 80_000;

  /** A count of more days lies thousands of years away, so it is no date. */
  private static final double FARTHEST_DAY = 2e6;

  private static final String FORMATS =
      "Set \"dateFormat\" to \"dd/MM/yyyy\", \"MM/dd/yyyy\" or \"yyyy/MM/dd\"";

  private final HeadedTable table;
  private final int column;
  private final String format;
  private final boolean stated;

  DateColumn(HeadedTable table, int column, @Nullable String dateFormat) {
    this.table = table;
    this.column = column;
    this.stated = dateFormat != null;
    // A header such as "Date (dd/mm/yyyy)" states the format too.
    String given = dateFormat == null ? table.unit(column) : dateFormat;
    this.format =
        given.substring(0, Math.min(given.length(), Cells.LONGEST_VALUE)).toLowerCase(Locale.ROOT);
    if (stated && statedOrder() == null && !format.matches("serial|unix(-ms)?|.*:.*")) {
      throw new TableFault(
          "dateFormat",
          "%s is not a date format. %s, or to \"mm:ss\", \"serial\", \"unix\" or \"unix-ms\"."
              .formatted(TableFault.quote(format), FORMATS));
    }
  }

  /** The one column of clock times that completes these dates, or the reverse; or −1. */
  static int partner(HeadedTable table, int column, List<Integer> free) {
    boolean clock = holdsOnly(table, column, true);
    if (!clock && !holdsOnly(table, column, false)) {
      return -1;
    }
    List<Integer> others = free.stream().filter(c -> holdsOnly(table, c, !clock)).toList();
    if (others.size() != 1) {
      return -1;
    }
    // A date of birth does not complete the time of a sample.
    return TimeHeaders.rank(table.header(others.get(0))) > 0 ? others.get(0) : -1;
  }

  private static boolean holdsOnly(HeadedTable table, int column, boolean clocks) {
    return table.isMostly(
        column,
        cell -> {
          WrittenTime stamp = WrittenTime.parse(cell);
          return stamp != null && (clocks ? stamp.day() : stamp.clock()) == null;
        });
  }

  /** Whether the column holds dates or times, and not plain numbers. */
  boolean isOne() {
    return stated || table.isMostly(column, cell -> stamp(cell) != null) || isSerial();
  }

  /** Whether numbers under the header "date" are a spreadsheet's days, from 1927 to 2119. */
  boolean isSerial() {
    return !stated
        && isHeadedDate()
        && table.isMostly(column, cell -> isPlausibleSerial(number(cell)));
  }

  /** Whether a time such as 12:30 is minutes and seconds. */
  boolean countsMinutes() {
    return format.matches("%?m+:%?s+.*|min(utes)?(:s(ec)?)?");
  }

  /**
   * Whether the times leave out the hours until there are any, and so run from 0:00 to 59:00 and on
   * to 1:00:00, as SoftMax Pro writes them.
   */
  boolean startsInMinutes() {
    double before = 0;
    for (int row = 0; row < table.size() && !stated && !countsMinutes(); row++) {
      WrittenTime stamp = WrittenTime.parse(table.cell(row, column));
      WrittenTime.Clock clock = stamp == null || stamp.day() != null ? null : stamp.clock();
      if (clock == null || (row == 0 && !clock.twoParts())) {
        return false;
      }
      if (table.source().grid().cell(0, 0).startsWith("##BLOCKS")) {
        return true;
      }
      if (!clock.twoParts()) {
        return clock.seconds() < before
            && before / 60 < clock.seconds()
            && table.cell(0, column).matches("0?0:\\d\\d");
      }
      before = clock.seconds();
    }
    return false;
  }

  /** A moment for each row, or null for a gap. */
  @Nullable Moment[] read() {
    @Nullable Moment[] moments = new Moment[table.size()];
    boolean counted = isSerial() || format.matches("serial|unix(-ms)?");
    Order order = counted ? Order.YMD : order();
    boolean minutes = countsMinutes() || startsInMinutes();
    Moment first = null;
    for (int row = 0; row < moments.length; row++) {
      String cell = table.cell(row, column);
      if (table.isMissing(cell)) {
        continue;
      }
      Moment moment = counted ? counted(number(cell)) : written(cell, order, minutes);
      if (moment == null) {
        throw table.fault(
            TableFault.FILE, row, column, "is not a date or time. Write it as 2024-01-31 14:30.");
      }
      first = first == null ? moment : first;
      if (moment.dated() != first.dated()
          || (moment.offset() == null) != (first.offset() == null)) {
        throw table.fault(
            TableFault.FILE,
            row,
            column,
            "differs in form from the first time. Give a date, and a time zone, in all rows or none.");
      }
      moments[row] = moment;
    }
    return moments;
  }

  private @Nullable Moment counted(double count) {
    double days =
        format.startsWith("unix") ? count / Moment.DAY / (format.equals("unix") ? 1 : 1000) : count;
    if (!(Math.abs(days) < FARTHEST_DAY)) {
      return null;
    }
    if (!format.startsWith("unix")) {
      return SerialDates.from1900(days);
    }
    double seconds = format.equals("unix") ? count : count / 1000;
    long day = (long) Math.floor(days);
    return new Moment(true, day, seconds - (double) day * Moment.DAY, 0);
  }

  private @Nullable Moment written(String cell, Order order, boolean minutes) {
    WrittenTime stamp = stamp(cell);
    WrittenTime.Clock clock = stamp == null || stamp.day() != null ? null : stamp.clock();
    if (minutes && clock != null && clock.twoParts()) {
      return new Moment(false, 0, clock.seconds() / 60, null);
    }
    return stamp == null ? null : Moment.of(stamp, order);
  }

  private @Nullable WrittenTime stamp(String cell) {
    if (cell.length() == 8 && (stated || isHeadedDate()) && cell.matches("\\d{8}")) {
      Order order = statedOrder();
      String parts = order == null || order == Order.YMD ? "(\\d{4})(..)(..)" : "(..)(..)(\\d{4})";
      return WrittenTime.parse(cell.replaceFirst(parts, "$1/$2/$3"));
    }
    return WrittenTime.parse(cell);
  }

  /** The one order in which every date exists. */
  private Order order() {
    Order given = statedOrder();
    Set<Order> possible = given == null ? EnumSet.allOf(Order.class) : EnumSet.of(given);
    int doubtful = -1;
    boolean dotted = true;
    for (int row = 0; row < table.size(); row++) {
      WrittenTime stamp = stamp(table.cell(row, column));
      WrittenTime.Day day = stamp == null ? null : stamp.day();
      if (day == null || day.order() != null) {
        continue;
      }
      if (given == null && !(day.shortYear() && day.separator() == '-')) {
        possible.remove(Order.YMD);
      }
      possible.removeIf(order -> day.in(order) == null);
      if (possible.isEmpty()) {
        throw table.fault(
            "dateFormat",
            row,
            column,
            given == null
                ? "is not a date in the order of day and month that the column has. Correct it."
                : "is not a date in the format " + TableFault.quote(format) + ".");
      }
      dotted &= day.separator() == '.';
      if (doubtful < 0 && (day.first() != day.second() || possible.contains(Order.YMD))) {
        doubtful = row;
      }
    }
    // Nobody who writes dates with points puts the month first.
    if (possible.size() == 1 || doubtful < 0 || dotted) {
      return possible.contains(Order.DMY) ? Order.DMY : possible.iterator().next();
    }
    WrittenTime stamp = stamp(table.cell(doubtful, column));
    List<String> readings = new ArrayList<>();
    for (Order order : possible) {
      readings.add(stamp == null || stamp.day() == null ? "" : "" + stamp.day().in(order));
    }
    throw table.fault(
        "dateFormat",
        doubtful,
        column,
        "could be %s, and no other row settles it. %s."
            .formatted(String.join(" or ", readings), FORMATS));
  }

  /** The order of the letters in a format such as dd/MM/yyyy, %m/%d/%Y or dmy. */
  private @Nullable Order statedOrder() {
    int day = format.indexOf('d');
    int month = format.replace('b', 'm').indexOf('m');
    int year = format.indexOf('y');
    if (day < 0 || month < 0 || year < 0) {
      return null;
    }
    if (year < month && month < day) {
      return Order.YMD;
    }
    if (year < Math.max(day, month)) {
      return null;
    }
    return day < month ? Order.DMY : Order.MDY;
  }

  private static boolean isPlausibleSerial(double days) {
    return days > FIRST_SERIAL && days < LAST_SERIAL;
  }

  private boolean isHeadedDate() {
    return Set.of("date", "datum").contains(LabelIndex.bare(table.header(column)));
  }

  private static double number(String cell) {
    Numeral numeral = Numeral.of(cell);
    return numeral.needsComma() ? numeral.withComma() : numeral.withPoint();
  }
}
