package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.request.InvalidRequest;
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
    return at(time, request(sbml), formula);
  }

  static double at(double time, Request request, String formula) {
    double[] times = {time};
    Problem problem = Translator.simulation(request.withTimes(times), Limits.DEFAULT).problem();
    var objective = problem.objective(() -> {});
    objective.setTolerance(1e-10);
    return objective.predict(0, new double[0], times, List.of(Formula.parse(formula)), false)
        .values()[0][0];
  }

  static void holds(Sbml sbml, double time, String formula, double expected) {
    assertThat(at(time, sbml, formula)).as(formula).isCloseTo(expected, within(1e-7));
  }

  static void refuses(Sbml sbml, String... words) {
    refuses(sbml.bytes(), words);
  }

  static void refuses(byte[] upload, String... words) {
    assertThatThrownBy(() -> SbmlImport.read(upload, Limits.DEFAULT))
        .isInstanceOf(InvalidRequest.class)
        .hasMessageContainingAll(words);
  }
}
