package org.costate.imports.table.layout;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;

/** Names the rows of a file in messages, and warns of those that are passed over. */
record RowNotes(CellGrid grid, ReadingContext context) {
  /** A warning lists this many rows and counts the rest. */
  private static final int ROWS_IN_MESSAGE = 5;

  void skip(IntStream which, String why) {
    int[] rows = which.toArray();
    if (rows.length > 0) {
      context.warn("Not read, %s: %s (%s).".formatted(why, list(rows), show(rows[0])));
    }
  }

  String list(int[] rows) {
    String some =
        Arrays.stream(rows)
            .limit(ROWS_IN_MESSAGE)
            .mapToObj(row -> Integer.toString(grid.line(row)))
            .collect(Collectors.joining(", ", rows.length == 1 ? "row " : "rows ", ""));
    int more = rows.length - ROWS_IN_MESSAGE;
    return more > 0 ? some + " and " + more + " more" : some;
  }

  String show(int row) {
    return TableFault.quote(String.join(" | ", grid.row(row)));
  }

  /** The row that the file shows at this line, which an option names. */
  int rowAt(int line, String option, String counting) {
    for (int row = 0; row < grid.rows(); row++) {
      if (grid.line(row) == line) {
        return row;
      }
    }
    throw new TableFault(option, "Row " + line + " is empty. " + counting);
  }

  /** Whether an empty line stands before the row. */
  boolean followsGap(int row) {
    return row > 0 && grid.line(row) > grid.line(row - 1) + 1;
  }

  /** The question for a file with several tables of readings, which begin in these rows. */
  TableFault severalTables(String option, int[] rows) {
    return new TableFault(
        option,
        "The file has %d tables of readings, which begin in %s. Set \"%s\" to the row of the one to read, or join them into one."
            .formatted(rows.length, list(rows), option));
  }
}
