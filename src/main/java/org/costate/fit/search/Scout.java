package org.costate.fit.search;

import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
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

  /**
   * How closely to descend.
   *
   * @param gain the fall in the deviance over {@code window} steps under which the descent ends
   */
  private record Stage(double rtol, int window, double gain, int steps) {}

  private static final Stage ROUGH =
      new Stage(
          Double.parseDouble(System.getProperty("rtol", "1e-3")),
          Integer.getInteger("win", 8),
          0.1,
          400);
  private static final Stage CLOSER = new Stage(1e-5, 3, 0.05, 100);

  private static final double TOLERANCE = 1e-4;

  /**
   * A descent is hopeless if a window takes it less than this share of the way to the best loss.
   */
  private static final double HOPELESS = 0.1;

  /** A point may take this many times the solver steps of the last, or the least limit. */
  private static final long STEP_ALLOWANCE = 5;

  private static final long LEAST_STEP_LIMIT = 1000;

  private final StartContext start;
  private final ProblemCost cost;
  private final ProjectedCost projected;
  private final LocalMethodPolicy descents;

  Scout(StartContext start, LocalMethodPolicy descents) {
    this.start = start;
    this.descents = descents;
    cost = start.cost();
    projected = new ProjectedCost(start);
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
   * Moves a point downhill, and gives up early if it will not get below a loss. False if it cannot
   * be solved.
   */
  boolean explore(Iterate point, double toBeat) {
    return descend(point, ROUGH, toBeat, LEAST_STEP_LIMIT) != null;
  }

  /**
   * Goes on from a rough end without the solver's error in the way. Null if it cannot be solved.
   */
  @Nullable Verdict approach(Iterate point) {
    return descend(point, CLOSER, Double.POSITIVE_INFINITY, Long.MAX_VALUE);
  }

  private @Nullable Verdict descend(
      Iterate point, Stage stage, double toBeat, long firstStepLimit) {
    StartProgress progress = start.progress();
    boolean seen = point == progress.current;
    cost.setTolerance(stage.rtol);
    cost.limitSteps(firstStepLimit);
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
    double[] losses = new double[stage.steps];
    for (int step = 0; step < stage.steps; step++) {
      double loss = descent.value();
      losses[step] = loss;
      if (step >= stage.window
          && losses[step - stage.window] - loss
              < stage.gain * Deviance.unit(start.problem(), loss)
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
