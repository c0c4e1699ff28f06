package org.costate.imports.table.column;

import java.util.List;
import java.util.function.Predicate;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.Moment;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.WrittenTime;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.TimeHeaders;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;

/** Picks the time column where the table makes it plain. */
final class TimeColumnFinder {
  private TimeColumnFinder() {}

  /**
   * The time column.
   *
   * @param free the columns that have no role yet
   * @param measured whether a column is one of the measured ones
   */
  static int of(
      HeadedTable table,
      List<Integer> free,
      String timeName,
      Predicate<Integer> measured,
      ReadingContext context) {
    List<Integer> named = where(free, c -> table.header(c).equals(timeName));
    if (named.isEmpty()) {
      named = where(free, c -> TimeHeaders.rank(table.header(c)) == TimeHeaders.CERTAIN);
    }
    if (named.size() == 1) {
      return named.get(0);
    }
    List<Integer> stamps =
        where(free, c -> table.isMostly(c, cell -> WrittenTime.parse(cell) != null));
    if (named.isEmpty()) {
      named =
          where(
              free,
              c -> TimeHeaders.rank(table.header(c)) == TimeHeaders.POSSIBLE || stamps.contains(c));
      named = where(named, c -> table.isMostly(c, Cells::isValue));
    }
    if (named.isEmpty()) {
      named = where(free, c -> table.isMostly(c, Cells::isDuration) && !measured.test(c));
    }
    if (named.isEmpty() && table.width() == 2 && table.hasHeader(0) && measured.test(1)) {
      named = where(free, c -> c == 0);
    }
    if (named.size() == 2) {
      int first = named.get(0);
      int second = named.get(1);
      if (countsDays(table, first, second) || countsDays(table, second, first)) {
        named = where(named, c -> !stamps.contains(c));
      } else if (stamps.containsAll(named) && DateColumn.partner(table, first, free) == second) {
        named = List.of(first);
      }
    }
    if (named.size() != 1) {
      throw new TableFault(
          "timeColumn",
          "It is not plain which column holds the time. Set \"timeColumn\" to one of %s."
              .formatted(
                  TableFault.quote(
                      (named.isEmpty() ? free : named).stream().map(table::header).toList())));
    }
    if (!stamps.contains(named.get(0))) {
      context.warn(
          "Column %s was taken as the time. Set \"timeColumn\" to choose another."
              .formatted(TableFault.quote(table.header(named.get(0)))));
    }
    return named.get(0);
  }

  /** Whether one column numbers the other's dates, so that the two tell the same time. */
  private static boolean countsDays(HeadedTable table, int numbers, int dates) {
    for (WrittenTime.Order order : WrittenTime.Order.values()) {
      boolean inStep = true;
      double shift = Double.NaN;
      for (int row = 0; inStep && row < table.size(); row++) {
        WrittenTime stamp = WrittenTime.parse(table.cell(row, dates));
        Moment date = stamp == null ? null : Moment.of(stamp, order);
        double count = Numeral.of(table.cell(row, numbers)).withPoint();
        double gap = date == null || !date.dated() ? Double.NaN : (double) date.day() - count;
        shift = row == 0 ? gap : shift;
        inStep = gap == shift;
      }
      if (inStep) {
        return true;
      }
    }
    return false;
  }

  private static List<Integer> where(List<Integer> columns, Predicate<Integer> test) {
    return columns.stream().filter(test).toList();
  }
}
