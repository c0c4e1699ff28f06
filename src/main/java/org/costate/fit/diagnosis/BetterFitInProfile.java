package org.costate.fit.diagnosis;

import java.util.Arrays;
import java.util.List;
import org.costate.fit.FitResult.Finding;

/** A profile met a lower loss than the estimate has. */
final class BetterFitInProfile implements Check {
  /** A deviance below this is more than the tolerance of the refits explains. */
  private static final double BETTER = -0.01;

  @Override
  public List<Finding> findings(Evidence fit) {
    return fit.profiles().stream()
        .filter(
            profile -> Arrays.stream(profile.deviances()).anyMatch(deviance -> deviance < BETTER))
        .limit(1)
        .map(
            profile ->
                Doubt.BETTER_FIT_FOUND.about(
                    List.of(profile.unknown()),
                    "The profile of %s found a better fit than the estimate. Start again from its lowest point."
                        .formatted(profile.unknown())))
        .toList();
  }
}
