package org.costate.fit.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Fitted;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleAtEventTest {
  /** Doses of 8 that halve in each unit of time: x jumps from 4 to 12 at 1, and 6 to 14 at 2. */
  private static final String BOLUS =
      """
      'model': {'equations': {'x': '-k*x', 'absorbed': 'x', 'store': 0},
                'definitions': {'twice': '2*x'}, 'observables': {'conc': 'twice/4', 'all': 'x + store'},
                'events': [{'at': 0, 'every': 1, 'set': {'x': 'x + 8', 'store': 'store - 8'}}]},
      'parameters': {'k': {'min': 0.6931471805599453, 'max': 0.6931471805599453}},
      'initial': {'x': 0, 'absorbed': 0, 'store': 0.1},
      """;

  private static String measuring(String name, String more) {
    return "'measurements': {'times': [2, 0.5, 1, 3], 'values': {'%s': [6.1, 5, 3.9, null]}%s}"
        .formatted(name, more);
  }

  private static List<Finding> found(Fitted fit) {
    return fit.result().findings().stream()
        .filter(finding -> finding.code().equals("sample-at-event"))
        .toList();
  }

  private static Finding only(String json) {
    List<Finding> findings = found(Fitted.of(json));
    assertThat(findings).hasSize(1);
    return findings.get(0);
  }

  @Test
  void theDetailGivesBothSidesAndTheRemedy() {
    Finding finding = only(BOLUS + measuring("x", ""));

    assertThat(finding.names()).containsExactly("x");
    assertThat(finding.detail())
        .contains(
            "2 samples lie",
            "time 1, the fitted x is 4 before and 12 after, and the sample is 3.9",
            "nearer the value before in 2 of 2",
            "\"beforeEvents\": true");
  }

  @Test
  void aJumpShowsThroughDefinitions() {
    assertThat(only(BOLUS + measuring("conc", "")).detail())
        .contains("conc is 2 before and 6 after", "nearer the value before in 1 of 2");
  }

  @Test
  void aJumpShowsInWhatAnExpressionReads() {
    Finding finding =
        only(BOLUS + measuring("signal", "") + ", 'loss': {'expression': '(x - data(signal))^2'}");

    assertThat(finding.detail()).contains("2 samples lie", "x is 4 before and 12 after.");
  }

  @Test
  void onlyTheExperimentsThatDoNotSayAreCounted() {
    String json =
        BOLUS
            + "'experiments': [{'name': 'said', %s}, {'name': 'silent', %s}]"
                .formatted(measuring("x", ", 'beforeEvents': false"), measuring("x", ""));

    assertThat(only(json).detail()).contains("2 samples lie", "of experiment \"silent\"");
  }

  @Test
  void aFitThatDidNotConvergeIsToldToo() {
    Fitted fit =
        Fitted.of(
            BOLUS.replaceFirst("\\{'min'.*?}", "{'guess': 0.01}")
                + measuring("x", "")
                + ", 'optimizer': {'steps': 1}");

    assertThat(fit.result().converged()).isFalse();
    assertThat(found(fit)).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'measurements': {'times': [1, 2], 'values': {'absorbed': [5, 14]}}",
        "'measurements': {'times': [1, 2], 'values': {'all': [-4, -10]}}",
        "'measurements': {'times': [0.999999, 1.000001], 'values': {'x': [4, 12]}}",
        "'measurements': {'times': [1, 1.5], 'values': {'x': [4, 8], 'absorbed': [5, 9]}, 'weights': [0, 1]}",
        "'measurements': {'times': [1, 2], 'values': {'x': [4, 6]}, 'beforeEvents': true}",
        "'measurements': {'times': [1, 2], 'values': {'x': [4, 6]}, 'beforeEvents': false}",
        "'measurements': {'times': [1, 2], 'values': {'x': [4, 6]}}, 'petab': {}",
        "'measurements': {'times': [1, 2], 'values': {'x': [4, 6]}}, 'measure': {'type': 'continuous'}"
      })
  void thereIsNoFindingWithoutAJumpOrWithAStatedSide(String rest) {
    assertThat(found(Fitted.of(BOLUS + rest))).isEmpty();
  }

  private static String observing(String formula) {
    return """
        'model': {'observables': {'y': '%s'},
                  'inputs': {'u': {'times': [0, 0.3], 'values': [1, 5], 'interpolation': 'previous'}}},
        'parameters': {'a': {'min': 2, 'max': 2}},
        'measurements': {'times': [0, 0.2, 0.3], 'values': {'y': [2, 2, 2]}}"""
        .formatted(formula);
  }

  @Test
  void aStepInAnInputIsAnEvent() {
    assertThat(only(observing("a*u")).detail())
        .contains("1 sample lies", "time 0.3, the fitted y is 2 before and 10 after", "true");
  }

  @ParameterizedTest
  @ValueSource(strings = {"if(t < 3*0.1, a, 2*a)", "a*(1 + floor(t/0.3))", "a + a*(t > 0.3)"})
  void aFormulaThatStepsHasItsOwnRemedy(String formula) {
    assertThat(only(observing(formula)).detail())
        .contains("1 sample lies", "the formula of y steps", "2 before and 4 after", "< to <=");
  }

  @ParameterizedTest
  @ValueSource(strings = {"if(t < 0.3, 0, a*(t - 0.3))", "if(t < 0.3, 0, a*sqrt(t - 0.3))"})
  void aCornerIsNoStep(String formula) {
    assertThat(found(Fitted.of(observing(formula)))).isEmpty();
  }
}
