package org.costate.request.translate;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.costate.request.Requests.decayWith;
import static org.costate.request.Requests.job;

import org.costate.fit.Evaluation;
import org.costate.fit.Fit;
import org.costate.fit.Problem;
import org.costate.ode.SolveFailure;
import org.costate.request.Limits;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExperimentsAndPriorsTest {
  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void aMeasuredSteadyStateWithAConservedTotalHasTheRightGradient(String way) {
    // The loss is A itself, which is b/(a + b).
    check(
        """
        'model': {'equations': {'A': 'b*B - a*A', 'B': 'a*A - b*B'}}, 'initial': {'A': 1, 'B': 0},
        'parameters': {'a': {'guess': 1}, 'b': {'guess': 1}}, 'loss': {'expression': 'A - data(A)'},
        'measurements': {'times': ['steady'], 'values': {'A': [0]}}""",
        way,
        0.5,
        -0.25,
        0.25);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void eachExperimentHasItsOwnStartEventsInputsAndUnknowns(String way) {
    // x = u·(t − t0)·k + doses: 1·2·k + 1 in the first, and 3·(2 − t0)·k + 1 + d in the second.
    check(
        """
        'model': {'equations': {'x': 'k*u'}, 'inputs': {'u': {'times': [0], 'values': [1]}},
          'events': [{'at': 1, 'set': {'x': 'x + 1'}}]},
        'initial': {'x': 0}, 'measurements': null, 'loss': {'expression': 'x - data(x)'}, 'experiments': [
          {'name': 'plain', 'measurements': {'times': [2], 'values': {'x': [0]}}},
          {'name': 'own', 't0': {'guess': 0.5}, 'parameters': {'d': {'guess': 4}},
           'inputs': {'u': {'times': [0], 'values': [3]}}, 'events': [{'at': 1.5, 'set': {'x': 'x + d'}}],
           'measurements': {'times': [2], 'values': {'x': [0]}}}]""",
        way,
        (3 + 9.5) / 2,
        (2 + 4.5) / 2,
        -3.0 / 2,
        1.0 / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void aSubjectSettlesUnderItsOwnParameterAndThenSetsOneStateAnew(String way) {
    // x settles at 1/k and stays there; y is set to 0 and then rises as x·(1 − exp(−t)).
    check(
        """
        'model': {'equations': {'x': '1 - k*x', 'y': 'x - y'}}, 'parameters': {}, 'initial': {'x': 0, 'y': 5},
        'measurements': null, 'loss': {'expression': 'y - data(y)'}, 'experiments': [
          {'name': 's', 'parameters': {'k': {'guess': 2}}, 'steadyState': {}, 'initial': {'y': 0},
           'measurements': {'times': [1], 'values': {'y': [0]}}}]""",
        way,
        (1 - exp(-1)) / 2,
        -(1 - exp(-1)) / 4);
  }

  @Test
  void eachPriorAddsItsNegativeLogDensity() {
    double root = log(Math.sqrt(2 * Math.PI));
    checkPrior("'type': 'normal', 'mean': 1, 'sd': 2", 0.5 + log(2) + root, 0.5);
    checkPrior("'type': 'laplace', 'mean': 1, 'sd': 2", 1 + log(4), 0.5);
    checkPrior(
        "'type': 'lognormal', 'mean': 0, 'sd': 1",
        log(3) * log(3) / 2 + log(3) + root,
        (log(3) + 1) / 3);
    checkPrior("'type': 'log-laplace', 'mean': 0, 'sd': 1", 2 * log(3) + log(2), 2.0 / 3);
    checkPrior("'expression': '2*value - log(value)'", 6 - log(3), 2 - 1.0 / 3);
  }

  @Test
  void aNormalPriorGivesThePrecisionWeightedMean() {
    Problem problem =
        job(
            decayWith(
                """
            'model': {'equations': {'x': 0}}, 'parameters': {}, 'loss': {'type': 'gaussian', 'sd': 1},
            'initial': {'x': {'guess': 1, 'prior': {'type': 'normal', 'mean': 0, 'sd': 1}}},
            'measurements': {'times': [1, 2], 'values': {'x': [2, 4]}}"""));

    assertThat(problem.flatten(Fit.run(problem, 1).estimates())[0]).isCloseTo(2, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'equations': {'x': 'if(x > 1, -3*k, k)'}}",
        "{'equations': {'x': '-k*x'}, 'events': [{'at': 0, 'every': 1e-300, 'set': {'x': 'x'}}]}",
        "{'equations': {'x': '-k*x'}, 'events': [{'at': -1e300, 'every': 1e-3, 'set': {'x': 'x/0'}}]}",
        "{'equations': {'x': '-k*x'}, 'events': [{'at': '0/0', 'set': {'x': 1}}]}",
        "{'equations': {'x': 'k*sin(1e12*t)*1e12'}}"
      })
  void aModelThatCannotBeSolvedFailsAndDoesNotHang(String model) {
    Limits limits = Limits.DEFAULT.with("solverSteps", 20_000);
    Problem problem =
        Translator.gradient(Requests.read(decayWith("'model': " + model)), limits).problem();

    assertThatThrownBy(() -> Evaluation.of(problem, false, Requests.watchdog()))
        .isInstanceOf(SolveFailure.class);
  }

  /** The data are met exactly at k = 3, and the two rows divide the prior. */
  private static void checkPrior(String prior, double value, double slope) {
    check(
        """
        'model': {'equations': {'x': 'k'}}, 'measurements': {'times': [1, 2], 'values': {'x': [5, 8]}},
        'parameters': {'k': {'guess': 3, 'scale': 'log', 'prior': {%s}}}"""
            .formatted(prior),
        "auto",
        value / 2,
        slope / 2);
  }

  private static void check(String fields, String way, double loss, double... gradient) {
    Problem problem = job(decayWith(fields + ", 'solver': {'gradient': '" + way + "'}"));
    Evaluation found = Evaluation.of(problem, false, () -> {});

    assertThat(found.loss()).isCloseTo(loss, within(1e-7));
    assertThat(problem.flatten(found.gradient())).containsExactly(gradient, within(1e-7));
  }
}
