package org.costate.fit.residuals;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps the wild values that a Huber loss was chosen to resist out of the tests of the others. */
final class WildReadings {
  /** In median absolute residuals: 3.5 standard deviations of normal noise. */
  private static final double WILD = 5.2;

  private WildReadings() {}

  /**
   * Two wild neighbours on one side stay testable, as they may be a feature that the curve misses.
   */
  static List<Reading> setAside(List<Reading> readings) {
    double[] scores = readings.stream().mapToDouble(Reading::score).toArray();
    double most = WILD * Arrays.stream(scores).map(Math::abs).sorted().toArray()[scores.length / 2];
    double[] sides =
        Arrays.stream(scores)
            .map(score -> Math.abs(score) > most ? Math.signum(score) : 0)
            .toArray();
    return IntStream.range(0, sides.length)
        .mapToObj(
            k -> {
              boolean alone =
                  (k == 0 || sides[k - 1] != sides[k])
                      && (k == sides.length - 1 || sides[k + 1] != sides[k]);
              return sides[k] != 0 && alone ? readings.get(k).untestable() : readings.get(k);
            })
        .toList();
  }
}
