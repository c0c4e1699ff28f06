package org.costate.fit.search;

import java.util.List;

/**
 * A way to find minima that may fit as well as the current one, or better, even when the residuals
 * give no cause to look. To add one, implement this and list it in {@link RivalSearch}.
 */
interface RivalStrategy {
  /**
   * Points to descend from, likeliest first. The cost is at the loose tolerance.
   *
   * @param best the current minimum; it and the points are on the linear scale
   */
  List<double[]> propose(StartContext start, double[] best);

  /** Whether it proposes only on evidence of trouble, and so is worth more than a routine look. */
  default boolean followsEvidence() {
    return false;
  }
}
