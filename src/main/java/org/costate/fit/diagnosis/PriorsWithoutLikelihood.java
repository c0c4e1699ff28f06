package org.costate.fit.diagnosis;

import java.util.List;

/** Priors beside a loss that does not say how much the data should count. */
final class PriorsWithoutLikelihood implements Check {

  @Override
  public List<String> warnings(Evidence fit) {
    return fit.uncertainty().hasPriorsWithoutLikelihood()
        ? List.of(
            "The squared loss states no noise level, so the estimate weighs the priors against the"
                + " data arbitrarily. Use the gaussian loss with a known or fitted sd.")
        : List.of();
  }
}
