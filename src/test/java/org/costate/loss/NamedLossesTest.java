package org.costate.loss;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.Evaluation;
import org.costate.fit.Problem;
import org.costate.gradient.Information;
import org.costate.measure.Posed;
import org.costate.ode.SolveFailure;
import org.costate.request.InvalidRequest;
import org.hipparchus.distribution.continuous.LaplaceDistribution;
import org.hipparchus.distribution.continuous.LogNormalDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.hipparchus.distribution.discrete.PascalDistribution;
import org.hipparchus.distribution.discrete.PoissonDistribution;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The state rests at its initial value here, so a loss is its pointwise error. */
class NamedLossesTest {
  @Test
  void likelihoodsAreTheNegativeLogDensitiesOfTheirDistributions() {
    assertError("'gaussian', 'sd': 's'", 0.7, -new NormalDistribution(2.5, 0.7).logDensity(4));
    assertError("'laplace', 'sd': 's'", 0.7, -new LaplaceDistribution(2.5, 0.7).logDensity(4));
    assertError(
        "'lognormal', 'sd': 's'",
        0.7,
        -new LogNormalDistribution(Math.log(2.5), 0.7).logDensity(4));
    assertError(
        "'log-laplace', 'sd': 's'",
        0.7,
        Math.log(4) - new LaplaceDistribution(Math.log(2.5), 0.7).logDensity(Math.log(4)));
    assertError("'poisson'", 1, -new PoissonDistribution(2.5).logProbability(4));
    for (int k : new int[] {1, 3, 9_999, 10_001}) {
      double expected = -new PascalDistribution(k, k / (k + 2.5)).logProbability(4);
      assertError("'negative-binomial', 'dispersion': 's'", k, expected);
    }
  }

  @Test
  void aHugeDispersionGivesThePoissonLikelihood() {
    double poisson = -new PoissonDistribution(2.5).logProbability(4);
    assertError("'negative-binomial', 'dispersion': 's'", 1e14, poisson);
  }

  @Test
  void huberIsQuadraticWithinDeltaAndLinearBeyond() {
    assertError("'huber', 'sd': 's'", 3, 0.125);
    assertError("'huber', 'sd': 's', 'delta': 2", 0.5, 4);
  }

  @ParameterizedTest
  @ValueSource(strings = {"'poisson'", "'negative-binomial', 'dispersion': 2"})
  void aCountOfZeroAtAMeanOfZeroCostsNothing(String type) {
    assertThat(Posed.lossAndSlopes(request(type, 0, 1, "0"), "initial.x"))
        .containsExactly(new double[] {0, 1}, within(1e-14));
  }

  @Test
  void aNegativeMeanNeverPays() {
    assertThat(Posed.evaluate(request("'poisson'", -0.5, 1, "0")).loss()).isPositive();
  }

  @ParameterizedTest
  @ValueSource(strings = {"squared", "gaussian", "lognormal", "laplace", "log-laplace", "huber"})
  void aNoiseLevelThatIsNotPositiveGivesNoNumber(String type) {
    for (double sd : new double[] {-0.5, 0}) {
      String request = request("'" + type + "', 'sd': 's*x'", 2.5, sd, "4");
      assertThatThrownBy(() -> Posed.evaluate(request)).isInstanceOf(SolveFailure.class);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "poisson, -1",
    "poisson, 2.5",
    "negative-binomial, -3",
    "lognormal, 0",
    "log-laplace, -2"
  })
  void impossibleDataAreRefusedByRow(String type, String value) {
    String request =
        """
        {'model': {'equations': {'x': '0'}}, 'initial': {'x': 1}, 't0': 0, 'loss': {'type': '%s'},
         'measurements': {'times': [3, 2, 1], 'values': {'x': [1, %s, %2$s]}, 'weights': [1, 0, 1]}}
        """
            .formatted(type, value);
    assertThatThrownBy(() -> Posed.problem(request))
        .isInstanceOfSatisfying(
            InvalidRequest.class,
            refusal ->
                assertThat(refusal.faults())
                    .singleElement()
                    .satisfies(
                        fault -> assertThat(fault.pointer()).isEqualTo("/measurements/values/x/2"),
                        fault -> assertThat(fault.detail()).contains("row 3", type)));
  }

