package org.costate.imports.table.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.TimeUnit;
import org.costate.imports.table.file.CellGrid;
import org.costate.imports.table.file.DataRows;
import org.costate.imports.table.file.Delimiter;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.report.ReadingContext;
import org.costate.imports.table.report.TableFault;
import org.costate.request.MeasurementsSpec;

/** Tells a file's data from what surrounds them, and says which rows it passes over. */
public final class TableFinder {
  /** Gaps take no memory in the grid, but each takes time when its column is read. */
  private static final long MAX_CELLS_WITH_GAPS = 2L * CellGrid.MAX_CELLS;

  /** A warning lists this many rows and counts the rest. */
  private static final int ROWS_IN_MESSAGE = 5;

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|mean|average|median|sd|std|min|max):?");

  private final TableFile source;
  private final CellGrid grid;
  private final ReadingContext context;

  public TableFinder(TableFile source, ReadingContext context) {
    this.source = source;
    this.grid = source.grid();
    this.context = context;
  }

  public HeadedTable table(MeasurementsSpec options, Set<String> expected) {
    if (grid.rows() == 0) {
      throw new TableFault(TableFault.FILE, "The table is empty.");
    }
    Integer stated = options.headerRow();
    int header = stated == null ? HeaderFinder.find(source, expected) : rowAt(stated);
    int top =
        header != HeaderFinder.NONE || stated != null ? header : DataRows.firstBlock(grid) - 1;
    skip(IntStream.range(0, header == HeaderFinder.NONE ? top + 1 : header), "above the table");
    int[] body = IntStream.range(Math.max(top, -1) + 1, grid.rows()).toArray();
    skip(Arrays.stream(body).filter(row -> DataRows.isComment(grid, row)), "as a comment");
    body = Arrays.stream(body).filter(row -> !DataRows.isComment(grid, row)).toArray();
    int from = header != HeaderFinder.NONE && body.length > 1 && isUnits(body[0], body[1]) ? 1 : 0;
    int to = endOfData(body, from);
    if (from >= to) {
      throw new TableFault(
          TableFault.FILE,
          "The table has no rows of numbers. It begins with %s.".formatted(show(0)));
    }
    skip(Arrays.stream(body, to, body.length), "below the table");
    int[] rows = Arrays.copyOfRange(body, from, to);
    int width = Arrays.stream(rows).map(grid::width).max().orElse(0);
    List<String> headers =
        header == HeaderFinder.NONE ? new ArrayList<>() : HeaderFinder.cells(source, header);
    List<String> units = from == 0 ? new ArrayList<>() : grid.row(body[0]);
    if (header != HeaderFinder.NONE && source.delimiter() != null) {
      int written = grid.written(header) - grid.width(header) + headers.size();
      if (hasRowNames(rows, written)) {
        headers.add(0, "");
        written++;
      }
      checkWidths(rows, written, headers.size());
    } else if (source.isSplitBy(Delimiter.SPACES)) {
      checkWidths(rows, grid.width(rows[0]), grid.width(rows[0]));
    }
    if (from == 1) {
      context.warn("Row %d (%s) was taken as units.".formatted(grid.line(body[0]), show(body[0])));
    }
    headers.addAll(Collections.nCopies(Math.max(0, width - headers.size()), ""));
    if ((long) headers.size() * rows.length > MAX_CELLS_WITH_GAPS) {
      throw CellGrid.tooLarge(MAX_CELLS_WITH_GAPS + " cells, gaps included");
    }
    int headerLine = header == HeaderFinder.NONE ? 0 : grid.line(header);
    return new HeadedTable(source, headerLine, headers, units, rows, options.missing());
  }

  private int rowAt(int line) {
    for (int row = 0; row < grid.rows(); row++) {
      if (grid.line(row) == line) {
        return row;
      }
    }
    if (line == 0) {
      return HeaderFinder.NONE;
    }
    throw new TableFault(
        "headerRow", "Row " + line + " is empty. Rows count from 1, and 0 means no header.");
  }

  /**
   * Whether a row holds units. They are text, but beside a unit of time a 1 may stand for a pure
   * number.
   */
  private boolean isUnits(int row, int next) {
    List<String> cells = grid.row(row);
    boolean hasTimeUnit = false;
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (Cells.isValue(cell) ? !cell.equals("1") : cell.matches("[<>].*|(?i)steady")) {
        return false;
      }
      hasTimeUnit |= TimeUnit.find(cell) != null && Cells.isValue(grid.cell(next, column));
    }
    return grid.valuesIn(row) == 0 || hasTimeUnit;
  }

  /** Leaves out notes and totals at the end. */
  private int endOfData(int[] body, int from) {
    int to = body.length;
    while (to > from && body.length - to < CellGrid.SPARE_ROWS && isFooter(body, from, to - 1)) {
      to--;
    }
    return to;
  }

  private boolean isFooter(int[] body, int from, int position) {
    List<String> cells = grid.row(body[position]);
    if (grid.valuesIn(body[position]) == 0) {
      return cells.stream().noneMatch(cell -> cell.equalsIgnoreCase("steady"));
    }
    int column = 0;
    while (cells.get(column).isEmpty()) {
      column++;
    }
    // In a column of labels, "total" may be a label like the others.
    String above = grid.cell(body[from], column);
    return SUMMARY.matcher(cells.get(column)).matches() && Cells.isValue(above);
  }

  /**
   * Whether each row starts with a name that has no header, as R's write.table makes them. An
   * unquoted decimal comma also gives a row one cell too many, and must not be taken for that.
   */
  private boolean hasRowNames(int[] rows, int headers) {
    Set<String> names = new HashSet<>();
    boolean lastFilled = false;
    boolean plain = !source.isSplitBy(Delimiter.COMMA) || source.quotesFirstCells();
    for (int row : Arrays.copyOf(rows, Math.min(rows.length, CellGrid.SPARE_ROWS))) {
      String name = grid.cell(row, 0);
      boolean isValue = Cells.isValue(name);
      if (grid.written(row) != headers + 1
          || !names.add(name)
          || (isValue && !name.matches("[1-9]\\d*"))) {
        return false;
      }
      lastFilled |= grid.width(row) == headers + 1;
      plain |= !isValue;
    }
    return lastFilled && plain;
  }

  private void checkWidths(int[] rows, int written, int headers) {
    boolean spaces = source.isSplitBy(Delimiter.SPACES);
    for (int row : rows) {
      if (grid.width(row) > written || (spaces && grid.width(row) < written)) {
        throw new TableFault(
            TableFault.FILE,
            "Row %d (%s) has %d cells where the header has %d. %s"
                .formatted(
                    grid.line(row),
                    show(row),
                    grid.width(row),
                    written,
                    spaces
                        ? "Write NA for a gap, and put quotes around a cell that holds a space."
                        : "Give each column a header, and put quotes around a cell that holds"
                            + " the delimiter, such as \"1,5\"."));
      }
    }
    int[] cut = Arrays.stream(rows).filter(row -> grid.written(row) < headers).toArray();
    if (cut.length > 0) {
      context.warn(
          "Fewer cells than headers in %s: the last were taken as gaps.".formatted(list(cut)));
    }
  }

  private void skip(IntStream which, String why) {
    int[] rows = which.toArray();
    if (rows.length > 0) {
      context.warn("Not read, %s: %s (%s).".formatted(why, list(rows), show(rows[0])));
    }
  }

  private String list(int[] rows) {
    String some =
        Arrays.stream(rows)
            .limit(ROWS_IN_MESSAGE)
            .mapToObj(row -> Integer.toString(grid.line(row)))
            .collect(Collectors.joining(", ", rows.length == 1 ? "row " : "rows ", ""));
    int more = rows.length - ROWS_IN_MESSAGE;
    return more > 0 ? some + " and " + more + " more" : some;
  }

  private String show(int row) {
    return TableFault.quote(String.join(" | ", grid.row(row)));
  }
}
