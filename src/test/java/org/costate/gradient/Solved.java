package org.costate.gradient;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.measure.Posed;

/** A request's objective at its guesses. */
record Solved(Problem problem, Objective objective) {
  static Solved of(String json) {
    Problem problem = Posed.problem(json);
    return new Solved(problem, problem.objective(Posed.NO_WATCHDOG));
  }

  /** One formula's values at some times. */
  double[] at(String formula, double... times) {
    return objective.predict(0, problem.guesses(), times, List.of(Formula.parse(formula)), false)
        .values()[0];
  }

  double[] gradient() {
    double[] gradient = new double[problem.guesses().length];
    objective.gradient(problem.guesses(), gradient);
    return gradient;
  }
}
