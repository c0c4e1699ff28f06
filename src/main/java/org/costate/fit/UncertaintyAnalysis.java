package org.costate.fit;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleConsumer;

/** Works out the uncertainty of an estimate. */
final class UncertaintyAnalysis {
  private UncertaintyAnalysis() {}

  static Uncertainty of(
      Problem problem, StartOutcome best, List<Profile> profiles, BooleanSupplier stop) {
    return Uncertainty.none("Uncertainty is not built yet.");
  }

  static Profile profile(
      Problem problem, StartOutcome best, int unknown, DoubleConsumer done, BooleanSupplier stop) {
    throw new UnsupportedOperationException("Profiles are not built yet.");
  }
}
