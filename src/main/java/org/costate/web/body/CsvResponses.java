package org.costate.web.body;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.fit.Simulation;
import org.costate.fit.Trajectory;
import org.costate.imports.table.CsvWriter;
import org.costate.loss.Intervals;
import org.costate.loss.MeasurementKind;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** The answers that are tables, as CSV. */
public final class CsvResponses {
  private CsvResponses() {}

  public static PendingResponse of(Trajectory trajectory) {
    Map<String, Map<String, List<?>>> tables = new LinkedHashMap<>();
    trajectory.panels().forEach((name, panel) -> tables.put(name, columnsOf(panel)));
    return PendingResponse.csv("trajectory.csv", out -> stack(tables, out));
  }

  public static PendingResponse of(Simulation simulation) {
    Map<String, Simulation> runs = simulation.experiments();
    Map<String, Map<String, List<?>>> tables = new LinkedHashMap<>();
    (runs == null ? Map.of("", simulation) : runs)
        .forEach(
            (name, run) -> {
              Map<String, List<?>> columns = new LinkedHashMap<>();
              Map<String, List<@Nullable Double>> values = requireNonNull(run.values());
              columns.put(freeName("time", values.keySet()), requireNonNull(run.times()));
              columns.putAll(values);
              tables.put(name, columns);
            });
    return PendingResponse.csv("simulation.csv", out -> stack(tables, out));
  }

  /** One row for each unknown of a job's result, and then for each derived quantity. */
  public static PendingResponse ofEstimates(JsonNode result) {
    Map<String, Double> errors = dotted(result.path("standardErrors"));
    return PendingResponse.csv(
        "estimates.csv",
        out -> {
          List.of("unknown", "estimate", "standardError", "lower", "upper").forEach(out::text);
          out.endRow();
          dotted(result.path("estimates"))
              .forEach(
                  (name, estimate) -> {
                    JsonNode interval = result.path("intervals").path(name);
                    out.text(name)
                        .number(estimate)
                        .number(errors.getOrDefault(name, Double.NaN))
                        .number(interval.path("lower").doubleValue(Double.NaN))
                        .number(interval.path("upper").doubleValue(Double.NaN))
                        .endRow();
                  });
          writeDerived("derived.", result.path("derived"), out);
        });
  }

  private static void writeDerived(String prefix, JsonNode quantities, CsvWriter out) {
    for (Map.Entry<String, JsonNode> quantity : quantities.properties()) {
      if (!quantity.getKey().equals("experiments")) {
        out.text(prefix + quantity.getKey());
        for (String field : List.of("value", "standardError", "lower", "upper")) {
          out.number(quantity.getValue().path(field).doubleValue(Double.NaN));
        }
        out.endRow();
      }
    }
    for (Map.Entry<String, JsonNode> own : quantities.path("experiments").properties()) {
      writeDerived(prefix + "experiments." + own.getKey() + ".", own.getValue(), out);
    }
  }

  /** The numbers in a tree, by their dotted names. */
  public static Map<String, Double> dotted(JsonNode tree) {
    Map<String, Double> numbers = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> branch : tree.properties()) {
      if (branch.getValue().isNumber()) {
        numbers.put(branch.getKey(), branch.getValue().doubleValue());
      } else {
        dotted(branch.getValue())
            .forEach((name, value) -> numbers.put(branch.getKey() + "." + name, value));
      }
    }
    return numbers;
  }

  private static Map<String, List<?>> columnsOf(Trajectory panel) {
    Map<String, List<@Nullable Double>> values = requireNonNull(panel.values());
    Map<String, List<?>> columns = new LinkedHashMap<>();
    columns.put(
        freeName("time", values.keySet()),
        Arrays.stream(requireNonNull(panel.times())).boxed().toList());
    if (panel.dates() != null) {
      columns.put(freeName("date", values.keySet()), panel.dates());
    }
    columns.putAll(values);
    if (panel.band() != null) {
      panel
          .band()
          .forEach(
              (name, band) -> {
                columns.put(name + ".lower", band.lower());
                columns.put(name + ".upper", band.upper());
              });
    }
    if (panel.intervals() != null) {
      panel
          .intervals()
          .forEach(
              (name, curve) -> addIntervals(name, curve, requireNonNull(panel.times()), columns));
    }
    return columns;
  }

  /** Each time gets the value of the interval that holds it, so that any grid can show them. */
  private static void addIntervals(
      String name, Trajectory.IntervalCurve curve, double[] times, Map<String, List<?>> columns) {
    Intervals intervals = curve.asIntervals();
    int[] holding = Arrays.stream(times).mapToInt(intervals::holding).toArray();
    String header = name + (intervals.kind() == MeasurementKind.MEAN ? ".mean" : ".change");
    columns.put(header, picked(curve.values(), holding));
    Trajectory.Band band = curve.band();
    if (band != null) {
      columns.put(header + ".lower", picked(band.lower(), holding));
      columns.put(header + ".upper", picked(band.upper(), holding));
    }
  }

  private static List<@Nullable Double> picked(List<@Nullable Double> values, int[] indices) {
    return Arrays.stream(indices)
        .<@Nullable Double>mapToObj(i -> i < 0 ? null : values.get(i))
        .toList();
  }

  /** A model may have a state called "time"; it keeps its name, and the added column is renamed. */
  private static String freeName(String wanted, Set<String> taken) {
    return taken.contains(wanted) ? freeName(wanted + "_", taken) : wanted;
  }

  /** Writes the experiments' tables one below the other, under one header. */
  private static void stack(Map<String, Map<String, List<?>>> tables, CsvWriter out) {
    Set<String> headers = new LinkedHashSet<>();
    tables.values().forEach(columns -> headers.addAll(columns.keySet()));
    boolean named = !tables.keySet().equals(Set.of(""));
    if (named) {
      out.text(freeName("experiment", headers));
    }
    headers.forEach(out::text);
    out.endRow();
    tables.forEach(
        (experiment, columns) -> {
          int rows = columns.values().iterator().next().size();
          for (int row = 0; row < rows; row++) {
            if (named) {
              out.text(experiment);
            }
            for (String header : headers) {
              List<?> column = columns.get(header);
              write(column == null ? null : column.get(row), out);
            }
            out.endRow();
          }
        });
  }

  private static void write(@Nullable Object cell, CsvWriter out) {
    if (cell instanceof String text) {
      out.text(text);
    } else {
      out.number(cell instanceof Double number ? number : Double.NaN);
    }
  }
}
