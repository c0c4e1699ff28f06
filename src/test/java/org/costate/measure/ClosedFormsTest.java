package org.costate.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Losses under densities whose values and gradients are known exactly. */
@ParameterizedClass
@ValueSource(strings = {"adjoint", "forward"})
class ClosedFormsTest {
  private static final String RAMP =
      "'model': {'equations': {'x': 'a'}}, 'parameters': {'a': {'guess': 2}}, 'initial': {'x': 0},"
          + " 't0': 0,";
  private static final String ZERO_CURVE =
      "'measure': {'type': 'continuous', 'from': 0, 'to': 1},"
          + " 'measurements': {'functions': {'x': '0'}}";

  @Parameter String gradient = "";

  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4, 1e-6, 1e-8, 1e-10, 1e-13})
  void aNarrowDensityTendsToTheAtom(double sd) {
    // E(2t − 1)² and its slope 2·E((2t − 1)t), for t normal about 0.7.
    double[] expected = {0.16 + 4 * sd * sd, 0.56 + 4 * sd * sd};
    String rows = "'measurements': {'times': [0, 1], 'values': {'x': [1, 1]}}";
    String density = "'exp(-((t - 0.7)/%s)^2/2)'".formatted(sd);
    assertClose(
        RAMP + rows + ", 'measure': {'type': 'continuous', 'density': " + density + "}",
        expected,
        "parameters.a");
    assertClose(
        RAMP
            + "'measurements': {'times': [0.7, 1.7], 'values': {'x': [1, null]}},"
            + "'measure': {'type': 'uncertain', 'timeSd': %s}".formatted(sd),
        expected,
        "parameters.a");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-2, 1e-4})
  void theMarginalLikelihoodOfARampIsNormalWithBothVariances(double sd) {
    // The reading is 12 standard deviations of its time away, far out in the tail.
    double timeSd = 0.01;
    double variance = sd * sd + 4 * timeSd * timeSd;
    double residual = 2 * 3 - 5.76;
    double loss = Math.log(2 * Math.PI * variance) / 2 + residual * residual / (2 * variance);
    double slope =
        3 * residual / variance
            + 2 * timeSd * timeSd * (1 / variance - residual * residual / variance / variance);
    assertClose(
        RAMP
            + "'loss': {'type': 'gaussian', 'sd': %s},".formatted(sd)
            + "'measure': {'type': 'uncertain', 'timeSd': 0.01, 'marginal': true},"
            + "'measurements': {'times': [3], 'values': {'x': [5.76]}}",
        new double[] {loss, slope},
        "parameters.a");
  }

  @Test
  void thePartOfACellWhereACountIsImpossibleHasNoShare() {
    // The time is flat on ±½, and a count of 1 has the chance a·t·exp(−a·t) only after 0.
    double chance = (1 - 2 / Math.E) / 2;
    assertClose(
        RAMP
            + "'loss': {'type': 'poisson'},"
            + "'measure': {'type': 'uncertain', 'timeSd': 1e300, 'marginal': true},"
            + "'measurements': {'times': [0, 1], 'values': {'x': [1, null]}}",
        new double[] {-Math.log(chance), 0.5 - 1 / (4 * Math.E * chance)},
        "parameters.a");
  }

  @Test
  void aDoseThatMovesUnderADensityMovesTheEdgeOfTheIntegral() {
    // x = d after the dose at s, so the loss is d²(1 − s).
    assertClose(
        """
        'model': {'equations': {'x': '0'}, 'events': [{'at': 's', 'set': {'x': 'x + d'}}]},
        'parameters': {'s': {'guess': 0.3}, 'd': {'guess': 2}}, 'initial': {'x': 0}, 't0': 0,
        """
            + ZERO_CURVE,
        new double[] {2.8, -4, 2.8},
        "parameters.s",
        "parameters.d");
  }

  @Test
  void aResetAtAThresholdUnderADensityHasTheSawtoothsGradient() {
    // With a = 2.5: two teeth of mass 1/(3a) each, and a part of height a − 2.
    double a = 2.5;
    double teeth = 2 + Math.pow(a - 2, 3);
    assertClose(
        """
        'model': {'equations': {'x': 'a'}, 'events': [{'when': 'x > 1', 'set': {'x': '0'}}]},
        'parameters': {'a': {'guess': 2.5}}, 'initial': {'x': 0}, 't0': 0,
        """
            + ZERO_CURVE,
        new double[] {teeth / (3 * a), (a - 2) * (a - 2) / a - teeth / (3 * a * a)},
        "parameters.a");
  }

  @Test
  void aSwitchInsideAnObservableMovesTheEdgeOfTheIntegral() {
    // x jumps to 3 when y = a·t passes 1, so the loss is 9(1 − 1/a).
    assertClose(
        """
        'model': {'equations': {'y': 'a'}, 'observables': {'x': 'if(y > 1, 3, 0)'}},
        'parameters': {'a': {'guess': 2.5}}, 'initial': {'y': 0}, 't0': 0,
        """
            + ZERO_CURVE,
        new double[] {5.4, 1.44},
        "parameters.a");
  }

  @Test
  void anOnsetInsideADensityLeavesTheStateAtRestBeforeIt() {
    // The loss is t0 + ((2 − t0)³ − 1)/3.
    assertClose(
        "'model': {'equations': {'x': '1'}}, 'initial': {'x': 1}, 't0': {'guess': 0.4},"
            + ZERO_CURVE,
        new double[] {0.4 + (1.6 * 1.6 * 1.6 - 1) / 3, 1 - 1.6 * 1.6},
        "t0");
  }

  @Test
  void theKinkOfAnAbsoluteErrorInsideADensityIsFound() {
    // ∫|a·t − 0.6| dt = a/2 − 0.6 + 0.36/a.
    assertClose(
        RAMP
            + "'loss': {'type': 'laplace'}, 'measure': {'type': 'continuous', 'to': 1},"
            + "'measurements': {'functions': {'x': '0.6'}}",
        new double[] {Math.log(2) + 0.58, 0.41},
        "parameters.a");
  }

  @Test
  void aPulseInDataGivenAsAFunctionIsNotSteppedOver() {
    assertClose(
        RAMP
            + "'measure': {'type': 'continuous', 'to': 1},"
            + "'measurements': {'functions': {'x': '2*t + if(abs(t - 0.6) < 5e-7, 1000, 0)'}}",
        new double[] {1, -1.2e-3},
        "parameters.a");
  }

  @Test
  void eachColumnIsHeldOrBridgedOverItsOwnGaps() {
    String request =
        """
        'model': {'equations': {'x': '0', 'y': '0'}}, 'initial': {'x': {'guess': 0}, 'y': 0},
        't0': 0, 'measure': {'type': 'continuous', 'interpolation': '%s'},
        'measurements': {'times': [2, 0, 1], 'values': {'x': [6, 0, null], 'y': [null, 1, 1]}}
        """;
    assertClose(request.formatted("linear"), new double[] {12.5, -6}, "initial.x");
    assertClose(request.formatted("previous"), new double[] {1, 0}, "initial.x");
  }

  @Test
  void aHundredThousandNoisySamplesAreIntegratedExactly() {
    int intervals = 100_000;
    double[] times = IntStream.rangeClosed(0, intervals).mapToDouble(i -> i / 1e5).toArray();
    double[] noise = new SplittableRandom(1).doubles(intervals + 1, -1, 1).toArray();
    double[] expected = new double[2];
    for (int i = 0; i < intervals; i++) {
      double a = noise[i];
      double b = noise[i + 1];
      expected[0] += (a * a + a * b + b * b) / 3 / intervals;
      expected[1] -= ((2 * a + b) * times[i] + (a + 2 * b) * times[i + 1]) / 3 / intervals;
    }
    double[] values =
        IntStream.rangeClosed(0, intervals).mapToDouble(i -> 2 * times[i] + noise[i]).toArray();
    assertClose(
        RAMP
            + "'measure': {'type': 'continuous'}, 'measurements': {'times': %s, 'values': {'x': %s}}"
                .formatted(Arrays.toString(times), Arrays.toString(values)),
        expected,
        "parameters.a");
  }

  private void assertClose(String fields, double[] expected, String... unknowns) {
    double[] found =
        Posed.lossAndSlopes(
            "{" + fields + ", 'solver': {'gradient': '" + gradient + "'}}", unknowns);
    for (int i = 0; i < expected.length; i++) {
      assertThat(found[i])
          .as(i == 0 ? "loss" : unknowns[i - 1])
          .isCloseTo(expected[i], within(1e-7 * Math.abs(expected[i]) + 1e-12));
    }
  }
}
