package org.costate.fit.search;

import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.fit.cost.Deviance;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.outputs.ProjectedCost;
import org.costate.loss.Target;
import org.costate.optimize.Descent;
import org.costate.optimize.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * Rough descents for a model of many unknowns, which show where a point leads at a small part of
 * the cost of getting there. They end once the gains are too small for the data to tell.
 */
final class Scout {
  static final String LABEL = "scouting";

  private static final int FEWEST_UNKNOWNS = 7;

  /** With more, descents on the adjoint gradient go further for their cost. */
  private static final int MOST_UNKNOWNS = 200;

  /** Looser solves mislead a descent near a blow-up, and are little cheaper. */
  private static final double RTOL = 1e-4;

  // A descent ends once so many steps have lowered the deviance by less than this.
  private static final int WINDOW = 8;
  private static final double LEAST_GAIN = 0.1;

  private static final int MOST_STEPS = 400;
  private static final double TOLERANCE = 1e-4;

  /**
   * A descent is hopeless if a window takes it less than this share of the way to the best loss.
   */
  private static final double HOPELESS = 0.1;

  /** A point may take this many times the solver steps of the last, or the least limit. */
  private static final long STEP_ALLOWANCE = 5;

  private static final long LEAST_STEP_LIMIT = 2000;

  private final StartContext start;
  private final ProblemCost cost;
  private final ProjectedCost projected;
  private final LocalMethodPolicy descents;

  Scout(StartContext start, LocalMethodPolicy descents) {
    this.start = start;
    this.descents = descents;
    cost = start.cost();
    projected = new ProjectedCost(start.problem(), cost, start.coordinates());
  }

  /** Whether the problem is one for it, and the request leaves the way of descending open. */
  static boolean suits(Problem problem, LocalMethodPolicy descents) {
    OptimizerOptions options = problem.optimizer();
    return options.method() == OptimizerOptions.Method.AUTO
        && options.toleranceOrDefault() > 0
        && !problem.fixedTolerance()
        && descents.main() == OptimizerOptions.Method.GAUSS_NEWTON
        && descents.mostUnknowns() >= FEWEST_UNKNOWNS
        && descents.mostUnknowns() <= MOST_UNKNOWNS
        && problem.experiments().stream()
            .allMatch(e -> e.target().kind() == Target.Kind.POINTS && !e.target().isRandom());
  }

  /**
   * Gives a scouted point a loss that can be compared with any other. False if it cannot be solved
   * so closely, as when a rough solve has stepped over a blow-up.
   */
  boolean sharpen(Iterate point) {
    cost.setTolerance(Tolerances.of(start.problem()).steady());
    cost.limitSteps(Long.MAX_VALUE);
    boolean solved = point.sharpen(cost);
    cost.setTolerance(RTOL);
    return solved;
  }

  /**
   * Moves a point downhill, and gives up early if it will not get below a loss.
   *
   * @return null if the point cannot be solved
   */
  @Nullable Verdict explore(Iterate point, double toBeat) {
    StartProgress progress = start.progress();
    boolean seen = point == progress.current;
    cost.setTolerance(RTOL);
    cost.limitSteps(LEAST_STEP_LIMIT);
    projected.setCeiling(Double.POSITIVE_INFINITY);
    Descent descent = Descent.gaussNewton(projected, projected.free(descents.spaceAround(point)));
    if (!descent.begin(point.coordinates())) {
      return null;
    }
    progress.note(LABEL);
    progress.enter(LABEL);
    point.moveTo(descent, cost);
    if (seen) {
      progress.open();
    }
    double[] losses = new double[MOST_STEPS];
    for (int step = 0; step < MOST_STEPS; step++) {
      double loss = descent.value();
      losses[step] = loss;
      if (step >= WINDOW
          && losses[step - WINDOW] - loss
              < LEAST_GAIN * Deviance.unit(start.problem(), loss)
                  + HOPELESS * Math.max(0, loss - toBeat)) {
        return Verdict.NOISE_FLOOR;
      }
      progress.claimStep();
      cost.limitSteps(Math.max(LEAST_STEP_LIMIT, STEP_ALLOWANCE * cost.objective().lastSteps()));
      projected.setCeiling(loss);
      Verdict verdict = descent.step(TOLERANCE);
      if (verdict != Verdict.MOVED) {
        return verdict;
      }
      point.moveTo(descent, cost);
      if (seen) {
        progress.reportStep();
      }
    }
    return Verdict.MOVED;
  }
}
