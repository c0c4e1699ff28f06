package org.costate.imports.table.records;

import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.layout.HeadedTable;
import org.costate.imports.table.layout.TableFinder;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;

/** Finds the headers and the rows of dose records among titles and comments. */
final class RecordFinder {
  static final int NONE = -1;

  /** Beside TIME, two of these make a row the headers of dose records. */
  private static final List<RecordColumn> TELLING =
      List.of(
          RecordColumn.ID, RecordColumn.DV, RecordColumn.AMT, RecordColumn.EVID, RecordColumn.MDV);

  private static final Pattern COMMENT_START = Pattern.compile("[;@]|//|%");

  /** NONMEM's IGNORE=C drops the rows that start with that letter. */
  private static final Pattern MARKED_C = Pattern.compile("(?s)[Cc](?:\\P{L}.*)?");

  /** A spreadsheet's last row would otherwise pass for one more subject. */
  private static final Pattern SUMMARY =
      Pattern.compile("(?i)((grand )?totals?|sum|mean|average|median):?");

  private static final Set<String> MARK_HEADERS = Set.of("c", "comment");

  private final TableFile source;
  private final CellGrid grid;
  private final MeasurementsSpec options;

  RecordFinder(TableFile source, MeasurementsSpec options) {
    this.source = source;
    this.grid = source.grid();
    this.options = options;
  }

  /**
   * The row with TIME and the most of the other headers, at least so many. Of equal ones it is the
   * last above the data, as a comment may repeat the headers.
   */
  int headerRow(int fewest) {
    Integer stated = options.headerRow();
    int best = NONE;
    long most = fewest;
    for (int row = 0; row < Math.min(grid.rows(), CellGrid.SPARE_ROWS); row++) {
      if (stated != null && grid.line(row) != stated) {
        continue;
      }
      List<String> cells = grid.row(row);
      if (grid.valuesIn(row) > 1 && best != NONE && !DataRows.isComment(grid, row)) {
        break;
      }
      if (!RecordColumn.TIME.among(cells, options).isEmpty()) {
        long found =
            TELLING.stream().filter(column -> !column.among(cells, options).isEmpty()).count();
        if (found >= most) {
          best = row;
          most = found;
        }
      }
    }
    return best;
  }

  HeadedTable table(ReadingContext context) {
    int header = headerRow(1);
    if (header == NONE) {
      throw new TableFault(
          options.headerRow() == null ? TableFault.FILE : "headerRow",
          "No row has the headers of dose records: TIME, with DV or AMT. If they go by other names, set \"timeColumn\", \"valueColumn\" for DV and \"groupBy\" for ID.");
    }
    int[] rows = dataRows(header);
    if (rows.length == 0) {
      throw new TableFault(TableFault.FILE, "The table has no records under its headers.");
    }
    return new TableFinder(source, context).table(options, header, rows);
  }

  int[] dataRows(int header) {
    List<String> headers = grid.row(header);
    boolean marksC =
        MARK_HEADERS.contains(RecordColumn.key(headers.get(0)))
            || 2
                    * IntStream.range(header + 1, grid.rows())
                        .filter(row -> Cells.isValue(grid.cell(row, 0)))
                        .count()
                > grid.rows() - header - 1;
    return IntStream.range(header + 1, grid.rows())
        .filter(row -> !isComment(row, marksC))
        .toArray();
  }

  private boolean isComment(int row, boolean marksC) {
    String first = grid.cell(row, 0);
    if (!first.isEmpty() && Character.isDigit(first.charAt(0))) {
      return false;
    }
    return DataRows.isComment(grid, row)
        || COMMENT_START.matcher(first).lookingAt()
        || SUMMARY.matcher(first).matches()
        || (marksC && MARKED_C.matcher(first).matches())
        || (first.equals("TABLE") && grid.cell(row, 1).equals("NO."))
        || grid.valuesIn(row) == 0;
  }
}
