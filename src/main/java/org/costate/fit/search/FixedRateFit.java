package org.costate.fit.search;

import java.util.random.RandomGenerator;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.optimize.Descent;
import org.costate.optimize.Space;
import org.costate.optimize.Verdict;

/** Runs Adam or plain gradient descent, at one gradient a step and one draw of a random measure. */
final class FixedRateFit {
  /** Adam's step as a share of each unknown's size, when the request gives none. */
  private static final double ADAM_RATE = 0.05;

  /** An earlier loss that was lower by this share shows that the rate overshoots. */
  private static final double CLEARLY_LOWER = 1e-3;

  private final Problem problem;
  private final ProblemCost cost;
  private final StartProgress progress;
  private final RandomGenerator random;
  private final boolean stochastic;
  private final boolean plain;

  FixedRateFit(StartContext start) {
    problem = start.problem();
    cost = start.cost();
    progress = start.progress();
    random = start.random();
    stochastic = cost.isRandom();
    plain = problem.optimizer().method() == Method.GRADIENT_DESCENT;
  }

  static boolean suits(OptimizerOptions options) {
    return options.method() == Method.ADAM
        || (options.method() == Method.GRADIENT_DESCENT && options.learningRate() != null);
  }

  /** Descends from the current point, which has been evaluated. */
  Verdict run(Space space) {
    Double given = problem.optimizer().learningRate();
    double rate = given == null ? ADAM_RATE : given;
    Descent descent =
        plain ? Descent.plain(cost, space, rate) : Descent.adam(cost, space, rate, stochastic);
    progress.note(problem.optimizer().method().label());
    Iterate best = progress.current.copy();
    draw();
    if (!descent.begin(best.coordinates())) {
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
      } else if (best.isBelow(progress.current, CLEARLY_LOWER, cost)) {
        progress.warn(
            "The loss was lower at an earlier step (%.6g). Try a smaller learningRate."
                .formatted(best.loss()));
      }
      throw interruption;
    }
  }

  private Verdict descend(Descent descent, Iterate best) {
    double tolerance = stochastic ? 0 : problem.optimizer().toleranceOrDefault();
    while (true) {
      progress.claimStep();
      if (!stochastic) {
        cost.limitSteps(cost.fairStepLimit());
      }
      draw();
      Verdict verdict = descent.step(tolerance);
      if (verdict != Verdict.MOVED && tolerance > 0) {
        return verdict;
      }
      if (stochastic) {
        progress.current.moveUnevaluated(descent);
      } else {
        progress.current.moveTo(descent, cost);
      }
      if (progress.current.isBelow(best, 0, cost)) {
        best.moveTo(progress.current);
      }
      progress.reportStep();
    }
  }

  private void draw() {
    if (stochastic) {
      cost.observe(e -> problem.experiments().get(e).target().draw(random));
    }
  }

  private void fallBackOn(Iterate best) {
    if (best.isBelow(progress.current, 0, cost)) {
      progress.current.moveTo(best);
    }
  }
}
