package org.costate.fit.cost;

import org.costate.fit.Problem;
import org.costate.gradient.SolverOptions;

/**
 * The solver's tolerances over a fit. They are all one when the request gives {@code rtol}.
 *
 * @param loose for the approach and for searching
 * @param steady for a fixed rate, whose every step depends on the exact gradient
 * @param tight for the last steps and the final loss
 */
public record Tolerances(double loose, double steady, double tight) {
  private static final Tolerances VARYING = new Tolerances(1e-5, SolverOptions.DEFAULT_RTOL, 1e-10);

  public static Tolerances of(Problem problem) {
    double given = problem.solver().rtol();
    return problem.fixedTolerance() ? new Tolerances(given, given, given) : VARYING;
  }

  /** The tight one, and then what to fall back on if the solver cannot hold it. */
  public double[] tightestFirst() {
    return tight == loose ? new double[] {tight} : new double[] {tight, steady, loose};
  }
}
