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
 * @param censored by measured name, the range of each censored row, and null in the others. Such a
 *     row is a gap in {@code values}.
 * @param intervals by measured name, what each row covers, unless the name is measured at moments.
 *     Running totals are differenced already.
 */
public record Recording(
    double[] times,
    Map<String, double[]> values,
    double @Nullable [] weights,
    Map<String, double[]> sds,
    Map<String, Formula> functions,
    Map<String, double[]> extras,
    @Nullable FreshNoise freshNoise,
    Map<String, @Nullable ReadingRange[]> censored,
    Map<String, Intervals> intervals) {

  /** Exact readings at moments. */
  public Recording(
      double[] times,
      Map<String, double[]> values,
      double @Nullable [] weights,
      Map<String, double[]> sds,
      Map<String, Formula> functions,
      Map<String, double[]> extras,
      @Nullable FreshNoise freshNoise) {
    this(times, values, weights, sds, functions, extras, freshNoise, Map.of(), Map.of());
  }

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

  /** The same rows with other exact values. */
  public Recording withValues(Map<String, double[]> others) {
    return new Recording(
        times, others, weights, sds, functions, extras, freshNoise, censored, intervals);
  }

  public Recording withCensored(Map<String, @Nullable ReadingRange[]> ranges) {
    return new Recording(
        times, values, weights, sds, functions, extras, freshNoise, ranges, intervals);
  }

  public Recording withIntervals(Map<String, Intervals> covered) {
    return new Recording(
        times, values, weights, sds, functions, extras, freshNoise, censored, covered);
  }

  /** Whether a name's column holds a value in a row, exact or censored. */
  public boolean isMeasured(String name, int row) {
    double[] column = values.get(name);
    return (column != null && !Double.isNaN(column[row])) || range(name, row) != null;
  }

  /** Null unless the name's reading in that row is censored. */
  public @Nullable ReadingRange range(String name, int row) {
    @Nullable ReadingRange[] ranges = censored.get(name);
    return ranges == null ? null : ranges[row];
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

  /** Whether any column holds something in a row. */
  public boolean hasValue(int row) {
    for (@Nullable ReadingRange[] ranges : censored.values()) {
      if (ranges[row] != null) {
        return true;
      }
    }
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
