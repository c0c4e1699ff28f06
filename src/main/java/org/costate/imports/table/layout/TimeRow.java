package org.costate.imports.table.layout;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.WrittenTime;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.jspecify.annotations.Nullable;

/**
 * A row along which the times run.
 *
 * @param first the column of the first time; the labels stand to its left
 * @param end the column behind the last time
 */
record TimeRow(int row, int first, int end) {
  /** Fewer times than this above a table may be an instrument's settings. */
  private static final int CONVINCING = 3;

  private static final Pattern SPEAKS_OF_TIME =
      Pattern.compile("(?i).*\\b(time|hours?|days?|weeks?|min(utes)?)\\b.*");
  private static final Pattern HEADS_LABELS =
      Pattern.compile(
          "|(name|variable|species|state|series|well|sample|strain|subject|patient|analyte|compound|group)s?|id");

  /** The times in a row, or null if it has fewer than two. */
  static @Nullable TimeRow in(CellGrid grid, int row) {
    List<String> cells = grid.row(row);
    int first = 0;
    while (first < cells.size() && !isTime(cells.get(first))) {
      first++;
    }
    int end = cells.size();
    while (end > first && !Cells.isReading(cells.get(end - 1)) && !isTime(cells.get(end - 1))) {
      end--;
    }
    return end - first < 2 ? null : new TimeRow(row, first, end);
  }

  /** The row of times, or null if the file's times run down a column, as they usually do. */
  static @Nullable TimeRow find(CellGrid grid, @Nullable String timeColumn, Set<String> expected) {
    if (timeColumn != null && timeColumn.matches("(?i)column \\d+")) {
      return null;
    }
    TimeRow found = null;
    for (int row = 0; row + 1 < Math.min(grid.rows(), CellGrid.SPARE_ROWS); row++) {
      boolean named = found != null && found.header(grid, timeColumn) >= 0;
      if (headsTimes(grid, row, timeColumn)) {
        return named && found != null && found.size() >= CONVINCING ? found : null;
      }
      TimeRow candidate = named || DataRows.isComment(grid, row) ? null : in(grid, row);
      if (candidate != null
          && (found == null || candidate.header(grid, timeColumn) >= 0)
          && candidate.headsSeries(grid, timeColumn, expected)) {
        found = candidate;
      }
    }
    return found;
  }

  int size() {
    return end - first;
  }

  /** The column of the label that names the time, or −1. */
  int header(CellGrid grid, @Nullable String timeColumn) {
    for (int column = first - 1; column >= 0; column--) {
      if (TimeHeaders.rank(grid.cell(row, column), timeColumn) > 0) {
        return column;
      }
    }
    return -1;
  }

  List<String> labels(CellGrid grid, int of) {
    return IntStream.range(0, first).mapToObj(column -> grid.cell(of, column)).toList();
  }

  /** The cells of a row that lie under or over the times. */
  Stream<String> cells(CellGrid grid, int of) {
    return IntStream.range(first, Math.min(end, grid.width(of)))
        .mapToObj(column -> grid.cell(of, column));
  }

  /** Whether a row has readings for at least half of the times. */
  boolean isFilledBy(CellGrid grid, int of) {
    return 2 * cells(grid, of).filter(Cells::isReading).count() >= size();
  }

  boolean isExpected(CellGrid grid, int of, Set<String> expected) {
    return labels(grid, of).stream().anyMatch(label -> expected.contains(LabelIndex.bare(label)));
  }

  private boolean headsSeries(CellGrid grid, @Nullable String timeColumn, Set<String> expected) {
    List<String> times = cells(grid, row).filter(cell -> !Cells.isMissing(cell)).toList();
    int[] below = IntStream.range(row + 1, Math.min(grid.rows(), row + 1 + CONVINCING)).toArray();
    if (2 * times.stream().filter(TimeRow::isTime).count() <= times.size()
        || Arrays.stream(below).allMatch(other -> cells(grid, other).noneMatch(Cells::isReading))) {
      return false;
    }
    long stamps = times.stream().filter(cell -> WrittenTime.parse(cell) != null).count();
    if (stamps > 0 && stamps < times.size() - 1) {
      return false;
    }
    if (header(grid, timeColumn) >= 0) {
      return times.size() >= CONVINCING || rises(times);
    }
    if (!rises(times)
        || cells(grid, row + 1)
            .anyMatch(cell -> WrittenTime.parse(cell) != null || Cells.isDuration(cell))) {
      return false;
    }
    boolean underHeaders =
        row > 0
            && cells(grid, row - 1).filter(cell -> !cell.isEmpty()).count() > 1
            && grid.line(row - 1) + 1 == grid.line(row);
    if (stamps == times.size() || times.stream().skip(1).allMatch(Cells::isDuration)) {
      return true;
    }
    if (first == 0
        || stamps > 0
        || underHeaders
        || isExpected(grid, row, expected)
        || labels(grid, row + 1).stream()
            .noneMatch(label -> !label.isEmpty() && !Cells.isValue(label))) {
      return false;
    }
    String corner = grid.cell(row, first - 1);
    // The columns of a plate are numbered, and its rows have letters.
    boolean plate =
        times.get(0).equals("1")
            && times.get(1).equals("2")
            && grid.cell(row + 1, first - 1).equals("A");
    return speaksOfTime(corner)
        || (row > 0 && grid.row(row - 1).stream().anyMatch(cell -> TimeHeaders.rank(cell) > 0))
        || (!plate
            && (HEADS_LABELS.matcher(LabelIndex.bare(corner)).matches()
                || isExpected(grid, row + 1, expected)));
  }

  private static boolean speaksOfTime(String label) {
    return label.length() < Cells.LONGEST_VALUE && SPEAKS_OF_TIME.matcher(label).matches();
  }

  /** Whether a cell of the row names the time, and has times under it or under its unit. */
  private static boolean headsTimes(CellGrid grid, int row, @Nullable String timeColumn) {
    int below = row + 1;
    while (below + 1 < grid.rows()
        && below < row + CONVINCING
        && DataRows.readingsIn(grid, below) == 0) {
      below++;
    }
    // A heading may span a row of times, which then has no label or is the only one under it.
    int last = grid.width(row) - 1;
    boolean spans =
        grid.width(below) > last + 1
            && (grid.filledIn(row) == 1
                || (last > 0
                    && grid.cell(below, last - 1).isEmpty()
                    && !grid.cell(row, last - 1).isEmpty()));
    for (int column = 0; column < (spans ? last : last + 1); column++) {
      String cell = grid.cell(row, column);
      if (!cell.isEmpty()
          && !Character.isDigit(cell.charAt(0))
          && isTime(grid.cell(below, column))
          && TimeHeaders.rank(cell, timeColumn) > 0) {
        return true;
      }
    }
    return false;
  }

  private static boolean rises(List<String> times) {
    double[] sizes = times.stream().mapToDouble(BlockEnd::size).toArray();
    return IntStream.range(1, sizes.length).noneMatch(i -> sizes[i] < sizes[i - 1])
        && !times.get(0).equals(times.get(times.size() - 1));
  }

  private static boolean isTime(String cell) {
    return Cells.isValue(cell) || Cells.isDuration(cell) || cell.equalsIgnoreCase("steady");
  }
}
