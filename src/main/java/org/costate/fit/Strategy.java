package org.costate.fit;

import java.util.random.RandomGenerator;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.optimize.Verdict;

/**
 * The order of work in a start whose steps choose their own length: random measures if the problem
 * has them, a loose descent, a tight one, and then for auto a search and a tight descent again.
 */
final class Strategy {
  /** What a descent aims for when it is to run every step. */
  private static final double UTMOST_TOLERANCE = 1e-12;

  /** The steps that a random measure gets before the whole one takes over. */
  static final int RANDOM_STEPS = 200;

  /** A first descent that takes longer than this is put aside until the search has run. */
  private static final int STEPS_BEFORE_SEARCH = 300;

  private final Problem problem;
  private final ProblemCost cost;
  private final Coordinates coordinates;
  private final Course course;
  private final Descents descents;
  private final RandomGenerator random;
  private final Tolerances tolerances;
  private final double tolerance;
  private final boolean everyStep;

  Strategy(
      Problem problem,
      ProblemCost cost,
      Coordinates coordinates,
      Course course,
      RandomGenerator random) {
    this.problem = problem;
    this.cost = cost;
    this.coordinates = coordinates;
    this.course = course;
    this.random = random;
    descents = new Descents(problem, cost, coordinates, course);
    tolerances = Tolerances.of(problem);
    everyStep = problem.optimizer().toleranceOrDefault() == 0;
    tolerance = everyStep ? UTMOST_TOLERANCE : problem.optimizer().toleranceOrDefault();
  }

  /**
   * Descends from the course's point, which has been evaluated.
   *
   * @param origin where the start first began, on the linear scale
   * @param attempts the most attempts that a search may make
   */
  Verdict run(double[] origin, int attempts) {
    if (FixedRateFit.suits(problem.optimizer())) {
      return new FixedRateFit(problem, cost, course, random)
          .run(descents.spaceAround(course.current));
    }
    if (problem.isRandom()) {
      wander();
    }
    descents.lead(course.current, Math.max(tolerance, tolerances.loose()));
    boolean searches = attempts > 0 && problem.optimizer().method() == Method.AUTO && !everyStep;
    Verdict verdict = settle(searches ? STEPS_BEFORE_SEARCH : Integer.MAX_VALUE);
    if (searches && !Double.isNaN(course.current.loss)) {
      verdict = search(origin, verdict, attempts);
    }
    while (everyStep) {
      course.claimStep();
      course.current.evaluate(cost);
      course.reportStep();
    }
    return verdict;
  }

  /** Random steps never settle, so the whole measure, which is their mean, has the last word. */
  private void wander() {
    Point first = new Point(course.current.coordinates);
    first.set(course.current);
    int left = course.stepsLeft();
    int steps = everyStep ? left : Math.min((left + 1) / 2, RANDOM_STEPS - course.step());
    new MeasureSchedules(problem, cost, course, descents)
        .wander(
            course.current,
            problem.experiments().stream().map(Problem.Series::target).toList(),
            steps,
            random);
    cost.limitSteps(Long.MAX_VALUE);
    if (!course.current.evaluate(cost)) {
      course.current.set(first);
    }
  }

  /** Descends at the loose tolerance as far as that can see, and then at the tight one. */
  private Verdict settle(int steps) {
    Point point = course.current;
    if (tolerances.loose() > tolerances.tight()) {
      cost.setTolerance(tolerances.loose());
      cost.limitSteps(Long.MAX_VALUE);
      if (!descents.approach(point, Math.max(tolerance, tolerances.loose()), steps)) {
        return Verdict.MOVED;
      }
    }
    Verdict verdict = Verdict.BLOCKED;
    for (double rtol : tolerances.tightestFirst()) {
      cost.setTolerance(rtol);
      cost.limitSteps(Long.MAX_VALUE);
      verdict = descents.descend(point, tolerance, steps);
      if (!Double.isNaN(point.loss)) {
        break;
      }
    }
    return verdict;
  }

  private Verdict search(double[] origin, Verdict verdict, int attempts) {
    Search search = new Search(problem, cost, coordinates, course, descents, random);
    Verdict last = search.run(origin, verdict, attempts, () -> settle(STEPS_BEFORE_SEARCH));
    Misfit misfit = search.misfit();
    if (misfit.patterned() && misfit.unexplained() > 0.3) {
      course.warn(
          ("The fit leaves %.0f %% of the data's variation unexplained, in a pattern. The model may"
                  + " not suit the data, or a better minimum may lie elsewhere: try other guesses,"
                  + " or bounds and optimizer.starts.")
              .formatted(100 * misfit.unexplained()));
    }
    return last == Verdict.MOVED ? settle(Integer.MAX_VALUE) : last;
  }
}
