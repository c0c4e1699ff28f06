package org.costate.fit;

import java.util.List;
import java.util.random.RandomGenerator;
import org.costate.loss.Target;
import org.costate.optimize.Descent;

/** Descents under a measure that changes, which pass over the local minima of the whole one. */
final class MeasureSchedules {
  static final String GROWING = "growing-measure";
  static final String RANDOM = "random-measure";

  private static final double STAGE_TOLERANCE = 1e-2;
  private static final int STAGE_STEPS = 15;
  private static final double SMALLEST_SHARE = 1.0 / 256;

  private final Problem problem;
  private final ProblemCost cost;
  private final Course course;
  private final Descents descents;

  MeasureSchedules(Problem problem, ProblemCost cost, Course course, Descents descents) {
    this.problem = problem;
    this.cost = cost;
    this.course = course;
    this.descents = descents;
  }

  /**
   * Fits the first few rows, then twice as many, and so on, short of all of them. The early rows
   * hold too little of an oscillation for it to slip by a cycle.
   *
   * @param rowsPerUnknown sets the length of the first stage
   */
  void grow(Point point, double rowsPerUnknown, long stepLimit) {
    course.enter(GROWING);
    course.note(GROWING);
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
    point.loss = Double.NaN;
  }

  /** Takes each of some steps under a new draw of the targets, one for each experiment. */
  void wander(Point point, List<Target> targets, int steps, RandomGenerator random) {
    course.enter(RANDOM);
    course.note(RANDOM);
    Descent descent = descents.create(descents.main(), descents.spaceAround(point));
    boolean begun = false;
    for (int step = 0; step < steps; step++) {
      course.claimStep();
      cost.observe(e -> targets.get(e).draw(random));
      boolean solved = begun ? descent.refresh() : descent.begin(point.coordinates);
      if (solved) {
        begun = true;
        descent.step(STAGE_TOLERANCE * STAGE_TOLERANCE);
        point.set(descent, Double.NaN, cost);
      }
      course.reportStep();
    }
    cost.observeAll();
  }
}
