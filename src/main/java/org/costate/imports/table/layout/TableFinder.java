package org.costate.imports.table.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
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
import org.jspecify.annotations.Nullable;

/** Tells a file's data from what surrounds them, and says which rows it passes over. */
public final class TableFinder {
  /** Gaps take no memory in the grid, but each takes time when its column is read. */
  private static final long MAX_CELLS_WITH_GAPS = 2L * CellGrid.MAX_CELLS;

  private static final Pattern SUMMARY =
      Pattern.compile("(?i)(grand )?(totals?|sum|summe|mean|average|median|sd|std|min|max):?");

  private final TableFile source;
  private final CellGrid grid;
  private final ReadingContext context;
  private final RowNotes notes;

  public TableFinder(TableFile source, ReadingContext context) {
    this.source = source;
    this.grid = source.grid();
    this.context = context;
    this.notes = new RowNotes(grid, context);
  }

  public HeadedTable table(MeasurementsSpec options, Set<String> expected) {
    if (grid.rows() == 0) {
      throw new TableFault(TableFault.FILE, "The table is empty.");
    }
    refusePlateGrids();
    TimeRow across = timeRow(options, expected);
    return across == null
        ? upright(options, expected)
        : new TransposedTable(source, notes, across, options, expected).table();
  }

  /**
   * SoftMax Pro can write a grid of the plate for each time, of which only the first row has one.
   */
  private void refusePlateGrids() {
    for (int row = 0; row + 3 < Math.min(grid.rows(), CellGrid.SPARE_ROWS); row++) {
      if (grid.cell(row, 3).equals("PlateFormat") && grid.cell(row + 3, 0).isEmpty()) {
        throw new TableFault(
            TableFault.FILE,
            "Row %d begins an export in plate format, with a grid of the plate for each time. Export it in time format, with a column for each well."
                .formatted(grid.line(row)));
      }
    }
  }

  private @Nullable TimeRow timeRow(MeasurementsSpec options, Set<String> expected) {
    Integer line = options.timeRow();
    if (line == null) {
      return options.headerRow() == null
          ? TimeRow.find(grid, options.timeColumn(), expected)
          : null;
    }
    if (options.headerRow() != null) {
      throw new TableFault(
          "timeRow",
          "Give \"timeRow\" if the times run along a row, or else \"headerRow\", but not both.");
    }
    int row = notes.rowAt(line, "timeRow", "Rows count from 1.");
    TimeRow times = TimeRow.in(grid, row);
    if (times == null) {
      throw new TableFault(
          "timeRow",
          "Row %d (%s) holds no times. Give the row that does.".formatted(line, notes.show(row)));
    }
    return times;
  }

  private HeadedTable upright(MeasurementsSpec options, Set<String> expected) {
    Integer stated = options.headerRow();
    int header = stated == null ? HeaderFinder.find(source, expected) : rowAt(stated);
    int top =
        header != HeaderFinder.NONE || stated != null ? header : DataRows.firstBlock(grid) - 1;
    notes.skip(
        IntStream.range(0, header == HeaderFinder.NONE ? top + 1 : header), "above the table");
    int[] body = IntStream.range(Math.max(top, -1) + 1, grid.rows()).toArray();
    notes.skip(Arrays.stream(body).filter(row -> DataRows.isComment(grid, row)), "as a comment");
    body = Arrays.stream(body).filter(row -> !DataRows.isComment(grid, row)).toArray();
    int from = header != HeaderFinder.NONE && body.length > 1 && isUnits(body[0], body[1]) ? 1 : 0;
    int to =
        endOfData(
            body,
            from,
            from
                + readings(Arrays.copyOfRange(body, from, body.length), header, options, expected));
    if (from >= to) {
      throw new TableFault(
          TableFault.FILE,
          "The table has no rows of numbers. It begins with %s.".formatted(notes.show(0)));
    }
    notes.skip(Arrays.stream(body, to, body.length), "below the table");
    return headed(
        options,
        header,
        from == 0 ? HeaderFinder.NONE : body[0],
        Arrays.copyOfRange(body, from, to));
  }

