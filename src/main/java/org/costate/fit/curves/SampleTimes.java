package org.costate.fit.curves;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.costate.loss.Target;

/** When an experiment was sampled. */
public final class SampleTimes {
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
    double[] gaps =
        IntStream.range(1, times.length)
            .mapToDouble(k -> times[k] - times[k - 1])
            .sorted()
            .toArray();
    return gaps[(int) (share * (gaps.length - 1))];
  }
}
