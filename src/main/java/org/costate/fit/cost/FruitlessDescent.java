package org.costate.fit.cost;

import java.util.function.Predicate;
import org.costate.fit.Problem;

/**
 * Tells when a descent that looks for another minimum can find none: it is back at the known one,
 * or it runs off toward ever faster dynamics without nearing the data. Most of a small fit's work
 * would otherwise go to the ends of such descents.
 */
public final class FruitlessDescent implements Predicate<Iterate> {
  /** Rivals draw much the same curve as the known minimum, so their solves are about as long. */
  private static final int MOST_STEP_RATIO = 4;

  /** A loose solve may put the loss this share of its size below the truth. */
  private static final double LOOSE = 1e-3;

  private final Problem problem;
  private final ProblemCost cost;
  private final Coordinates coordinates;
  private final double[] minimum;
  private final double lowest;
  private final long stepsAtMinimum;
  private double firstExcess = Double.NaN;
  private long firstSteps;

  /**
   * Watches one descent.
   *
   * @param stepsAtMinimum those of a solve there, at the descent's tolerance
   */
  public FruitlessDescent(
      Problem problem,
      ProblemCost cost,
      Coordinates coordinates,
      Iterate known,
      long stepsAtMinimum) {
    this.problem = problem;
    this.cost = cost;
    this.coordinates = coordinates;
    this.minimum = coordinates.toLinear(known.coordinates());
    this.lowest = known.loss();
    this.stepsAtMinimum = stepsAtMinimum;
  }

  /** Takes each point of the descent, just after it was evaluated. */
  @Override
  public boolean test(Iterate point) {
    double excess = point.loss() - lowest;
    long steps = cost.objective().lastSteps();
    if (Double.isNaN(firstExcess)) {
      firstExcess = excess;
      firstSteps = steps;
    }
    if (excess < -LOOSE * cost.magnitude(lowest)) {
      return false;
    }
    boolean runsOff =
        steps > Math.max(firstSteps, MOST_STEP_RATIO * stepsAtMinimum) && excess > firstExcess / 2;
    return runsOff || Distances.isSame(problem, minimum, coordinates.toLinear(point.coordinates()));
  }
}
