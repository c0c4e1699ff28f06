package org.costate.fit;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.function.DoubleUnaryOperator;
import org.costate.measure.Posed;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class EvaluationTest {
  private static final String DECAY =
      "{'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 0.5}},"
          + " 'initial': {'x': {'guess': 2}}, 't0': 0, ";

  @Test
  void theTraceIsTheAdjointWithBothSidesOfEachJump() {
    JsonNode answer = traced(DECAY + "'measurements': {'times': [1, 3], 'values': {'x': [1, 0]}}}");
    double[] atoms = {1, 3};
    // Each atom has the weight ½, so its jump is the residual.
    double[] jumps = {2 * Math.exp(-0.5) - 1, 2 * Math.exp(-1.5)};
    JsonNode times = answer.at("/adjoint/times");
    int doubled = 0;
    for (int i = 0; i < times.size(); i++) {
      double t = times.get(i).asDouble();
      boolean after = i > 0 && times.get(i - 1).asDouble() == t;
      doubled += after ? 1 : 0;
      double byState = 0;
      double byRate = 0;
      for (int j = 0; j < atoms.length; j++) {
        if (t < atoms[j] || (t == atoms[j] && !after)) {
          byState += jumps[j] * Math.exp(-0.5 * (atoms[j] - t));
          byRate -= jumps[j] * (atoms[j] - t) * 2 * Math.exp(-0.5 * atoms[j]);
        }
      }
      assertThat(answer.at("/adjoint/states/x/" + i).asDouble()).isCloseTo(byState, within(1e-7));
      assertThat(answer.at("/adjoint/unknowns/parameters.k/" + i).asDouble())
          .isCloseTo(byRate, within(1e-7));
    }
    assertThat(doubled).isEqualTo(2);
    assertThat(times.size()).isGreaterThan(6);
    assertThat(answer.at("/adjoint/states/x/0").asDouble())
        .isCloseTo(answer.at("/gradient/initial/x").asDouble(), within(1e-7));
  }

  @Test
  void underADensityTheTraceIsSmoothAndEndsAtZero() {
    JsonNode answer =
        traced(
            DECAY
                + "'measure': {'type': 'continuous', 'to': 2},"
                + " 'measurements': {'functions': {'x': '0'}}}");
    DoubleUnaryOperator exact = t -> 2 * Math.exp(t / 2) * (Math.exp(-t) - Math.exp(-2));
    JsonNode times = answer.at("/adjoint/times");
    for (int i = 0; i < times.size(); i++) {
      assertThat(answer.at("/adjoint/states/x/" + i).asDouble())
          .isCloseTo(exact.applyAsDouble(times.get(i).asDouble()), within(1e-7));
    }
    assertThat(times.get(times.size() - 1).asDouble()).isEqualTo(2);
  }

  @Test
  void theTraceJumpsAtAnEventAndIsKeptByExperiment() {
    JsonNode answer =
        traced(
            """
            {'model': {'equations': {'x': '0'}}, 'initial': {'x': {'guess': 1}}, 't0': 0,
             'experiments': [{'name': 'tripled', 'events': [{'at': 1, 'set': {'x': '3*x'}}],
                              'measurements': {'times': [2], 'values': {'x': [0]}}}]}
            """);
    JsonNode trace = answer.at("/adjoint/experiments/tripled");
    int before = trace.get("times").valueStream().map(JsonNode::asDouble).toList().indexOf(1.0);
    assertThat(trace.at("/states/x/" + before).asDouble()).isCloseTo(18, within(1e-12));
    assertThat(trace.at("/states/x/" + (before + 1)).asDouble()).isCloseTo(6, within(1e-12));
    assertThat(trace.at("/times/" + (before + 1)).asDouble()).isEqualTo(1);
  }

  @Test
  void theLossHoldsThePriorAndTheMassButTheLikelihoodHoldsNeither() {
    Evaluation evaluation =
        Posed.evaluate(
            """
            {'model': {'equations': {'x': '0'}}, 't0': 0, 'loss': {'type': 'gaussian'},
             'initial': {'x': {'guess': 1, 'prior': {'type': 'normal', 'mean': 3, 'sd': 1}}},
             'measurements': {'times': [1, 2], 'values': {'x': [0, 1]}}}
            """);
    double constant = Math.log(2 * Math.PI) / 2;
    assertThat(requireNonNull(evaluation.negLogLikelihood()))
        .isCloseTo(0.5 + 2 * constant, within(1e-13));
    assertThat(evaluation.loss()).isCloseTo((2.5 + 3 * constant) / 2, within(1e-13));
    JsonNode answer = JsonMapper.shared().valueToTree(evaluation);
    assertThat(answer.at("/gradient/initial/x").asDouble()).isCloseTo(-0.5, within(1e-13));
    assertThat(answer.has("adjoint")).isFalse();
  }

  private static JsonNode traced(String request) {
    return JsonMapper.shared()
        .valueToTree(Evaluation.of(Posed.problem(request), true, Posed.NO_WATCHDOG));
  }
}
