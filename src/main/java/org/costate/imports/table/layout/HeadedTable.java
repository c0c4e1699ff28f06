package org.costate.imports.table.layout;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.cell.LimitWord;
import org.costate.imports.table.cell.Numeral;
import org.costate.imports.table.cell.WrittenNumber;
import org.costate.imports.table.file.TableFile;
import org.costate.imports.table.report.TableFault;

/** Rows of data under headers. Rows count from 0 here, and as the file shows them in messages. */
public final class HeadedTable {

  /**
   * The kind of a column is judged by this many cells, so that a few stray ones do not decide it.
   */
  private static final int SAMPLE = 50;

  private final TableFile source;
  private final int headerLine;
  private final List<String> written;
  private final LabelIndex headers;
  private final List<String> units;
  private final CellMap cells;
  private final Set<String> missing;
  private final double[] missingNumbers;

  HeadedTable(
      TableFile source,
      int headerLine,
      List<String> written,
      List<String> units,
      CellMap cells,
      List<String> missing) {
    this.source = source;
    this.headerLine = headerLine;
    this.written = written;
    this.units = units;
    this.cells = cells;
    this.missing = missing.stream().map(HeadedTable::fold).collect(Collectors.toSet());
    this.missingNumbers =
        this.missing.stream()
            .mapToDouble(text -> Numeral.of(text).withPoint())
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    List<String> named = new ArrayList<>();
    for (String header : written) {
      named.add(header.isEmpty() ? "column " + (named.size() + 1) : header);
    }
    this.headers = new LabelIndex(named);
  }

  /** Some of the rows of an upright table. */
  public HeadedTable only(int[] rows) {
    int[] inGrid = Arrays.stream(rows).map(row -> cells.gridRow(row, 0)).toArray();
    return new HeadedTable(
        source, headerLine, written, units, new CellMap.Upright(inGrid), List.copyOf(missing));
  }

  public TableFile source() {
    return source;
  }

  /** 0 when there is no header. */
  public int headerLine() {
    return headerLine;
  }

  public int size() {
    return cells.size();
  }

  public int width() {
    return written.size();
  }

  /** A column without a header goes by its number, as "column 3". */
  public LabelIndex headers() {
    return headers;
  }

  public String header(int column) {
    return headers.all().get(column);
  }

  public boolean hasHeader(int column) {
    return !written.get(column).isEmpty();
  }

  /** From the row of units or from the header's brackets; empty if there is none. */
  public String unit(int column) {
    String below = column < units.size() ? units.get(column) : "";
    if (Cells.isMissing(below)) {
      return LabelIndex.unit(header(column));
    }
    return below.matches("[(\\[].*[)\\]]") ? below.substring(1, below.length() - 1) : below;
  }

  /** Whether the times run along a row of the file, which is then the {@link #headerLine}. */
  public boolean isTransposed() {
    return !(cells instanceof CellMap.Upright);
  }

  public int line(int row) {
    return source.grid().line(cells.gridRow(row, 0));
  }

  /** Where a cell is, for a message that has already named another cell of its column. */
  public String place(int row, int column) {
    String line = "row " + source.grid().line(cells.gridRow(row, column));
    return isTransposed() ? line + ", column " + (cells.gridColumn(row, column) + 1) : line;
  }

  public String cell(int row, int column) {
    return source.grid().cell(cells.gridRow(row, column), cells.gridColumn(row, column));
  }

  public boolean isTypedNumber(int row, int column) {
    return source.grid().isTypedNumber(cells.gridRow(row, column), cells.gridColumn(row, column));
  }

  public boolean isMissing(String cell) {
    return Cells.isMissing(cell) || (!missing.isEmpty() && missing.contains(fold(cell)));
  }

  /** Whether the number is listed as missing, however it was written. */
  public boolean isMissing(double number) {
    return Arrays.binarySearch(missingNumbers, number) >= 0;
  }

  /** The first cells of a column that are not gaps. */
  public List<String> sample(int column) {
    List<String> found = new ArrayList<>();
    for (int row = 0; row < size() && found.size() < SAMPLE; row++) {
      String cell = cell(row, column);
      if (!isMissing(cell)) {
        found.add(cell);
      }
    }
    return found;
  }

  /** Whether a column has values, and at least half of its first ones are of this kind. */
  public boolean isMostly(int column, Predicate<String> kind) {
    List<String> sample = sample(column);
    return !sample.isEmpty() && 2 * sample.stream().filter(kind).count() >= sample.size();
  }

  public boolean isNumeric(int column) {
    return isMostly(column, cell -> Numeral.of(cell).isNumber());
  }

  /** Whether a column holds numbers, be it with units, deviations or limits. */
  public boolean holdsReadings(int column) {
    return isNumeric(column)
        || isMostly(column, cell -> WrittenNumber.of(cell) != null || LimitWord.of(cell) != null);
  }

  /** A fault that names a cell. The complaint follows the cell's text. */
  public TableFault fault(String option, int row, int column, String complaint) {
    return new TableFault(
        option,
        "Row %d, column %s: %s %s"
            .formatted(
                source.grid().line(cells.gridRow(row, column)),
                hasHeader(column) && !isTransposed()
                    ? TableFault.quote(header(column))
                    : cells.gridColumn(row, column) + 1,
                TableFault.quote(cell(row, column)),
                complaint));
  }

  private static String fold(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
