package org.costate.imports.table.layout;

/** Where each cell of a table lies in its file's grid. */
sealed interface CellMap {
  /** The rows of the table. */
  int size();

  int gridRow(int row, int column);

  int gridColumn(int row, int column);

  /** Each of these rows of the grid is a row of the table. */
  record Upright(int[] rows) implements CellMap {
    @Override
    public int size() {
      return rows.length;
    }

    @Override
    public int gridRow(int row, int column) {
      return rows[row];
    }

    @Override
    public int gridColumn(int row, int column) {
      return column;
    }
  }

  /**
   * Each of these rows of the grid is a column of the table, from the grid's column {@code first}.
   */
  record Transposed(int[] series, int first, int size) implements CellMap {
    @Override
    public int gridRow(int row, int column) {
      return series[column];
    }

    @Override
    public int gridColumn(int row, int column) {
      return first + row;
    }
  }

  /**
   * Each cell under a row of times is a row of the table: the labels to its left, its time, and
   * itself.
   */
  record Unpivoted(int timeRow, int[] series, int labels, int times) implements CellMap {
    @Override
    public int size() {
      return series.length * times;
    }

    @Override
    public int gridRow(int row, int column) {
      return column == labels ? timeRow : series[row / times];
    }

    @Override
    public int gridColumn(int row, int column) {
      return column < labels ? column : labels + row % times;
    }
  }
}
