package org.costate.loss;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.measure.Layout;
import org.costate.measure.Outline;
import org.costate.measure.fault.FaultSite;
import org.costate.model.Interpolation;
import org.jspecify.annotations.Nullable;

/** Makes every column and curve that the error terms read. */
final class DataTable {
  private final Recording recording;
  private final Loss loss;
  private final double[] weights;
  private final @Nullable Interpolation interpolation;
  private final double[] addedTimes;
  private final Map<String, Outline> outlines = new LinkedHashMap<>();

  DataTable(Recording recording, Loss loss, double[] weights, Layout layout) {
    this.recording = recording;
    this.loss = loss;
    this.weights = weights;
    this.interpolation = layout.interpolation();
    this.addedTimes = layout.addedTimes();
    double start = layout.sampling().start();
    double end = layout.sampling().end();
    if (interpolation != null && end >= start) {
      recording
          .functions()
          .forEach(
              (name, formula) ->
                  outlines.put(
                      name,
                      new Outline(
                          formula, start, end, new FaultSite.MeasuredFunction(name).pointer())));
    }
  }

  /** The data given as functions, where a density reads them. */
  Map<String, Outline> outlines() {
    return outlines;
  }

  /** The table for these columns of measured values. */
  Measurements measurements(Map<String, double[]> values) {
    double[] times = Arrays.copyOf(recording.times(), weights.length + addedTimes.length);
    System.arraycopy(addedTimes, 0, times, weights.length, addedTimes.length);
    Measurements table = new Measurements(times, new LinkedHashMap<>(), new LinkedHashMap<>());
    outlines.forEach((name, outline) -> table.curves().put(name, Curves.of(outline)));
    recording.extras().forEach((key, column) -> put(table, key, column, interpolation));
    values.forEach(
        (name, column) -> {
          put(table, name, column, interpolation);
          putNoise(table, name, column);
          for (DerivedColumn derived : DerivedColumn.neededBy(loss.spec(name).type())) {
            derive(table, name, derived);
          }
        });
    recording
        .censored()
        .forEach(
            (name, ranges) ->
                CensoredTerm.addColumns(table.columns(), name, loss.spec(name).type(), ranges));
    recording
        .intervals()
        .forEach(
            (name, intervals) ->
                table.columns().put(ErrorTerm.OverIntervals.startKey(name), intervals.from()));
    return table;
  }

  private void put(Measurements table, String key, double[] column, @Nullable Interpolation how) {
    double[] extended = column;
    if (how != null) {
      Curve curve =
          table
              .curves()
              .computeIfAbsent(key, k -> Curves.through(recording.times(), weighted(column), how));
      extended = Arrays.copyOf(column, table.times().length);
      for (int row = column.length; row < extended.length; row++) {
        extended[row] = curve.at(table.times()[row]);
      }
    }
    table.columns().put(key, extended);
  }

  private double[] weighted(double[] column) {
    double[] kept = new double[column.length];
    Arrays.setAll(kept, row -> weights[row] > 0 ? column[row] : Double.NaN);
    return kept;
  }

  private void putNoise(Measurements table, String name, double[] values) {
    LossSpec spec = loss.spec(name);
    NoiseSource source = NoiseSource.of(recording, name, spec);
    double[] given = recording.sds().get(name);
    if (source == NoiseSource.LOSS || given == null) {
      return;
    }
    double inGaps = spec.sdOrOne() instanceof Formula.Literal constant ? constant.value() : 0;
    double[] sds = new double[values.length];
    double[] fallback = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      boolean unmeasured = Double.isNaN(values[row]) && recording.range(name, row) == null;
      sds[row] = unmeasured ? Double.NaN : Double.isNaN(given[row]) ? inGaps : given[row];
      fallback[row] = unmeasured ? Double.NaN : Double.isNaN(given[row]) ? 1 : 0;
    }
    // A spline through positive noise levels can dip below 0.
    Interpolation how =
        interpolation == Interpolation.SPLINE ? Interpolation.LINEAR : interpolation;
    put(table, NoiseSource.sdKey(name), sds, how);
    if (source == NoiseSource.BOTH) {
      put(table, NoiseSource.fallbackKey(name), fallback, how);
    }
  }

  private static void derive(Measurements table, String name, DerivedColumn derived) {
    double[] column = table.columns().get(name);
    if (column != null) {
      table
          .columns()
          .put(derived.key(name), Arrays.stream(column).map(derived.function()).toArray());
    }
    Curve curve = table.curves().get(name);
    if (curve != null) {
      table.curves().put(derived.key(name), Curves.mapped(curve, derived.function()));
    }
  }
}
