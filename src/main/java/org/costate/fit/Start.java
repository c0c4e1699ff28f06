package org.costate.fit;

import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.fit.StartOutcome.Ending;
import org.costate.optimize.Verdict;

/** One start, from its first evaluation to its outcome. */
final class Start {
  /** How many other points stand in for a spread one that cannot be solved. */
  private static final int REDRAWS = 10;

  /** The solver steps that a spread point may take. The guess has the problem's own limit. */
  private static final long SPREAD_STEP_LIMIT = 100_000;

  private final Problem problem;
  private final int index;
  private final boolean resumed;
  private final Coordinates coordinates;
  private final Watchdog watchdog;
  private final ProblemCost cost;
  private final Course course;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private double[] origin;

  private Start(
      Problem problem,
      int index,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    this.problem = problem;
    this.index = index;
    double[] stored = from.point();
    resumed = stored != null;
    origin = StartPoints.of(problem, index);
    coordinates = new Coordinates(problem);
    watchdog = new Watchdog(stop);
    cost = new ProblemCost(problem, coordinates, watchdog);
    // Only now, so that a fit whose time goes on compiling still has the loss of its guess.
    Double maxSeconds = problem.optimizer().maxSeconds();
    if (maxSeconds != null) {
      watchdog.limitTime(maxSeconds - from.seconds());
    }
    course =
        new Course(
            coordinates,
            coordinates.fromLinear(stored == null ? origin : stored),
            from,
            problem.optimizer().stepLimit(),
            listener,
            () -> new ProblemCost(problem, coordinates, watchdog));
    tolerances = Tolerances.of(problem);
    random = StartPoints.random(problem, index);
  }

  /**
   * Runs a start to its end.
   *
   * @param attempts the most attempts that auto may make to find a lower minimum
   */
  static StartOutcome run(
      Problem problem,
      int index,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop,
      int attempts) {
    Double maxSeconds = problem.optimizer().maxSeconds();
    if (index > 0 && from.point() == null && maxSeconds != null && from.seconds() >= maxSeconds) {
      return unbegun(problem, index, from, Ending.TIME_LIMIT);
    }
    try {
      return new Start(problem, index, from, listener, stop).run(attempts);
    } catch (Interruption whileCompiling) {
      return unbegun(problem, index, from, whileCompiling.ending());
    }
  }

  private static StartOutcome unbegun(Problem problem, int index, Checkpoint from, Ending ending) {
    double[] stored = from.point();
    return StartOutcome.bare(
        index,
        ending,
        StopReasons.of(ending, problem.optimizer()),
        stored == null ? StartPoints.of(problem, index) : stored,
        null,
        from.step());
  }

  private StartOutcome run(int attempts) {
    boolean begun = false;
    try {
      if (!begin()) {
        return outcome(Ending.FAILED, StopReasons.failure(index, cost.lastFailure()));
      }
      begun = true;
      Verdict verdict =
          new Strategy(problem, cost, coordinates, course, random).run(origin, attempts);
      String reason = StopReasons.of(verdict, cost.lastFailure());
      finish();
      return outcome(verdict.converged() ? Ending.CONVERGED : Ending.STALLED, reason);
    } catch (Interruption interruption) {
      if (interruption.ending() != Ending.STEP_LIMIT) {
        watchdog.grantGrace();
      }
      if (begun || index == 0 || resumed) {
        finish();
      }
      return outcome(
          interruption.ending(), StopReasons.of(interruption.ending(), problem.optimizer()));
    }
  }

  /** Evaluates and reports the first point. */
  private boolean begin() {
    boolean spread = index > 0 && !resumed;
    OptimizerOptions options = problem.optimizer();
    // The guess gets the tolerance of a single evaluation, so that both give it the same loss.
    cost.setTolerance(
        spread && !FixedRateFit.suits(options) ? tolerances.loose() : tolerances.steady());
    cost.limitSteps(spread ? SPREAD_STEP_LIMIT : Long.MAX_VALUE);
    for (int draw = 0; !course.current.evaluate(cost); draw++) {
      if (!spread || draw == REDRAWS) {
        return false;
      }
      origin = StartPoints.anywhere(problem.unknowns(), random);
      course.current.set(new Point(coordinates.fromLinear(origin)));
    }
    if (!FixedRateFit.suits(options)) {
      cost.setTolerance(tolerances.loose());
    }
    course.enter((options.method() == Method.AUTO ? Method.LBFGS : options.method()).label());
    course.open();
    return true;
  }

  /** Gives the answer its loss under the whole measure at the tight tolerance, time allowing. */
  private void finish() {
    Point answer = course.current;
    try {
      cost.observeAll();
      cost.limitSteps(Long.MAX_VALUE);
      for (double rtol : tolerances.tightestFirst()) {
        cost.setTolerance(rtol);
        if ((answer.rtol == rtol && !Double.isNaN(answer.loss)) || answer.evaluate(cost)) {
          return;
        }
      }
    } catch (Interruption outOfTime) {
      // The loss that the point already has stands, and the outcome names its tolerance.
      return;
    }
  }

  private StartOutcome outcome(Ending ending, String reason) {
    Point answer = course.current;
    boolean known = !Double.isNaN(answer.loss);
    return new StartOutcome(
        index,
        ending,
        reason,
        course.point(),
        known ? answer.loss : null,
        known && Double.isFinite(answer.gradientNorm()) ? answer.gradientNorm() : null,
        course.step(),
        course.methods(),
        cost.evaluations(),
        answer.stiff,
        known ? answer.rtol : 0,
        course.warnings());
  }
}
