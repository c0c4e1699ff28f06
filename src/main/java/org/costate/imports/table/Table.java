package org.costate.imports.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Rows of data under headers. Rows count from 0 here, and as the file shows them in messages. */
final class Table {
  private static final int SAMPLE = 50;

  private final Source source;
  private final int headerLine;
  private final List<String> written;
  private final Labels headers;
  private final List<String> units;
  private final int[] rows;
  private final Set<String> missing;
  private final double[] missingNumbers;

  Table(
      Source source,
      int headerLine,
      List<String> written,
      List<String> units,
      int[] rows,
      List<String> missing) {
    this.source = source;
    this.headerLine = headerLine;
    this.written = written;
    this.units = units;
    this.rows = rows;
    this.missing = missing.stream().map(Table::fold).collect(Collectors.toSet());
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
    this.headers = new Labels(named);
  }

  Source source() {
    return source;
  }

  /** 0 when there is no header. */
  int headerLine() {
    return headerLine;
  }

  int size() {
    return rows.length;
  }

  int width() {
    return written.size();
  }

  /** A column without a header goes by its number, as "column 3". */
  Labels headers() {
    return headers;
  }

  String header(int column) {
    return headers.all().get(column);
  }

  boolean hasHeader(int column) {
    return !written.get(column).isEmpty();
  }

  /** From the row of units or from the header's brackets; empty if there is none. */
  String unit(int column) {
    String below = column < units.size() ? units.get(column) : "";
    if (Cells.isMissing(below)) {
      return Labels.unit(header(column));
    }
    return below.matches("[(\\[].*[)\\]]") ? below.substring(1, below.length() - 1) : below;
  }

  int line(int row) {
    return source.grid().line(rows[row]);
  }

  String cell(int row, int column) {
    return source.grid().cell(rows[row], column);
  }

  boolean isTypedNumber(int row, int column) {
    return source.grid().isTypedNumber(rows[row], column);
  }

  boolean isMissing(String cell) {
    return Cells.isMissing(cell) || (!missing.isEmpty() && missing.contains(fold(cell)));
  }

  /** Whether the number is listed as missing, however it was written. */
  boolean isMissing(double number) {
    return Arrays.binarySearch(missingNumbers, number) >= 0;
  }

  /** The first cells of a column that are not gaps. */
  List<String> sample(int column) {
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
  boolean isMostly(int column, Predicate<String> kind) {
    List<String> sample = sample(column);
    return !sample.isEmpty() && 2 * sample.stream().filter(kind).count() >= sample.size();
  }

  boolean isNumeric(int column) {
    return isMostly(column, cell -> Numeral.of(cell).isNumber());
  }

  /** A fault that names a cell. The complaint follows the cell's text. */
  TableFault fault(String option, int row, int column, String complaint) {
    return new TableFault(
        option,
        "Row %d, column %s: %s %s"
            .formatted(
                line(row),
                hasHeader(column) ? TableFault.quote(header(column)) : column + 1,
                TableFault.quote(cell(row, column)),
                complaint));
  }

  private static String fold(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }
}
