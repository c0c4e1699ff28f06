package org.costate.imports.table.records;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.imports.table.layout.LabelIndex;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Value;

/**
 * The columns that formulas name. One that is constant within every subject is a parameter of each,
 * and any other is a recorded input.
 */
final class Covariates {
  /** Each has a number for every row of the table. */
  final Map<String, double[]> constant = new LinkedHashMap<>();

  final Map<String, double[]> changing = new LinkedHashMap<>();
  private final RecordTable records;
  private final FormulaWords words;

  /**
   * @param declared every name that the model gives a meaning of its own
   * @param parameters the request's, and the experiment's over them
   */
  Covariates(
      RecordTable records,
      Collection<List<Integer>> subjects,
      FormulaWords words,
      Set<String> declared,
      Map<String, Value> parameters) {
    this.records = records;
    this.words = words;
    columns(declared, parameters)
        .forEach(
            (name, column) -> {
              double[] values = filled(column, subjects);
              int change =
                  subjects.stream()
                      .flatMap(
                          rows -> rows.stream().filter(row -> values[row] != values[rows.get(0)]))
                      .findFirst()
                      .orElse(-1);
              if (change >= 0) {
                requireMayChange(name, parameters.containsKey(name), change, column);
              } else if (parameters.containsKey(name)) {
                records.context.warn(
                    "Column %s sets the parameter %s for each subject, in place of the request's value. List it in \"ignore\" if that is not meant."
                        .formatted(TableFault.quote(records.table.header(column)), name));
              }
              (change < 0 ? constant : changing).put(name, values);
            });
  }

  private Map<String, Integer> columns(Set<String> declared, Map<String, Value> parameters) {
    LabelIndex headers = records.table.headers();
    Set<String> ignored =
        records.options.ignore().stream().map(RecordColumn::key).collect(Collectors.toSet());
    Map<String, Integer> found = new LinkedHashMap<>();
    records
        .options
        .parameterColumns()
        .forEach((name, header) -> found.put(name, stated(name, header)));
    List<String> names = words.all();
    Set<String> named = Set.copyOf(names);
    for (String name : names) {
      Value parameter = parameters.get(name);
      boolean isOpen =
          parameter == null ? !declared.contains(name) : parameter instanceof Value.Known;
      List<Integer> columns =
          (isOpen && !found.containsKey(name) ? headers.find(name) : List.<Integer>of())
              .stream()
                  .filter(c -> !ignored.contains(RecordColumn.key(headers.all().get(c))))
                  // A column V is not the parameter v too, nor is RATE a parameter called rate.
                  .filter(
                      c ->
                          headers.all().get(c).equals(name)
                              || !named.contains(headers.all().get(c)))
                  .filter(c -> !records.isReserved(c) || (parameter == null && mayBeCovariate(c)))
                  .toList();
      if (columns.size() > 1) {
        throw new TableFault(
            TableFault.entry("parameterColumns", name),
            "%d columns could be the covariate %s. Give them different headers, and name the one that is meant here."
                .formatted(columns.size(), name));
      }
      columns.forEach(column -> found.put(name, column));
    }
    return found;
  }

  private boolean mayBeCovariate(int column) {
    return Stream.of(RecordColumn.AMT, RecordColumn.DUR)
        .anyMatch(own -> records.has(own) && records.column(own) == column);
  }

  private int stated(String name, String header) {
    List<Integer> columns = records.table.headers().find(header);
    if (columns.size() != 1) {
      throw new TableFault(
          TableFault.entry("parameterColumns", name),
          "%s is not the header of one column. The headers are %s."
              .formatted(
                  TableFault.quote(header), TableFault.quote(records.table.headers().all())));
    }
    return columns.get(0);
  }

  /** A gap takes its subject's value from the row above, or else the first that there is. */
  private double[] filled(int column, Collection<List<Integer>> subjects) {
    double[] values = records.numbers(column).clone();
    for (List<Integer> rows : subjects) {
      double last =
          rows.stream()
              .mapToDouble(row -> values[row])
              .filter(Double::isFinite)
              .findFirst()
              .orElse(Double.NaN);
      if (Double.isNaN(last)) {
        throw records.table.fault(
            TableFault.FILE,
            rows.get(0),
            column,
            "is a gap, and no other row of this subject gives the covariate. Fill it in, or leave the subject out.");
      }
      int gap = -1;
      boolean changes = false;
      for (int row : rows) {
        gap = gap < 0 && Double.isNaN(values[row]) ? row : gap;
        values[row] = Double.isNaN(values[row]) ? last : values[row];
        changes |= values[row] != last;
        last = values[row];
      }
      if (gap >= 0 && changes && !records.isReserved(column)) {
        records.context.warnOnce(
            "gap " + column,
            records
                .table
                .fault(
                    "",
                    gap,
                    column,
                    "is a gap in a covariate that changes. Such a cell takes the value above it, where NONMEM would read 0.")
                .detail());
      }
    }
    return values;
  }

  private void requireMayChange(String name, boolean isParameter, int row, int column) {
    if (words.fixed().contains(name) || isParameter) {
      throw records.table.fault(
          TableFault.FILE,
          row,
          column,
          "differs from the subject's first row, so %s changes over time. %s"
              .formatted(
                  name,
                  isParameter
                      ? "Take it out of \"parameters\", or list the column in \"ignore\"."
                      : "A parameter or an initial value cannot: move the formula that uses it to the model's \"definitions\"."));
    }
  }

  /** Whether the solution or the samples read it, and not only the doses. */
  boolean isRunning(String name) {
    return words.running().contains(name);
  }

  /** Whether two rows differ in what the solution or the samples read. */
  boolean differ(int row, int other) {
    return changing.entrySet().stream()
        .anyMatch(one -> isRunning(one.getKey()) && one.getValue()[row] != one.getValue()[other]);
  }

  static Map<String, Double> at(Map<String, double[]> columns, int row) {
    Map<String, Double> values = new LinkedHashMap<>();
    columns.forEach((name, column) -> values.put(name, column[row]));
    return values;
  }
}
