package org.costate.imports.petab;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.imports.sbml.Refusal;
import org.costate.imports.table.CsvWriter;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.PetabOrigin;
import org.costate.request.Request;
import org.costate.request.Translator;
import org.costate.request.Value;

/**
 * Gives a fit of an imported problem as PEtab tables, with the rows and columns of the user's own.
 * Each method throws {@link InvalidRequest} if the request does not carry tables that match it.
 */
public final class PetabTables {
  private PetabTables() {}

  /** The parameter table, with the value at which the fit ended as each nominal value. */
  public static String parameters(Request request, Map<String, Double> estimates) {
    List<List<String>> table = copy(origin(request).parameterTable(), "parameterTable");
    int id = column(table, "parameterId", "parameterTable");
    if (!table.get(0).contains("nominalValue")) {
      table.forEach(row -> row.add(""));
      table.get(0).set(table.get(0).size() - 1, "nominalValue");
    }
    int nominal = column(table, "nominalValue", "parameterTable");
    for (List<String> row : table.subList(1, table.size())) {
      // The first value of an id that changes in time has a parameter of its own.
      String name =
          request.initial().get(row.get(id)) instanceof Value.Expression first
              ? first.formula()
              : row.get(id);
      Double estimate = estimates.get(name);
      if (estimate != null) {
        row.set(nominal, text(estimate));
      } else if (request.parameters().get(name) instanceof Value.Known known) {
        row.set(nominal, text(known.value()));
      }
    }
    return tsv(table);
  }

  /**
   * The measurement table, with the model's values as a column "simulation" in place of the data.
   *
   * @param estimates the fitted values of the request's unknown parameters
   * @param watchdog called often during a solve, which it ends by throwing
   */
  public static String simulations(
      Request request, Map<String, Double> estimates, Limits limits, Runnable watchdog) {
    return simulations(
        request, Translator.gradient(request, limits).problem(), estimates, limits, watchdog);
  }

  /**
   * The same table, for a caller that has translated the request already.
   *
   * @param problem the translation of {@code request}
   */
  public static String simulations(
      Request request,
      Problem problem,
      Map<String, Double> estimates,
      Limits limits,
      Runnable watchdog) {
    double[] point = problem.flatten(Map.of("parameters", estimates));
    for (int i = 0; i < point.length; i++) {
      if (Double.isNaN(point[i])) {
        String name = problem.unknowns().get(i).dottedName();
        throw Refusal.of("PEtab's tables have no place for the unknown " + name + ".");
      }
    }
    PetabOrigin origin = origin(request);
    List<List<String>> table = copy(origin.measurementTable(), "measurementTable");
    int value = column(table, "measurement", "measurementTable");
    int time = column(table, "time", "measurementTable");
    Map<String, List<Integer>> rowsOf = rowsByExperiment(origin, request);
    Objective objective = problem.objective(watchdog);
    for (int e = 0; e < problem.experiments().size(); e++) {
      List<Integer> rows =
          Objects.requireNonNullElse(rowsOf.remove(problem.experiments().get(e).name()), List.of());
      List<String> names = rows.stream().map(origin.observables()::get).distinct().toList();
      List<String> moments = rows.stream().map(r -> table.get(r + 1).get(time)).distinct().toList();
      if (rows.isEmpty()) {
        continue;
      }
      if (!moments.stream().allMatch(TsvRow::isNumber)
          || (long) names.size() * moments.size() > limits.cells()) {
        throw mismatch("measurementTable");
      }
      double[] times = moments.stream().mapToDouble(TsvRow::parse).toArray();
      List<Formula> formulas = names.stream().map(Formula::variable).toList();
      double[][] values = objective.predict(e, point, times, formulas, false).values();
      Map<String, Integer> nameIndex = indices(names);
      Map<String, Integer> timeIndex = indices(moments);
      for (int r : rows) {
        List<String> row = table.get(r + 1);
        double[] curve = values[Objects.requireNonNull(nameIndex.get(origin.observables().get(r)))];
        row.set(value, text(curve[Objects.requireNonNull(timeIndex.get(row.get(time)))]));
      }
    }
    if (!rowsOf.isEmpty()) {
      throw mismatch("experiments");
    }
    table.get(0).set(value, "simulation");
    return tsv(table);
  }

  private static Map<String, List<Integer>> rowsByExperiment(PetabOrigin origin, Request request) {
    int count = origin.measurementTable().size() - 1;
    if (origin.experiments().size() != count) {
      throw mismatch("experiments");
    }
    if (origin.observables().size() != count
        || !Objects.requireNonNull(request.model())
            .observables()
            .keySet()
            .containsAll(origin.observables())) {
      throw mismatch("observables");
    }
    Map<String, List<Integer>> rows = new HashMap<>();
    for (int r = 0; r < count; r++) {
      rows.computeIfAbsent(origin.experiments().get(r), name -> new ArrayList<>()).add(r);
    }
    return rows;
  }

  private static Map<String, Integer> indices(List<String> keys) {
    Map<String, Integer> indices = new HashMap<>();
    keys.forEach(key -> indices.put(key, indices.size()));
    return indices;
  }

  private static PetabOrigin origin(Request request) {
    PetabOrigin origin = request.petab();
    if (origin == null) {
      throw new InvalidRequest("/petab", "the request was not imported from PEtab.");
    }
    return origin;
  }

  private static List<List<String>> copy(List<List<String>> table, String field) {
    if (table.isEmpty() || table.stream().anyMatch(row -> row.size() != table.get(0).size())) {
      throw mismatch(field);
    }
    return table.stream().<List<String>>map(ArrayList::new).toList();
  }

  private static int column(List<List<String>> table, String header, String field) {
    if (!table.get(0).contains(header)) {
      throw mismatch(field);
    }
    return table.get(0).indexOf(header);
  }

  private static InvalidRequest mismatch(String field) {
    return new InvalidRequest(
        "/petab/" + field, "it does not match the request, which was edited after its import.");
  }

  private static String text(double number) {
    return Double.toString(number).replace("Infinity", "inf");
  }

  private static String tsv(List<List<String>> table) {
    return table.stream()
        .map(row -> row.stream().map(PetabTables::cell).collect(Collectors.joining("\t", "", "\n")))
        .collect(Collectors.joining());
  }

  /** Numbers and lists such as "a;-2" must stay as they are for other PEtab tools to read. */
  private static String cell(String text) {
    if (Stream.of(text.split(";", -1))
        .allMatch(
            part -> part.isEmpty() || TsvRow.isNumber(part) || TsvRow.ID.matcher(part).matches())) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    CsvWriter.tabs(escaped).text(text);
    return escaped.toString();
  }
}