  /** The table of some rows, increasing, for a caller that knows the layout of its file. */
  public HeadedTable table(MeasurementsSpec options, int header, int[] rows) {
    notes.skip(IntStream.range(0, header), "above the table");
    notes.skip(
        IntStream.range(header + 1, grid.rows()).filter(row -> Arrays.binarySearch(rows, row) < 0),
        "as a comment");
    return headed(options, header, HeaderFinder.NONE, rows);
  }

  private HeadedTable headed(MeasurementsSpec options, int header, int unitsRow, int[] rows) {
    List<String> headers =
        header == HeaderFinder.NONE ? new ArrayList<>() : HeaderFinder.cells(source, header);
    int width = Arrays.stream(rows).map(grid::width).max().orElse(0);
    List<String> units = unitsRow == HeaderFinder.NONE ? new ArrayList<>() : grid.row(unitsRow);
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
    if (unitsRow != HeaderFinder.NONE) {
      context.warn(
          "Row %d (%s) was taken as units.".formatted(grid.line(unitsRow), notes.show(unitsRow)));
    }
    headers.addAll(Collections.nCopies(Math.max(0, width - headers.size()), ""));
    checkSize(headers.size(), rows.length);
    // Under a row of wells, the time may be named in the second row of headers.
    for (int column = 0; column < Math.min(units.size(), headers.size()); column++) {
      if (headers.get(column).isEmpty()
          && TimeHeaders.rank(units.get(column)) == TimeHeaders.CERTAIN) {
        headers.set(column, units.set(column, ""));
      }
    }
    int headerLine = header == HeaderFinder.NONE ? 0 : grid.line(header);
    return new HeadedTable(
        source, headerLine, headers, units, new CellMap.Upright(rows), options.missing());
  }

  static void checkSize(long columns, long rows) {
    if (columns * rows > MAX_CELLS_WITH_GAPS) {
      throw CellGrid.tooLarge(MAX_CELLS_WITH_GAPS + " cells, gaps included");
    }
  }

  /** How many of the rows are readings, and not a summary or another table under them. */
  private int readings(int[] rows, int header, MeasurementsSpec options, Set<String> expected) {
    if (rows.length == 0) {
      return 0;
    }
    List<String> headers =
        header == HeaderFinder.NONE ? List.of() : HeaderFinder.cells(source, header);
    BlockEnd block = new BlockEnd(notes, rows, headers, options.timeColumn());
    int end = block.find();
    int[] others = options.headerRow() == null ? block.otherTables(end, expected) : new int[0];
    if (others.length > 0) {
      throw notes.severalTables(
          "headerRow",
          IntStream.concat(
                  IntStream.of(header == HeaderFinder.NONE ? rows[0] : header),
                  Arrays.stream(others))
              .toArray());
    }
    return end;
  }

  private int rowAt(int line) {
    return line == 0
        ? HeaderFinder.NONE
        : notes.rowAt(line, "headerRow", "Rows count from 1, and 0 means no header.");
  }

  /**
   * Whether a row holds units. They are text, but beside a unit of time a 1 may stand for a pure
   * number.
   */
  private boolean isUnits(int row, int next) {
    List<String> cells = grid.row(row);
    if (holdsReadings(row, next)) {
      return false;
    }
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

  /** Whether a row without a plain number is data all the same, as {@code 2 h, 4.1 ± 0.3} is. */
  private boolean holdsReadings(int row, int like) {
    return grid.valuesIn(row) == 0
        && grid.filledIn(row) > 1
        && DataRows.readingsIn(grid, row) > 0
        && !DataRows.hasWordsForReadings(grid, row, like);
  }

  /** Leaves out notes and totals at the end. */
  private int endOfData(int[] body, int from, int end) {
    int to = end;
    while (to > from && end - to < CellGrid.SPARE_ROWS && isFooter(body, from, to - 1)) {
      to--;
    }
    return to;
  }

  private boolean isFooter(int[] body, int from, int position) {
    List<String> cells = grid.row(body[position]);
    if (grid.valuesIn(body[position]) == 0) {
      return !holdsReadings(body[position], body[from])
          && cells.stream().noneMatch(cell -> cell.equalsIgnoreCase("steady"));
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
                    notes.show(row),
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
          "Fewer cells than headers in %s: the last were taken as gaps."
              .formatted(notes.list(cut)));
    }
  }
}
