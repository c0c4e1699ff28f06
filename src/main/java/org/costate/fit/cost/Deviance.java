package org.costate.fit.cost;

import org.costate.fit.Problem;

/** Puts changes in the loss on the scale of the noise, where 1 is a move by one standard error. */
public final class Deviance {
  private Deviance() {}

  /** The change in the loss, near a value, that stands for a deviance of 1. */
  public static double unit(Problem problem, double loss) {
    if (problem.experiments().get(0).target().loss().isLikelihood()) {
      return 0.5 / problem.divisor();
    }
    double rows =
        problem.experiments().stream()
            .mapToDouble(e -> e.target().observations().measurements().times().length)
            .sum();
    return Math.abs(loss) / Math.max(1, rows - problem.unknowns().size());
  }
}
