package org.costate.imports.sbml;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Translator;

/** Imports a model and solves it. */
final class Solved {
  private Solved() {}

  static Request request(Sbml sbml) {
    return SbmlImport.read(sbml.bytes(), Limits.DEFAULT);
  }

  /** The value of one of our formulas at a time. */
  static double at(double time, Sbml sbml, String formula) {
    double[] times = {time};
    Problem problem =
        Translator.simulation(request(sbml).withTimes(times), Limits.DEFAULT).problem();
    var objective = problem.objective(() -> {});
    objective.setTolerance(1e-10);
    return objective.predict(0, new double[0], times, List.of(Formula.parse(formula)), false)
        .values()[0][0];
  }
}
