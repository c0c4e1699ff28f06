package org.costate.fit.diagnosis;

import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Unknown;

/** Priors beside a loss that does not say how much the data should count. */
final class PriorsWithoutLikelihood implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    List<Unknown> unknowns = fit.problem().unknowns();
    List<Integer> withPrior =
        IntStream.range(0, unknowns.size())
            .filter(i -> unknowns.get(i).prior() != null)
            .boxed()
            .toList();
    return fit.uncertainty().hasPriorsWithoutLikelihood()
        ? List.of(
            Doubt.UNWEIGHED_PRIORS.about(
                fit.names(withPrior),
                "The squared loss states no noise level, so the estimate weighs the priors against the"
                    + " data arbitrarily. Use the gaussian loss with a known or fitted sd."))
        : List.of();
  }
}
