package org.costate.fit.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.Curve;
import org.costate.loss.Intervals;
import org.costate.loss.ReadingRange;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseFamily;
import org.costate.ode.SolveFailure;

/**
 * What the residuals say of whether a better minimum is worth looking for. The right curve leaves
 * residuals that are small and have no pattern in time.
 *
 * @param unexplained 1 − R², averaged over the measured names; NaN if there are no residuals
 * @param patterned whether neighbouring residuals are more alike than noise would make them
 */
public record Misfit(double unexplained, boolean patterned) {
  public static final Misfit UNKNOWN = new Misfit(Double.NaN, false);

  /** So many rows show a pattern as well as more would. */
  private static final int MOST_ROWS = 2_000;

  private static final int CURVE_SAMPLES = 100;

  // The shares of the variation left unexplained by an exact fit, a close one and a fair one.
  private static final double EXACT = 1e-9;
  private static final double CLOSE = 0.05;
  private static final double FAIR = 0.3;

  public enum Grade {
    GOOD,
    DOUBTFUL,
    POOR
  }

  /** Whether the curve passes through the data as closely as a solver and a few digits allow. */
  public boolean isExact() {
    return unexplained <= EXACT;
  }

  public Grade grade() {
    if (unexplained <= EXACT || (unexplained <= CLOSE && !patterned)) {
      return Grade.GOOD;
    }
    return unexplained <= (patterned ? CLOSE : FAIR) ? Grade.DOUBTFUL : Grade.POOR;
  }

  public static Misfit at(Problem problem, Objective objective, double[] linear) {
    return of(problem, objective, linear, 0, problem.experiments().size());
  }

  /** The misfit of the experiments from index {@code from} up to, but without, {@code to}. */
  public static Misfit of(Problem problem, Objective objective, double[] linear, int from, int to) {
    Map<String, Tally> tallies = new LinkedHashMap<>();
    try {
      for (int e = from; e < to; e++) {
        addExperiment(problem.experiments().get(e).target(), objective, e, linear, tallies);
      }
    } catch (SolveFailure failure) {
      return UNKNOWN;
    }
    double unexplained =
        tallies.values().stream().mapToDouble(Tally::unexplained).average().orElse(Double.NaN);
    double pairs = tallies.values().stream().mapToDouble(tally -> tally.pairs).sum();
    double likeness = tallies.values().stream().mapToDouble(Tally::likeness).sum();
    // For noise, the correlation of neighbours has a standard deviation of 1/√pairs.
    return new Misfit(unexplained, likeness > 2 * Math.sqrt(pairs));
  }

  /** The indices are those of the readings in their series, and empty for data given as a curve. */
  private record Readings(Series series, int[] indices, double[] times, double[] values) {
    String name() {
      return series.name();
    }
  }

  private static void addExperiment(
      Target target, Objective objective, int e, double[] linear, Map<String, Tally> tallies) {
    List<Readings> all = new ArrayList<>();
    for (Series series : target.series()) {
      Readings readings = series.times().length > 0 ? rows(target, series) : curve(target, series);
      if (readings.times.length > 0) {
        all.add(readings);
      }
    }
    if (all.isEmpty()) {
      return;
    }
    double[] times =
        all.stream().flatMapToDouble(r -> Arrays.stream(r.times)).sorted().distinct().toArray();
    List<Formula> formulas = all.stream().map(r -> Formula.variable(r.name())).toList();
    double[][] model = objective.predict(e, linear, times, formulas, false).values();
    for (int k = 0; k < all.size(); k++) {
      Readings readings = all.get(k);
      boolean logarithmic =
          NoiseFamily.of(target.loss().spec(readings.name()).type()).logarithmic();
      Tally tally = tallies.computeIfAbsent(readings.name(), name -> new Tally());
      Intervals intervals = readings.series.intervals();
      double[] atTimes = model[k];
      double[] curve =
          intervals == null
              ? Arrays.stream(readings.times)
                  .map(time -> atTimes[Arrays.binarySearch(times, time)])
                  .toArray()
              : objective.predictOver(
                      e, linear, readings.name(), intervals.pick(readings.indices), false)
                  .values()[0];
      for (int row = 0; row < readings.times.length; row++) {
        double fitted = curve[row];
        double value = readings.values[row];
        ReadingRange range =
            readings.series.hasCensored() ? readings.series.range(readings.indices[row]) : null;
        if (range != null && range.nearest(fitted) == fitted) {
          fitted = value;
        } else if (range != null) {
          value = range.nearest(fitted);
        }
        tally.add(
            logarithmic ? Math.log(value) : value,
            logarithmic ? Math.log(fitted) : fitted,
            row > 0);
      }
    }
  }

  /** The rows that the measure covers, in order of time and thinned evenly. */
  private static Readings rows(Target target, Series series) {
    double[] times = series.times();
    int stride = 1 + times.length / MOST_ROWS;
    double start = target.start();
    double end = target.end();
    int[] rows =
        IntStream.iterate(0, row -> row < times.length, row -> row + stride)
            .filter(
                row -> Double.isInfinite(times[row]) || (times[row] >= start && times[row] <= end))
            .boxed()
            .sorted(Comparator.comparingDouble(row -> times[row]))
            .mapToInt(Integer::intValue)
            .toArray();
    return new Readings(
        series,
        rows,
        Arrays.stream(rows).mapToDouble(row -> times[row]).toArray(),
        Arrays.stream(rows).mapToDouble(row -> series.values()[row]).toArray());
  }

  private static Readings curve(Target target, Series series) {
    Curve curve = target.observations().measurements().curves().get(series.name());
    double span = target.end() - target.start();
    if (curve == null || !(span > 0)) {
      return new Readings(series, new int[0], new double[0], new double[0]);
    }
    double[] times = new double[CURVE_SAMPLES];
    Arrays.setAll(times, k -> target.start() + span * (k + 0.5) / CURVE_SAMPLES);
    return new Readings(series, new int[0], times, Arrays.stream(times).map(curve::at).toArray());
  }

  /** Running sums for one measured name, over all experiments. */
  private static final class Tally {
    private int count;
    private int pairs;
    private double mean;
    private double variation;
    private double squares;
    private double products;
    private double previous;

    void add(double value, double fitted, boolean followsAnother) {
      double residual = value - fitted;
      if (!Double.isFinite(residual)) {
        return;
      }
      double deviation = value - mean;
      mean += deviation / ++count;
      variation += deviation * (value - mean);
      squares += residual * residual;
      if (followsAnother) {
        pairs++;
        products += residual * previous;
      }
      previous = residual;
    }

    double unexplained() {
      double total = variation > 0 ? variation : count * (mean == 0 ? 1 : mean * mean);
      return squares == 0 ? 0 : Math.min(1, squares / total);
    }

    /** The correlation of neighbouring residuals, times the number of pairs. */
    double likeness() {
      return squares == 0 ? 0 : count * products / squares;
    }
  }
}
