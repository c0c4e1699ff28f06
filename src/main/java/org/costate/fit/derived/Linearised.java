package org.costate.fit.derived;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A number, with its derivative by each unknown of one experiment.
 *
 * @param slopes empty when derivatives are not wanted
 * @param caveat what its reader should know of how it came about
 */
record Linearised(double value, double[] slopes, @Nullable String caveat) {
  Linearised(double value, double[] slopes) {
    this(value, slopes, null);
  }

  /** The chain rule: this number also changes by {@code factor} for each unit of the other. */
  Linearised through(double factor, Linearised other) {
    double[] sum = slopes.clone();
    for (int k = 0; k < sum.length; k++) {
      sum[k] += other.slopes[k] == 0 || factor == 0 ? 0 : factor * other.slopes[k];
    }
    return new Linearised(value, sum, caveat == null ? other.caveat : caveat);
  }

  Linearised withValue(double newValue) {
    return new Linearised(newValue, slopes, caveat);
  }

  Linearised withCaveat(String newCaveat) {
    return new Linearised(value, slopes, newCaveat);
  }

  boolean moves() {
    return Arrays.stream(slopes).anyMatch(slope -> slope != 0);
  }
}
