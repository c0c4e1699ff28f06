package org.costate.fit;

import org.costate.fit.search.Rescaling;
import org.costate.fit.uncertainty.DeltaMethodBand;

/** The pointwise 95 % confidence band of fitted curves, by the delta method. */
public final class ConfidenceBand {
  private ConfidenceBand() {}

  /**
   * The curves with their bands, or as they are where errors have no meaning. In a very large model
   * only the measured names get one.
   *
   * @param estimate the minimum at which the curves were solved
   */
  public static Trajectory around(
      Trajectory curves, Problem problem, double[] estimate, Runnable watchdog) {
    return DeltaMethodBand.around(
        curves, Rescaling.at(problem, estimate, watchdog), estimate, watchdog);
  }
}
