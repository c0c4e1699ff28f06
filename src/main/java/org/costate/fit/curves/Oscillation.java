package org.costate.fit.curves;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.loss.Series;

/** Tells from the data alone whether a fit could slip by a cycle. */
public final class Oscillation {
  /** A turn counts once the readings have come back by this share of their range. */
  private static final double TURN = 0.2;

  private static final int FEWEST_TURNS = 3;

  /** Noise turns often too, but its neighbours are not alike. */
  private static final double LEAST_LIKENESS = 0.2;

  private static final int FEWEST_TIMES = 12;

  /** Among many noisy series a few pass by chance. */
  private static final double LEAST_SHARE_OF_ROWS = 0.2;

  private Oscillation() {}

  /** Whether a fair share of the readings rise and fall again and again. */
  public static boolean showsIn(Problem problem) {
    long rows = 0;
    long oscillating = 0;
    for (Problem.Series experiment : problem.experiments()) {
      for (Series series : experiment.target().series()) {
        rows += series.times().length;
        oscillating += oscillates(series.times(), series.values()) ? series.times().length : 0;
      }
    }
    return oscillating > LEAST_SHARE_OF_ROWS * rows;
  }

  static boolean oscillates(double[] givenTimes, double[] readings) {
    Map<Double, Double> means =
        IntStream.range(0, readings.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    row -> givenTimes[row],
                    TreeMap::new,
                    Collectors.averagingDouble(row -> readings[row])));
    if (means.size() < FEWEST_TIMES) {
      return false;
    }
    double[] times = means.keySet().stream().mapToDouble(time -> time).toArray();
    double[] values = means.values().stream().mapToDouble(mean -> mean).toArray();
    DoubleSummaryStatistics all = Arrays.stream(values).summaryStatistics();
    return Rhythm.turns(times, values, TURN * (all.getMax() - all.getMin())).size() >= FEWEST_TURNS
        && likeness(values, all.getAverage()) > LEAST_LIKENESS;
  }

  /** The correlation of neighbours. */
  private static double likeness(double[] values, double mean) {
    double squares = 0;
    double products = 0;
    for (int row = 0; row < values.length; row++) {
      squares += (values[row] - mean) * (values[row] - mean);
      products += row == 0 ? 0 : (values[row] - mean) * (values[row - 1] - mean);
    }
    return products / squares;
  }
}
