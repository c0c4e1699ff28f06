package org.costate.fit.curves;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.loss.Target;

/** When an experiment was sampled. */
public final class SampleTimes {
  /** A gap below this share of the longer ones lies between two copies of one sample. */
  private static final double DUPLICATE = 0.02;

  /** A gap within this of a whole number of steps is one of a regular schedule. */
  private static final double OFF_SCHEDULE = 0.15;

  private static final int FEWEST_SCATTERED = 12;

  private SampleTimes() {}

  /** The distinct finite times at which anything was measured, increasing. */
  public static double[] of(Target target) {
    double[] all =
        target.series().stream()
            .flatMapToDouble(series -> Arrays.stream(series.times()))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return IntStream.range(0, all.length)
        .filter(k -> k == 0 || all[k] > all[k - 1])
        .mapToDouble(k -> all[k])
        .toArray();
  }

  /** A quantile of the gaps between two or more such times. */
  public static double gap(double[] times, double share) {
    double[] gaps = gaps(times);
    return gaps[(int) (share * (gaps.length - 1))];
  }

  /** The lower quartile of the gaps, so that uneven ones get their due, without near duplicates. */
  static double spacing(double[] times) {
    double least = DUPLICATE * gap(times, 0.75);
    double[] gaps = Arrays.stream(gaps(times)).filter(gap -> gap >= least).toArray();
    return gaps[(gaps.length - 1) / 4];
  }

  /** Whether the times are so many, and so far from any schedule, that no two waves share them. */
  static boolean areScattered(double[] times) {
    double spacing = spacing(times);
    long scheduled =
        Arrays.stream(gaps(times))
            .filter(gap -> Math.abs(Math.IEEEremainder(gap / spacing, 1)) < OFF_SCHEDULE)
            .count();
    return times.length >= FEWEST_SCATTERED && 2 * scheduled < times.length;
  }

  private static double[] gaps(double[] times) {
    return IntStream.range(1, times.length)
        .mapToDouble(k -> times[k] - times[k - 1])
        .sorted()
        .toArray();
  }
}
