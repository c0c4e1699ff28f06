package org.costate.imports.table;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** Picks the time column where the table makes it plain. */
final class TimeGuess {
  private static final Set<String> TIME =
      Set.of("t", "time", "times", "timepoint", "elapsedtime", "zeit", "temps", "tiempo", "tempo");
  private static final Pattern TIME_WITH_UNIT =
      Pattern.compile("(?:time|t)[ _./-]+(?:in[ _])?(\\w{1,12})");
  private static final Pattern CALENDAR =
      Pattern.compile("date|datum|datetime|timestamp|(second|minute|hour|day|week|month|year)s?");

  private TimeGuess() {}

  /** 2 for a header that means the time, 1 for one that may, such as "day", and otherwise 0. */
  static int rank(String header) {
    if (header.length() > Cells.LONGEST_VALUE) {
      return 0;
    }
    String bare = Labels.bare(header);
    var parts = TIME_WITH_UNIT.matcher(header.toLowerCase(Locale.ROOT));
    if (TIME.contains(bare) || (parts.matches() && TimeUnit.find(parts.group(1)) != null)) {
      return 2;
    }
    return CALENDAR.matcher(bare).matches() ? 1 : 0;
  }

  /**
   * The time column.
   *
   * @param free the columns that are not spoken for
   * @param measured whether a column is one of the measured ones
   */
  static int of(
      Table table,
      List<Integer> free,
      String timeName,
      Predicate<Integer> measured,
      Context context) {
    List<Integer> named = where(free, c -> table.header(c).equals(timeName));
    if (named.isEmpty()) {
      named = where(free, c -> rank(table.header(c)) == 2);
    }
    if (named.size() == 1) {
      return named.get(0);
    }
    List<Integer> stamps = where(free, c -> table.isMostly(c, cell -> Stamp.parse(cell) != null));
    if (named.isEmpty()) {
      named = where(free, c -> rank(table.header(c)) == 1 || stamps.contains(c));
      named = where(named, c -> table.isMostly(c, Cells::isValue));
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
  private static boolean countsDays(Table table, int numbers, int dates) {
    for (Stamp.Order order : Stamp.Order.values()) {
      boolean inStep = true;
      double shift = Double.NaN;
      for (int row = 0; inStep && row < table.size(); row++) {
        Stamp stamp = Stamp.parse(table.cell(row, dates));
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
