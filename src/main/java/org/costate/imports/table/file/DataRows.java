package org.costate.imports.table.file;

import java.util.stream.IntStream;
import org.costate.imports.table.cell.Cells;

/** Tells which rows of a grid look like data, before anything is known of its columns. */
public final class DataRows {
  public static final int NONE = -1;

  private DataRows() {}

  /**
   * Where the data seem to begin: the first of two consecutive rows that each hold at least two
   * values, or {@link #NONE}.
   */
  public static int firstBlock(CellGrid grid) {
    return nextBlock(grid, 0);
  }

  public static int nextBlock(CellGrid grid, int from) {
    boolean previous = false;
    for (int row = from; row < Math.min(grid.rows(), CellGrid.SPARE_ROWS); row++) {
      boolean values =
          !isComment(grid, row) && readingsIn(grid, row) >= 2 && !headsReadings(grid, row);
      if (values && previous) {
        return row - 1;
      }
      previous = values;
    }
    return NONE;
  }

  /** How many cells of the row are values, with or without a unit, a deviation or a limit. */
  public static int readingsIn(CellGrid grid, int row) {
    return (int) grid.row(row).stream().filter(Cells::isReading).count();
  }

  /**
   * Whether the row is a header such as {@code day, 0 µM, 10 µM}, which has a word over a number.
   */
  private static boolean headsReadings(CellGrid grid, int row) {
    return row + 1 < grid.rows()
        && grid.valuesIn(row) == 0
        && hasWordsForReadings(grid, row, row + 1);
  }

  /** Whether a row has a word in a column in which another row has a reading. */
  public static boolean hasWordsForReadings(CellGrid grid, int row, int other) {
    return IntStream.range(0, grid.width(row))
        .anyMatch(c -> Cells.isText(grid.cell(row, c)) && Cells.isReading(grid.cell(other, c)));
  }

  /**
   * Whether the row starts with a # that is not part of a spreadsheet's error or of a label such as
   * #1.
   */
  public static boolean isComment(CellGrid grid, int row) {
    String first = grid.cell(row, 0);
    if (!first.startsWith("#")) {
      return false;
    }
    boolean isError = first.matches("#(N/A|NA|NV|[A-Z/0]{3,8}[!?])");
    boolean isLabel = first.matches("#\\d+") && grid.cell(grid.rows() - 1, 0).matches("#\\d+");
    return !isError && !isLabel;
  }
}
