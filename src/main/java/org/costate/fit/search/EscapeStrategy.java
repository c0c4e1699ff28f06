package org.costate.fit.search;

import org.costate.fit.Problem;
import org.costate.fit.cost.Iterate;
import org.costate.fit.curves.Misfit;

/**
 * A way to find a point from which a descent may reach a lower minimum. To add one, implement this
 * and give it a turn in {@link SearchPolicy}.
 */
interface EscapeStrategy {
  /**
   * One try. The cost is at the loose tolerance, and must be left under the whole measure.
   *
   * @param number how many tries came before
   * @param origin where the start began, on the linear scale
   * @param stepLimit the most solver steps that a solve is worth
   */
  record Attempt(
      int number,
      double[] origin,
      long stepLimit,
      StartContext start,
      MeasureSchedules schedules) {}

  /** The point to descend from. A strategy names itself to the start's progress. */
  Iterate propose(Attempt attempt);

  /** Whether it is worth its cost on a fit of this grade. */
  default boolean suits(Misfit.Grade grade, Problem problem) {
    return true;
  }
}
