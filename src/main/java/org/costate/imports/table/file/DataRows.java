package org.costate.imports.table.file;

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
      boolean values = !isComment(grid, row) && grid.valuesIn(row) >= 2;
      if (values && previous) {
        return row - 1;
      }
      previous = values;
    }
    return NONE;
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
