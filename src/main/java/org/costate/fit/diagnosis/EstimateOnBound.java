package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Unknown;

/** Estimates that a bound holds back. */
final class EstimateOnBound implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    List<Finding> findings = new ArrayList<>();
    for (boolean lower : new boolean[] {true, false}) {
      List<Integer> pressed =
          IntStream.range(0, fit.best().point().length)
              .filter(i -> isOnBound(fit, i, lower))
              .boxed()
              .toList();
      if (!pressed.isEmpty()) {
        findings.add(
            Doubt.ON_BOUND.about(
                fit.names(pressed),
                ("The estimate of %s is on its %s bound. The best fit may lie beyond it, and errors"
                        + " there are only a rough guide. Widen the bound unless it is a physical one.")
                    .formatted(fit.list(pressed), lower ? "lower" : "upper")));
      }
    }
    return findings;
  }

  private static boolean isOnBound(Evidence fit, int index, boolean lower) {
    Unknown unknown = fit.problem().unknowns().get(index);
    double bound = lower ? unknown.min() : unknown.max();
    if (unknown.min() == unknown.max() || Double.isInfinite(bound)) {
      return false;
    }
    double distance = Math.abs(fit.best().point()[index] - bound);
    double error =
        fit.uncertainty().identifiability().map(known -> known.error(index)).orElse(Double.NaN);
    // A descent may only creep up on a bound; a rate that is merely small has an error to match.
    return distance <= 1e-9 * Math.abs(bound)
        || (distance <= 1e-3 * error && distance <= 1e-6 * unknown.typicalSize());
  }
}