  @Test
  void theCurvatureOfTheNormalLikelihoodIsItsFisherInformation() {
    String request = request("'gaussian', 'sd': 's'", 2.5, 0.5, "4");
    assertThat(information(request, "initial.x")).isCloseTo(4, within(1e-12));
    assertThat(information(request, "parameters.s")).isCloseTo(8, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"2.5, 3", "40, 1", "40, 10", "0.3, 1", "5, 200"})
  void theCurvatureInTheDispersionIsTheVarianceOfItsScore(double mean, int k) {
    PascalDistribution counts = new PascalDistribution(k, k / (k + mean));
    double variance = 0;
    double digammaRise = 0;
    for (int y = 0; y < 3000; y++) {
      double score = digammaRise - Math.log1p(mean / k) + (mean - y) / (mean + k);
      variance += Math.exp(counts.logProbability(y)) * score * score;
      digammaRise += 1.0 / (k + y);
    }
    String request = request("'negative-binomial', 'dispersion': 's'", mean, k, "4");
    assertThat(information(request, "parameters.s")).isCloseTo(variance, withinPercentage(1));
    assertThat(information(request, "initial.x"))
        .isCloseTo(1 / (mean + mean * mean / k), withinPercentage(1e-6));
  }

  @Test
  void eachNameHasItsOwnErrorAndAGapInTheSdsTakesTheLosses() {
    Evaluation evaluation =
        Posed.evaluate(
            """
            {'model': {'equations': {'x': '0', 'n': '0'}}, 'initial': {'x': 1, 'n': 2}, 't0': 0,
             'parameters': {'s': {'guess': 4}}, 'measure': {'normalize': false},
             'loss': {'sd': 's', 'byName': {'n': {'type': 'poisson'}}},
             'measurements': {'times': [1, 2], 'values': {'x': [2, 3], 'n': [0, null]},
                              'sd': {'x': [0.5, null]}}}
            """);
    assertThat(evaluation.loss()).isCloseTo(4 + 0.25 + 2, within(1e-13));
    assertThat(evaluation.negLogLikelihood()).isNull();
  }

  @Test
  void aGapDropsOnlyItsOwnSummandOfAnExpression() {
    Evaluation evaluation =
        Posed.evaluate(
            """
            {'model': {'equations': {'x': '0', 'y': '0'}}, 'initial': {'x': 1, 'y': 1}, 't0': 0,
             'loss': {'expression': '(x - data(x))^2 + (y - data(y))^2 + t'},
             'measurements': {'times': [1, 2], 'values': {'x': [3, 4], 'y': [null, 5]}}}
            """);
    assertThat(evaluation.loss()).isCloseTo((4 + 1 + 9 + 16 + 2) / 2.0, within(1e-13));
    assertThat(evaluation.warnings()).anyMatch(warning -> warning.contains("no value of y"));
  }

  private static void assertError(String type, double s, double expected) {
    assertThat(Posed.evaluate(request(type, 2.5, s, "4")).loss())
        .as(type)
        .isCloseTo(expected, within(1e-9));
  }

  private static double information(String request, String unknown) {
    Problem problem = Posed.problem(request);
    List<Information> shares = new ArrayList<>();
    problem.objective(Posed.NO_WATCHDOG).linearize(problem.guesses(), new double[2], shares);
    Information share = shares.get(0);
    double sum = 0;
    for (int column = 0; column < share.unknowns().length; column++) {
      if (problem.unknowns().get(share.unknowns()[column]).dottedName().equals(unknown)) {
        for (double[] row : share.root()) {
          sum += row[column] * row[column];
        }
      }
    }
    return sum;
  }

  private static String request(String type, double x, double s, String value) {
    return """
    {'model': {'equations': {'x': '0*s'}}, 'initial': {'x': {'guess': %s}}, 't0': 0,
     'parameters': {'s': {'guess': %s}}, 'loss': {'type': %s},
     'measurements': {'times': [1], 'values': {'x': [%s]}}}
    """
        .formatted(x, s, type, value);
  }
}
