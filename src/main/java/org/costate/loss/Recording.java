package org.costate.loss;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.measure.MeasureSpec;
import org.costate.measure.Rows;
import org.costate.model.Interpolation;
import org.jspecify.annotations.Nullable;

/**
 * What was measured in one experiment. Every column has a number for each row, NaN for a gap.
 *
 * @param times each row's measurement time, in any order; +∞ is the steady state
 * @param values columns by measured name
 * @param weights each row's weight; null is 1
 * @param sds noise levels by measured name; a gap takes the loss's
 * @param functions measured names given as formulas of the measurement time {@code t}
 * @param extras columns that only an expression reads
 * @param freshNoise how to read the values anew at each descent step, if they can be
 */
public record Recording(
    double[] times,
    Map<String, double[]> values,
    double @Nullable [] weights,
    Map<String, double[]> sds,
    Map<String, Formula> functions,
    Map<String, double[]> extras,
    @Nullable FreshNoise freshNoise) {

  /** Exact values by measured name, to which each reading adds normal noise of this {@code sd}. */
  public record FreshNoise(Map<String, double[]> exact, double sd) {
    /** One reading of every value. */
    public Map<String, double[]> read(RandomGenerator random) {
      Map<String, double[]> noisy = new LinkedHashMap<>();
      exact.forEach(
          (name, column) ->
              noisy.put(
                  name, Arrays.stream(column).map(x -> x + sd * random.nextGaussian()).toArray()));
      return noisy;
    }
  }

  /** Plain columns. */
  public static Recording of(double[] times, Map<String, double[]> values) {
    return new Recording(times, values, null, Map.of(), Map.of(), Map.of(), null);
  }

  /** The measure to use when the request names none. */
  public MeasureSpec defaultMeasure() {
    return times.length == 0 && !functions.isEmpty()
        ? new MeasureSpec.Continuous(null, null, null, Interpolation.LINEAR)
        : MeasureSpec.POINTS;
  }

  /** The first finite time at which there is a value, or NaN. */
  public double firstTime() {
    return IntStream.range(0, times.length)
        .filter(row -> Double.isFinite(times[row]) && hasValue(row))
        .mapToDouble(row -> times[row])
        .min()
        .orElse(Double.NaN);
  }

  /** The measured names, columns first. */
  List<String> names() {
    return Stream.concat(values.keySet().stream(), functions.keySet().stream()).distinct().toList();
  }

  /** Whether {@code data(key)} can be read. A key with a space is derived from a measured name. */
  boolean has(String key) {
    return values.containsKey(key)
        || functions.containsKey(key)
        || extras.containsKey(key)
        || key.contains(" ");
  }

  boolean hasValue(int row) {
    return !functions.isEmpty() || hasValue(values, row) || hasValue(extras, row);
  }

  private static boolean hasValue(Map<String, double[]> columns, int row) {
    for (double[] column : columns.values()) {
      if (!Double.isNaN(column[row])) {
        return true;
      }
    }
    return false;
  }

  Rows rows() {
    double[] masses = new double[times.length];
    Arrays.setAll(masses, row -> !hasValue(row) ? 0 : weights == null ? 1 : weights[row]);
    return new Rows(times, masses, !functions.isEmpty());
  }
}
