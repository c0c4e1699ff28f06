package org.costate.fit.search;

import java.util.List;
import java.util.random.RandomGenerator;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.loss.Target;
import org.costate.optimize.Descent;

/** Descents under a measure that changes, which pass over the local minima of the whole one. */
final class MeasureSchedules {
  static final String GROWING = "growing-measure";
  static final String RANDOM = "random-measure";

  /** A stage only has to bring the point near enough for the next, so it is loose and short. */
  private static final double STAGE_TOLERANCE = 1e-2;

  private static final int STAGE_STEPS = 15;

  /** The least share of the rows in a first stage, which allows at most eight stages. */
  private static final double SMALLEST_SHARE = 1.0 / 256;

  private final Problem problem;
  private final ProblemCost cost;
  private final StartProgress progress;
  private final LocalMethodPolicy descents;

  MeasureSchedules(StartContext start, LocalMethodPolicy descents) {
    problem = start.problem();
    cost = start.cost();
    progress = start.progress();
    this.descents = descents;
  }

  /**
   * Fits the first few rows, then twice as many, and so on, short of all of them. The early rows
   * hold too little of an oscillation for it to slip by a cycle.
   *
   * @param rowsPerUnknown sets the length of the first stage
   */
  void grow(Iterate point, double rowsPerUnknown, long stepLimit) {
    progress.enter(GROWING);
    progress.note(GROWING);
    double rows =
        problem.experiments().stream()
            .map(e -> e.target().observations().measurements().times().length)
            .mapToInt(count -> count < 2 ? 256 : count)
            .average()
            .orElse(1);
    double wanted = Math.max(3, rowsPerUnknown * descents.mostUnknowns()) / rows;
    int steps = STAGE_STEPS * (descents.main() == OptimizerOptions.Method.GAUSS_NEWTON ? 1 : 3);
    for (double share = Math.min(0.5, Math.max(SMALLEST_SHARE, wanted)); share < 0.9; share *= 2) {
      double stage = share;
      cost.observe(e -> problem.experiments().get(e).target().early(stage).observations());
      cost.limitSteps(stepLimit);
      descents.descend(point, STAGE_TOLERANCE, steps);
    }
    cost.observeAll();
    point.forgetLoss();
  }

  /** Takes each of some steps under a new draw of the targets, one for each experiment. */
  void wander(Iterate point, List<Target> targets, int steps, RandomGenerator random) {
    progress.enter(RANDOM);
    progress.note(RANDOM);
    Descent descent = descents.create(descents.main(), descents.spaceAround(point));
    boolean begun = false;
    for (int step = 0; step < steps; step++) {
      progress.claimStep();
      cost.observe(e -> targets.get(e).draw(random));
      boolean solved = begun ? descent.refresh() : descent.begin(point.coordinates());
      if (solved) {
        begun = true;
        descent.step(STAGE_TOLERANCE * STAGE_TOLERANCE);
        point.moveUnevaluated(descent);
      }
      progress.reportStep();
    }
    cost.observeAll();
  }
}
