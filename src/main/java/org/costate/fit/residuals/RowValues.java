package org.costate.fit.residuals;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.Measurements;
import org.costate.loss.Series;

/** Formulas of the model and of {@code data(KEY)} at the measured rows of one experiment. */
final class RowValues {
  private final Measurements measurements;
  private final int[] positions;
  private final Map<Formula, double[]> curves = new LinkedHashMap<>();

  /** Costs one solve. */
  RowValues(
      Objective objective,
      int experiment,
      double[] point,
      Measurements measurements,
      List<Series> measured,
      List<Formula> formulas) {
    this.measurements = measurements;
    BitSet used = new BitSet();
    measured.forEach(series -> Arrays.stream(series.rows()).forEach(used::set));
    int[] rows = used.stream().toArray();
    positions = new int[measurements.times().length];
    for (int k = 0; k < rows.length; k++) {
      positions[rows[k]] = k;
    }
    // A solve cannot read data, so it gives the parts of such a formula that are free of them.
    List<Formula> solved =
        formulas.stream().flatMap(RowValues::partsWithoutData).distinct().toList();
    double[] times = Arrays.stream(rows).mapToDouble(row -> measurements.times()[row]).toArray();
    double[][] values = objective.predict(experiment, point, times, solved, false).values();
    for (int k = 0; k < values.length; k++) {
      curves.put(solved.get(k), values[k]);
    }
  }

  /**
   * One of the formulas, by row.
   *
   * @param own data by key that take the place of the measurements' columns
   */
  IntToDoubleFunction of(Formula formula, Map<String, double[]> own) {
    double[] curve = curves.get(formula);
    if (curve != null) {
      return row -> curve[positions[row]];
    }
    if (formula instanceof Formula.Literal literal) {
      return row -> literal.value();
    }
    if (formula instanceof Formula.Call call) {
      List<IntToDoubleFunction> parts =
          call.arguments().stream().map(part -> of(part, own)).toList();
      return row ->
          new Formula.Call(
                  call.operator(),
                  parts.stream().map(part -> Formula.number(part.applyAsDouble(row))).toList())
              .evaluate(name -> Double.NaN);
    }
    double[] column =
        formula instanceof Formula.Data data
            ? own.getOrDefault(data.key(), measurements.columns().get(data.key()))
            : null;
    return row -> column == null ? Double.NaN : column[row];
  }

  private static Stream<Formula> partsWithoutData(Formula formula) {
    if (formula.dataUses().isEmpty()) {
      return formula instanceof Formula.Literal ? Stream.empty() : Stream.of(formula);
    }
    return formula instanceof Formula.Call call
        ? call.arguments().stream().flatMap(RowValues::partsWithoutData)
        : Stream.empty();
  }
}
