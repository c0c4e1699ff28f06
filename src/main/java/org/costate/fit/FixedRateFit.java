package org.costate.fit;

import java.util.random.RandomGenerator;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.optimize.Descent;
import org.costate.optimize.Space;
import org.costate.optimize.Verdict;

/** Runs Adam or plain gradient descent, at one gradient a step and one draw of a random measure. */
final class FixedRateFit {
  private static final double ADAM_RATE = 0.05;

  private final Problem problem;
  private final ProblemCost cost;
  private final Course course;
  private final RandomGenerator random;
  private final boolean stochastic;
  private final boolean plain;

  FixedRateFit(Problem problem, ProblemCost cost, Course course, RandomGenerator random) {
    this.problem = problem;
    this.cost = cost;
    this.course = course;
    this.random = random;
    stochastic = problem.isRandom();
    plain = problem.optimizer().method() == Method.GRADIENT_DESCENT;
  }

  static boolean suits(OptimizerOptions options) {
    return options.method() == Method.ADAM
        || (options.method() == Method.GRADIENT_DESCENT && options.learningRate() != null);
  }

  /** Descends from the course's point, which has been evaluated. */
  Verdict run(Space space) {
    Double given = problem.optimizer().learningRate();
    double rate = given == null ? ADAM_RATE : given;
    Descent descent =
        plain ? Descent.plain(cost, space, rate) : Descent.adam(cost, space, rate, stochastic);
    course.note(problem.optimizer().method().label());
    Point best = new Point(course.current.coordinates);
    best.set(course.current);
    draw();
    if (!descent.begin(best.coordinates)) {
      return Verdict.BLOCKED;
    }
    try {
      Verdict verdict = descend(descent, best);
      if (!verdict.converged()) {
        fallBackOn(best);
      }
      return verdict;
    } catch (Interruption interruption) {
      // The last of a given number of plain steps is the answer that was asked for.
      if (!plain || interruption.ending() != StartOutcome.Ending.STEP_LIMIT) {
        fallBackOn(best);
      } else if (course.current.loss - best.loss > 1e-3 * cost.magnitude(best.loss)) {
        course.warn(
            "The loss was lower at an earlier step (%.6g). Try a smaller learningRate."
                .formatted(best.loss));
      }
      throw interruption;
    }
  }

  private Verdict descend(Descent descent, Point best) {
    double tolerance = stochastic ? 0 : problem.optimizer().toleranceOrDefault();
    while (true) {
      course.claimStep();
      if (!stochastic) {
        cost.limitSteps(cost.fairStepLimit());
      }
      draw();
      Verdict verdict = descent.step(tolerance);
      if (verdict != Verdict.MOVED && tolerance > 0) {
        return verdict;
      }
      course.current.set(descent, stochastic ? Double.NaN : descent.value(), cost);
      if (course.current.loss < best.loss) {
        best.set(course.current);
      }
      course.reportStep();
    }
  }

  private void draw() {
    if (stochastic) {
      cost.observe(e -> problem.experiments().get(e).target().draw(random));
    }
  }

  private void fallBackOn(Point best) {
    if (best.loss < course.current.loss) {
      course.current.set(best);
    }
  }
}
