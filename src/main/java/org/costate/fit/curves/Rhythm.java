package org.costate.fit.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The oscillation of a curve that is known on a fine grid.
 *
 * @param period +∞ if there is none
 * @param begins the time of its first turn
 */
record Rhythm(double period, double begins) {
  private static final Rhythm NONE = new Rhythm(Double.POSITIVE_INFINITY, Double.NaN);

  /** Two full periods, or four of a ripple on a trend. */
  private static final int FEWEST_TURNS = 5;

  private static final int FEWEST_RIPPLE_TURNS = 9;

  /** A turn counts once the curve has come back by this share of its range. */
  private static final double SMALLEST_TURN = 0.05;

  private static final double SMALLEST_RIPPLE = 0.003;

  /** A range below this share of the curve's height may be the solver's error. */
  private static final double SOLVER_NOISE = 1e-4;

  /** Takes a trend to be the curve's mean over {@code reach} points to either side. */
  static Rhythm of(double[] times, double[] curve, int reach) {
    DoubleSummaryStatistics values = Arrays.stream(curve).summaryStatistics();
    double range = values.getMax() - values.getMin();
    double noise = SOLVER_NOISE * Math.max(Math.abs(values.getMin()), Math.abs(values.getMax()));
    List<Double> turns = turns(times, curve, Math.max(SMALLEST_TURN * range, noise));
    if (turns.size() >= FEWEST_TURNS) {
      return of(turns);
    }
    List<Double> ripples =
        turns(times, withoutTrend(curve, reach), Math.max(SMALLEST_RIPPLE * range, noise));
    return ripples.size() >= FEWEST_RIPPLE_TURNS ? of(ripples) : NONE;
  }

  /** The mean of the periods near their median, so that a pause does not count. */
  private static Rhythm of(List<Double> turns) {
    double[] periods =
        IntStream.range(2, turns.size())
            .mapToDouble(k -> turns.get(k) - turns.get(k - 2))
            .sorted()
            .toArray();
    double median = periods[periods.length / 2];
    return new Rhythm(
        Arrays.stream(periods)
            .filter(period -> Math.abs(period - median) < median / 2)
            .average()
            .orElse(median),
        turns.get(0));
  }

  private static double[] withoutTrend(double[] curve, int reach) {
    double[] sums = curve.clone();
    for (int k = 1; k < sums.length; k++) {
      sums[k] += sums[k - 1];
    }
    double[] ripple = new double[curve.length];
    for (int k = reach + 1; k < curve.length - reach; k++) {
      ripple[k] = curve[k] - (sums[k + reach] - sums[k - reach - 1]) / (2 * reach + 1);
    }
    return ripple;
  }

  /**
   * The times of the peaks and troughs from which the curve comes back by more than a least amount.
   */
  static List<Double> turns(double[] times, double[] curve, double least) {
    List<Double> turns = new ArrayList<>();
    int direction = 0;
    int extreme = 0;
    for (int k = 1; k < curve.length; k++) {
      double change = curve[k] - curve[extreme];
      if (direction * change > 0) {
        extreme = k;
      } else if (Math.abs(change) > least) {
        if (direction != 0) {
          turns.add(times[extreme]);
        }
        direction = change > 0 ? 1 : -1;
        extreme = k;
      }
    }
    return turns;
  }
}
