package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.costate.imports.sbml.Refusal;
import org.costate.request.InvalidRequest;

/**
 * One run of the model, in either version: what is set when, and the rows measured in it.
 *
 * @param periods the changes by time; at −∞ stand those under which the model first settles
 */
record Protocol(
    String name, NavigableMap<Double, List<Change>> periods, List<TsvRow> measurements) {
  static final double SETTLING = Double.NEGATIVE_INFINITY;

  /** A condition gives a target the value in a cell. The target's id stands in {@code idColumn}. */
  record Change(String target, TsvRow row, String idColumn, String valueColumn) {
    InvalidRequest fault(String cause) {
      return row.fault(idColumn, cause);
    }

    InvalidRequest setTwice() {
      return fault(quote(target) + " is set twice at one time.");
    }
  }

  /** Drops the changes whose cell says NA or the like, unless that is made of declared ids. */
  void dropGaps(Predicate<String> declared) {
    Predicate<Change> gap =
        change ->
            change.row().isGap(change.valueColumn())
                && !Stream.of(change.row().text(change.valueColumn()).split("/", -1))
                    .allMatch(declared);
    periods.replaceAll((time, changes) -> changes.stream().filter(gap.negate()).toList());
  }

  boolean settlesFirst() {
    return periods.containsKey(SETTLING);
  }

  double startTime() {
    Double first = periods.higherKey(SETTLING);
    return first == null ? 0 : first;
  }

  /** Version 1 has one run for each pair of pre-equilibration and simulation condition. */
  static List<Protocol> ofVersion1(TsvTable conditionTable, TsvTable measurements) {
    Map<String, List<Change>> conditions = new HashMap<>();
    conditionTable
        .byLabel("conditionId")
        .forEach(
            (id, row) ->
                conditions.put(
                    id,
                    row.columns().keySet().stream()
                        .filter(
                            c -> !c.matches("conditionId|conditionName") && !row.text(c).isEmpty())
                        .map(column -> new Change(column, row, column, column))
                        .toList()));
    Map<List<String>, Protocol> runs = new LinkedHashMap<>();
    Set<String> names = new HashSet<>();
    for (TsvRow row : measurements.rows()) {
      String written = row.text("preequilibrationConditionId");
      String before =
          conditions.containsKey(written) ? written : row.keyword("preequilibrationConditionId");
      String during = row.required("simulationConditionId");
      Protocol run = runs.get(List.of(before, during));
      if (run == null) {
        NavigableMap<Double, List<Change>> periods = new TreeMap<>();
        periods.put(0.0, lookUp(conditions, row, "simulationConditionId"));
        if (!before.isEmpty()) {
          periods.put(SETTLING, lookUp(conditions, row, "preequilibrationConditionId"));
        }
        String name = before.isEmpty() ? during : during + "_after_" + before;
        run = new Protocol(unique(name, names), periods, new ArrayList<>());
        runs.put(List.of(before, during), run);
      }
      run.measurements().add(row);
    }
    return List.copyOf(runs.values());
  }

  /** Version 2 has one run for each measured experiment, and one for the rows that name none. */
  static List<Protocol> ofVersion2(
      TsvTable conditionTable, TsvTable experimentTable, TsvTable measurements) {
    Map<String, List<Change>> conditions = new HashMap<>();
    for (TsvRow row : conditionTable.rows()) {
      List<Change> changes =
          conditions.computeIfAbsent(row.id("conditionId"), id -> new ArrayList<>());
      if (!row.text("targetId").isEmpty()) {
        changes.add(new Change(row.id("targetId"), row, "targetId", "targetValue"));
      }
    }
    Map<String, List<TsvRow>> experiments = new HashMap<>();
    for (TsvRow row : experimentTable.rows()) {
      experiments.computeIfAbsent(row.id("experimentId"), id -> new ArrayList<>()).add(row);
    }
    Map<String, Protocol> runs = new LinkedHashMap<>();
    for (TsvRow row : measurements.rows()) {
      runs.computeIfAbsent(
              row.text("experimentId"),
              id ->
                  new Protocol(
                      id.isEmpty() ? unique("default", new HashSet<>(experiments.keySet())) : id,
                      periods(
                          id.isEmpty() ? List.of() : lookUp(experiments, row, "experimentId"),
                          conditions),
                      new ArrayList<>()))
          .measurements()
          .add(row);
    }
    return List.copyOf(runs.values());
  }

  private static NavigableMap<Double, List<Change>> periods(
      List<TsvRow> experiment, Map<String, List<Change>> conditions) {
    NavigableMap<Double, List<Change>> periods = new TreeMap<>();
    for (TsvRow row : experiment) {
      // Adding 0 turns −0 into 0, which a map would keep apart.
      double time = row.number("time") + 0.0;
      if (Double.isNaN(time) || time == Double.POSITIVE_INFINITY) {
        throw row.fault("time", quote(row.text("time")) + " is not a finite time or -inf.");
      }
      List<Change> changes =
          row.text("conditionId").isEmpty() ? List.of() : lookUp(conditions, row, "conditionId");
      periods.merge(time, changes, Protocol::together);
    }
    if (periods.isEmpty()) {
      periods.put(0.0, List.of());
    }
    return periods;
  }

  private static List<Change> together(List<Change> some, List<Change> others) {
    Map<String, Change> byTarget = new LinkedHashMap<>();
    for (List<Change> changes : List.of(some, others)) {
      for (Change change : changes) {
        if (byTarget.put(change.target(), change) != null) {
          throw change.setTwice();
        }
      }
    }
    return List.copyOf(byTarget.values());
  }

  private static <T> T lookUp(Map<String, T> known, TsvRow row, String column) {
    T found = known.get(row.text(column));
    if (found == null) {
      throw row.fault(column, Refusal.unknown("id", row.text(column), known.keySet()));
    }
    return found;
  }

  private static String unique(String wanted, Set<String> taken) {
    String name = wanted;
    while (!taken.add(name)) {
      name += "_";
    }
    return name;
  }
}
