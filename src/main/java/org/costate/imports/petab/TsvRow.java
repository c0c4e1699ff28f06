package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.costate.imports.sbml.Refusal;
import org.costate.internal.CallBudget;
import org.costate.request.InvalidRequest;

/** A row of a PEtab table, which knows where it came from. */
record TsvRow(String file, long line, Map<String, Integer> columns, List<String> cells) {
  static final Pattern ID = Pattern.compile("[A-Za-z_]\\w*+");
  static final Pattern UNSIGNED =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][+-]?+\\d++)?+");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?+(?:" + UNSIGNED + "|inf(?:inity)?+)", Pattern.CASE_INSENSITIVE);

  /** What R, pandas and spreadsheets write for no value. PEtab's library reads each as empty. */
  private static final Set<String> GAPS =
      Set.of("NA", "N/A", "n/a", "#N/A", "<NA>", "NULL", "null", "None");

  static boolean isNumber(String text) {
    return NUMBER.matcher(text).matches();
  }

  /** The cell as it was written; empty if the table has no such column. */
  String written(String column) {
    CallBudget.poll();
    int index = columns.getOrDefault(column, cells.size());
    return index < cells.size() ? cells.get(index) : "";
  }

  /** The cell, with NaN as another way to leave it empty. */
  String text(String column) {
    String text = written(column);
    return text.equalsIgnoreCase("nan") ? "" : text;
  }

  /** Whether the cell is empty or has a word for that, which may also be an id. */
  boolean isGap(String column) {
    return text(column).isEmpty() || GAPS.contains(text(column));
  }

  /** The cell of a column that holds keywords, and never an id. */
  String keyword(String column) {
    return isGap(column) ? "" : text(column);
  }

  String required(String column) {
    if (text(column).isEmpty()) {
      throw fault(column, "a value is needed.");
    }
    return text(column);
  }

  String id(String column) {
    if (!ID.matcher(required(column)).matches()) {
      throw fault(column, quote(text(column)) + " is not an id: use letters, digits and _.");
    }
    return text(column);
  }

  /** The cell's number, which may be infinite; NaN if the cell is empty. */
  double number(String column) {
    return isGap(column) ? Double.NaN : number(column, text(column));
  }

  double number(String column, String text) {
    if (!isNumber(text)) {
      throw fault(column, quote(text) + " is not a number such as 1.5 or 2e-3.");
    }
    return parse(text);
  }

  /** The value of a text for which {@link #isNumber} holds. */
  static double parse(String text) {
    return Double.parseDouble(text.toLowerCase(Locale.ROOT).replaceFirst("inf.*", "Infinity"));
  }

  /** The parts of a cell that semicolons divide. A last semicolon only ends the list. */
  List<String> list(String column) {
    String text = text(column);
    return text.isEmpty()
        ? List.of()
        : Arrays.stream(text.replaceFirst(";$", "").split(";", -1)).map(String::strip).toList();
  }

  InvalidRequest fault(String column, String cause) {
    return Refusal.of(file + ", line " + line + ", " + column + ": " + cause);
  }
}
