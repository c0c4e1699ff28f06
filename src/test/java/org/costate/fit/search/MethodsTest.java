package org.costate.fit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.Fits;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MethodsTest {
  private static final String INFLUENZA = Fits.request("core/fit-influenza");

  /** The state stays at its unknown initial value, so every loss has a closed form. */
  private static final String LEVEL =
      """
      {'model': {'equations': {'x': '0'}}, 'initial': {'x': {'guess': 1}}, 't0': 0,
       'measurements': {'times': [1, 2, 3], 'values': {'x': [2, 3, 10]}}}""";

  private static void assertConverged(StartOutcome outcome, double... expected) {
    assertThat(outcome.ending()).as(outcome.stopReason()).isEqualTo(Ending.CONVERGED);
    for (int i = 0; i < expected.length; i++) {
      assertThat(outcome.point()[i]).isCloseTo(expected[i], withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"lbfgs", "gauss-newton", "adam", "gradient-descent"})
  void everyMethodFindsScipysInfluenzaRatesAndNamesItself(String method) {
    StartOutcome outcome = Fits.run(INFLUENZA, "{'optimizer': {'method': '" + method + "'}}");
    assertConverged(outcome, 1.6692258, 0.4434502);
    assertThat(outcome.methods()).containsExactly(method);
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "lbfgs", "gauss-newton"})
  void guessesOfZeroFindTheirOwnSizes(String method) {
    StartOutcome outcome =
        Fits.run(
            """
            {'model': {'equations': {'x': 'a - 1e9*b*t'}}, 'initial': {'x': 0}, 't0': 0,
             'parameters': {'a': {'guess': 0}, 'b': {'guess': 0}},
             'measurements': {'times': [1e-7, 2e-7, 3e-7], 'values': {'x': [4, 6, 6]}}}""",
            "{'optimizer': {'method': '" + method + "'}}");
    assertConverged(outcome, 5e7, 2e5);
  }

  @Test
  void plainDescentStepsOnEachUnknownsOwnScale() {
    StartOutcome outcome =
        Fits.run(
            LEVEL,
            """
            {'initial': {'x': {'guess': 2, 'scale': 'log10'}},
             'optimizer': {'method': 'gradient-descent', 'learningRate': 0.01, 'steps': 1}}""");
    double slope = 2 * (2 - 5) * 2 * Math.log(10);
    assertThat(outcome.point()[0]).isCloseTo(2 * Math.pow(10, -0.01 * slope), within(1e-12));
    assertThat(outcome.ending()).isEqualTo(Ending.STEP_LIMIT);
  }

  @Test
  void aRateThatIsTooLargeGivesTheLastStepAndAWarning() {
    StartOutcome outcome =
        Fits.run(
            LEVEL,
            "{'optimizer': {'method': 'gradient-descent', 'learningRate': 1.5, 'steps': 2}}");
    assertThat(outcome.point()[0]).isCloseTo(-11, within(1e-12));
    assertThat(outcome.warnings()).singleElement().asString().contains("smaller learningRate");
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "lbfgs", "gauss-newton", "adam", "gradient-descent"})
  void aToleranceOfZeroRunsAndReportsEveryStep(String method) {
    Problem problem =
        Fits.problem(
            LEVEL, "{'optimizer': {'method': '" + method + "', 'steps': 300, 'tolerance': 0}}");
    List<Integer> steps = new ArrayList<>();
    StartOutcome outcome =
        Fit.runStart(problem, 0, Checkpoint.fresh(0), p -> steps.add(p.step()), () -> false);
    assertThat(steps).hasSize(301).isSorted().doesNotHaveDuplicates().startsWith(0);
    assertThat(outcome.ending()).isEqualTo(Ending.STEP_LIMIT);
    assertThat(outcome.point()[0]).isCloseTo(5, within(1e-3));
  }

  @Test
  void aPlainStepCostsOneGradient() {
    StartOutcome outcome =
        Fits.run(
            INFLUENZA,
            """
            {'optimizer': {'method': 'gradient-descent', 'learningRate': 1e-7, 'steps': 500},
             'measure': {'random': {'width': 0.3}}}""");
    assertThat(outcome.evaluations().gradients()).isBetween(500L, 503L);
  }

  @Test
  void aLossWithoutCurvatureStillConvergesTightly() {
    StartOutcome outcome =
        Fits.run(
            Fits.request("core/fit-nist-misra1a-start-1"),
            "{'loss': {'expression': '(y - data(y))^2'}}");
    assertConverged(outcome, 238.94212918, 0.00055015643181);
    assertThat(outcome.evaluations().linearizations()).isZero();
  }

  @Test
  void autoStaysWithBfgsUnderAMarginalMeasure() {
    StartOutcome outcome =
        Fits.run(LEVEL, "{'measure': {'type': 'uncertain', 'timeSd': 0.2, 'marginal': true}}");
    assertConverged(outcome, 5);
    assertThat(outcome.evaluations().linearizations()).isZero();
  }

  @Test
  void theLaplaceLossEndsOnTheMedian() {
    assertConverged(Fits.run(LEVEL, "{'loss': {'type': 'laplace'}}"), 3);
  }

  @Test
  void aFittedNoiseLevelIsTheRootMeanSquareResidual() {
    StartOutcome outcome =
        Fits.run(
            INFLUENZA,
            """
            {'parameters': {'beta': {'guess': 1}, 'gamma': {'guess': 0.2}, 'N': 763,
                            's': {'guess': 1, 'scale': 'log'}},
             'loss': {'type': 'gaussian', 'sd': 's'}}""");
    assertConverged(outcome, 1.6692258, 0.4434502, Math.sqrt(4121.941483 / 14));
  }

  @ParameterizedTest
  @ValueSource(strings = {"true", "false"})
  void aNormalPriorGivesThePosteriorModeHoweverTheLossIsNormalised(String normalize) {
    StartOutcome outcome =
        Fits.run(
            LEVEL,
            """
            {'initial': {'x': {'guess': 1, 'scale': 'log',
                               'prior': {'type': 'normal', 'mean': 1, 'sd': 0.5}}},
             'loss': {'type': 'gaussian'}, 'measure': {'normalize': %s}}"""
                .formatted(normalize));
    assertConverged(outcome, (15.0 + 4) / (3 + 4));
  }

  @Test
  void aStrongLaplacePriorHoldsItsUnknownAtItsCentre() {
    String prior = "{'type': 'laplace', 'mean': 4, 'sd': 0.1}";
    assertConverged(Fits.run(LEVEL, "{'initial': {'x': {'guess': 1, 'prior': " + prior + "}}}"), 4);
  }

  @Test
  void aLogNormalPriorAgreesWithItsDensityWrittenOut() {
    String start = "{'initial': {'x': {'guess': 1, 'prior': %s}}}";
    StartOutcome named =
        Fits.run(LEVEL, start.formatted("{'type': 'lognormal', 'mean': 0.2, 'sd': 0.3}"));
    StartOutcome written =
        Fits.run(
            LEVEL,
            start.formatted(
                "{'expression': '(log(value) - 0.2)^2/0.18 + log(value*0.3*sqrt(2*pi))'}"));
    double x = named.point()[0];
    assertThat(6 * (x - 5) + ((Math.log(x) - 0.2) / 0.09 + 1) / x).isCloseTo(0, within(1e-6));
    assertConverged(written, x);
    assertThat(Fits.loss(written)).isCloseTo(Fits.loss(named), within(1e-10));
  }

  @Test
  void anEstimateOnALogScaleEndsExactlyOnItsBound() {
    StartOutcome outcome =
        Fits.run(LEVEL, "{'initial': {'x': {'guess': 1, 'max': 3.3, 'scale': 'log10'}}}");
    assertConverged(outcome);
    assertThat(outcome.point()).containsExactly(3.3);
  }

  @Test
  void aThousandSubjectsTakeAboutAsManyStepsAsTen() {
    StartOutcome few = Fits.run(subjects(10));
    StartOutcome many = Fits.run(subjects(1000));
    assertConverged(many, 3, 0.2, 0.201, 0.202);
    assertThat(many.point()[1000]).isCloseTo(1.199, within(1e-7));
    assertThat(many.steps()).isLessThanOrEqualTo(2 * few.steps() + 5);
  }

  private static String subjects(int count) {
    StringJoiner experiments = new StringJoiner(", ");
    for (int i = 0; i < count; i++) {
      double k = 0.2 + (double) i / count;
      experiments.add(
          """
          {'name': 's%d', 'parameters': {'k': {'guess': 0.5, 'min': 0}},
           'measurements': {'times': [1, 2], 'values': {'x': [%s, %s]}}}"""
              .formatted(i, 3 * Math.exp(-k), 3 * Math.exp(-2 * k)));
    }
    return "{'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': {'guess': 1}}, 't0': 0,"
        + " 'experiments': ["
        + experiments
        + "]}";
  }
}
