package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.costate.imports.archive.ZipArchive;
import org.costate.imports.sbml.Refusal;
import org.costate.internal.CallBudget;
import org.costate.request.Limits;
import org.costate.request.RequestTooLarge;

/** The rows of all the files of one kind, such as the measurements. */
final class TsvTable {
  private static final CSVFormat TSV =
      CSVFormat.DEFAULT.builder().setDelimiter('\t').setTrailingData(true).get();

  private final Set<String> columns = new LinkedHashSet<>();
  private final List<TsvRow> rows = new ArrayList<>();
  private final TableKind kind;
  private final Limits limits;

  TsvTable(ZipArchive archive, ProblemYaml manifest, TableKind kind, Limits limits) {
    this.kind = kind;
    this.limits = limits;
    for (String path : manifest.tables(kind.key())) {
      String text = archive.text(path);
      checkSize(text.chars().filter(c -> c == '\t').count());
      try (CSVParser parser = CSVParser.parse(text, TSV)) {
        read(path, parser);
      } catch (IOException | UncheckedIOException e) {
        throw Refusal.of(path + ": a quotation mark is not closed. " + e.getMessage());
      }
    }
  }

  Set<String> columns() {
    return columns;
  }

  List<TsvRow> rows() {
    return rows;
  }

  /** The rows by the id in a column. An id may stand again only in a row that says the same. */
  Map<String, TsvRow> byId(String column) {
    return byKey(column, row -> row.id(column));
  }

  /** As {@link #byId}, for ids that no formula reads, and that may therefore be any text. */
  Map<String, TsvRow> byLabel(String column) {
    return byKey(column, row -> row.required(column));
  }

  private Map<String, TsvRow> byKey(String column, Function<TsvRow, String> key) {
    Map<String, TsvRow> found = new LinkedHashMap<>();
    for (TsvRow row : rows) {
      TsvRow earlier = found.putIfAbsent(key.apply(row), row);
      if (earlier != null && !columns.stream().allMatch(c -> earlier.text(c).equals(row.text(c)))) {
        throw row.fault(column, quote(key.apply(row)) + " has a row already, with other values.");
      }
    }
    return found;
  }

  /** The header and then each row, as they were written. */
  List<List<String>> asText() {
    List<List<String>> text = new ArrayList<>(List.of(List.copyOf(columns)));
    rows.forEach(row -> text.add(columns.stream().map(row::written).toList()));
    return text;
  }

  private void read(String path, CSVParser parser) {
    Map<String, Integer> header = null;
    int width = 0;
    for (CSVRecord record : parser) {
      List<String> cells =
          record.stream().map(cell -> cell.replace('\u00A0', ' ').strip()).toList();
      if (cells.stream().allMatch(String::isEmpty)) {
        continue;
      }
      if (header == null) {
        header = header(path, cells);
        width = cells.size();
        continue;
      }
      CallBudget.poll();
      long line = parser.getCurrentLineNumber();
      if (cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
        throw Refusal.of(path + ", line " + line + ": the row has more cells than the header.");
      }
      rows.add(new TsvRow(path, line, header, cells));
      checkSize((long) rows.size() * columns.size());
    }
  }

  private Map<String, Integer> header(String path, List<String> cells) {
    Map<String, Integer> header = new LinkedHashMap<>();
    Set<String> written = Set.copyOf(cells);
    for (int i = 0; i < cells.size(); i++) {
      String standard = kind.spelling(cells.get(i));
      String column = written.contains(standard) ? cells.get(i) : standard;
      if (!column.isEmpty() && header.put(column, i) != null) {
        throw Refusal.of(path + ": the column " + quote(cells.get(i)) + " stands twice.");
      }
    }
    for (String column : kind.required()) {
      if (!header.containsKey(column)) {
        String remedy =
            header.size() == 1
                ? " The first line must be the header, with tabs between its cells."
                : "";
        throw Refusal.of(path + ": the column " + quote(column) + " is missing." + remedy);
      }
    }
    columns.addAll(header.keySet());
    return header;
  }

  private void checkSize(long cells) {
    if (rows.size() > limits.rows()) {
      throw new RequestTooLarge(
          limits.breach("rows", "A table has over " + limits.rows() + " rows"));
    }
    if (cells > limits.cells()) {
      throw new RequestTooLarge(limits.breach("cells", "A table has at least " + cells + " cells"));
    }
  }
}
