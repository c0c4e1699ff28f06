package org.costate.fit.uncertainty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.assertj.core.data.Percentage;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.Trajectory;
import org.costate.fit.Uncertainty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The expected values are NIST's for BoxBOD, closed forms, and those of R's nls, lm and glm. */
class UncertaintyTest {
  static final String BOX_MODEL =
      "'model': {'equations': {'y': 'b2*(b1 - y)'}}, 'initial': {'y': 0},"
          + " 'parameters': {'b1': {'guess': 100}, 'b2': {'guess': 0.75}}, ";
  static final String BOX_ROWS =
      "'times': [1, 2, 3, 5, 7, 10], 'values': {'y': [109, 149, 149, 191, 213, 224]}";
  static final String BOX = BOX_MODEL + "'measurements': {" + BOX_ROWS + "}";
  static final String LINE =
      "'model': {'equations': {'y': 'b'}}, 'initial': {'y': {'guess': 1}}, 'parameters': {'b': %s},"
          + " 'measurements': {'times': [0, 1, 2], 'values': {'y': [1, 3.2, 5]}}";
  static final String KNOWN_NOISE = ", 'loss': {'type': 'gaussian', 'sd': 1}";
  static final Percentage CLOSE = withinPercentage(0.01);

  @ParameterizedTest
  @ValueSource(strings = {"", ", 'measure': {'normalize': false}", ", 'loss': {'sd': 30}"})
  void theSquaredLossTakesItsNoiseFromTheResidualsHoweverItIsScaled(String scaling) {
    Fitted fit = Fitted.of(BOX + scaling);
    Uncertainty found = fit.uncertainty();
    assertThat(fit.error("parameters.b1")).isCloseTo(12.354515176, CLOSE);
    assertThat(fit.error("parameters.b2")).isCloseTo(0.10455993237, CLOSE);
    assertThat(found.intervals().get("parameters.b1").upper())
        .isCloseTo(213.80940889 + 2.776445105 * 12.354515176, CLOSE);
    assertThat(found.correlations().matrix()[0][1]).isCloseTo(-0.7298455575, CLOSE);
    assertThat(found.degreesOfFreedom()).isEqualTo(4);
    assertThat(found.aic()).isCloseTo(54.65504016, CLOSE);
    assertThat(found.bic()).isCloseTo(54.03031857, CLOSE);
    assertThat(found.residuals().get(0).values()[0]).isCloseTo(18.889136742, CLOSE);
    assertThat(found.goodnessOfFit().get("y").rmse()).isCloseTo(Math.sqrt(1168.0088766 / 6), CLOSE);
    assertThat(found.noUncertaintyReason()).isNull();
    assertThat(fit.result().warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"3", "'0*y + 3'"})
  void weightsAndStandardDeviationsAreRelativeUnderTheSquaredLoss(String inGaps) {
    Fitted fit =
        Fitted.of(
            BOX_MODEL
                + ("'loss': {'sd': " + inGaps + "}, 'measurements': {" + BOX_ROWS)
                + ", 'weights': [1, 2, 1, 4, 1, 0.5], 'sd': {'y': [1, 1, 2, 2, null, null]}}");
    assertThat(fit.error("parameters.b1")).isCloseTo(9.36852286492, CLOSE);
    assertThat(fit.uncertainty().aic()).isCloseTo(52.22035316, CLOSE);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aLikelihoodGivesItsOwnNoise(boolean normalize) {
    Fitted fit =
        Fitted.of(
            "'model': {'equations': {'n': 'r*n'}}, 'initial': {'n': {'guess': 1, 'scale': 'log'}},"
                + " 'parameters': {'r': {'guess': 0.1}}, 'loss': {'type': 'poisson'},"
                + (" 'measure': {'normalize': " + normalize + "}, 'measurements':")
                + " {'times': [1, 2, 3, 5, 7, 10], 'values': {'n': [3, 5, 4, 12, 19, 52]}}");
    assertThat(fit.error("parameters.r")).isCloseTo(0.03647621835, CLOSE);
    assertThat(fit.uncertainty().intervals().get("initial.n").lower())
        .isCloseTo(Math.exp(0.7767755149 - 1.959963985 * 0.30136471491), CLOSE);
    assertThat(fit.uncertainty().aic()).isCloseTo(29.59420691, CLOSE);
    assertThat(fit.uncertainty().bic()).isCloseTo(29.17772585, CLOSE);
  }

  @Test
  void aFittedNoiseLevelHasAnErrorToo() {
    Fitted fit =
        Fitted.of(
            BOX.replace("'parameters': {", "'parameters': {'s': {'guess': 5, 'min': 0.01}, ")
                + ", 'loss': {'type': 'gaussian', 'sd': 's'}");
    assertThat(fit.error("parameters.s")).isCloseTo(Math.sqrt(1168.0088766 / 6 / 12), CLOSE);
    assertThat(fit.uncertainty().aic()).isCloseTo(54.65504016, CLOSE);
  }

  @Test
  void aPriorAddsItsInformation() {
    String slope = "{'guess': 1, 'prior': {'type': 'normal', 'mean': 1, 'sd': 0.5}}";
    assertThat(Fitted.of(LINE.formatted(slope) + KNOWN_NOISE).error("parameters.b"))
        .isCloseTo(1 / Math.sqrt(2 + 4), CLOSE);
    assertThat(Fitted.of(LINE.formatted(slope)).warnings()).contains("gaussian");
  }

  @Test
  void sharedAndOwnUnknownsHaveTheErrorsOfOneJointRegression() {
    String subject =
        "{'name': '%s', 'initial': {'x': {'guess': 1}}, 'measurements': {'times': %s, 'values': {'x': %s}}}";
    Fitted fit =
        Fitted.of(
            "'model': {'equations': {'x': 'b'}}, 'parameters': {'b': {'guess': 1}}, 'experiments': "
                + List.of(
                    subject.formatted("a", "[0, 1, 2]", "[1, 3.2, 4.9]"),
                    subject.formatted("b", "[0, 1, 3]", "[2.1, 3.8, 8.3]"),
                    subject.formatted("c", "[1, 2, 4]", "[0.5, 2.9, 6.4]")));
    assertThat(fit.error("parameters.b")).isCloseTo(0.07434838035, CLOSE);
    assertThat(fit.error("experiments.c.initial.x")).isCloseTo(0.22578199364, CLOSE);
    assertThat(fit.uncertainty().correlations().matrix()[2])
        .containsExactly(new double[] {-0.5656854249, 0.2587986557, 1, 0.4346442944}, within(1e-6));
    assertThat(fit.curvesAt(5).panels().get("b").band().get("x").upper().get(0))
        .isCloseTo(12.87058676, CLOSE);
  }

  @Test
  void theBandIsThatOfARegressionWithinTheDataAndPastThem() {
    Fitted fit = Fitted.of(BOX.replace("b2*(b1 - y)", "b2").replace("{'y': 0}", "{'y': 'b1'}"));
    Trajectory.Band band = fit.curvesAt(4, 20).band().get("y");
    assertThat(band.lower().get(0)).isCloseTo(146.1032480, CLOSE);
    assertThat(band.upper().get(1)).isCloseTo(452.1156787, CLOSE);
    assertThat(fit.uncertainty().goodnessOfFit().get("y").rSquared()).isCloseTo(0.899804724, CLOSE);
  }

  @Test
  void unknownsThatTradeOffAreNamedAndTheOthersKeepTheirErrors() {
    Fitted fit =
        Fitted.of(
            "'model': {'equations': {'y': 'p*q*(b1 - y)', 'z': 'p + idle'}}, 'initial': {'y': 0, 'z': 0},"
                + " 'parameters': {'b1': {'guess': 100}, 'p': {'guess': 1000}, 'q': {'guess': 0.001},"
                + (" 'idle': {'guess': 1}}, 'measurements': {" + BOX_ROWS + "}"));
    assertThat(fit.uncertainty().unidentifiable())
        .containsExactly("parameters.p", "parameters.q", "parameters.idle");
    assertThat(fit.error("parameters.b1")).isCloseTo(12.354515176, CLOSE);
    assertThat(fit.error("parameters.p")).isNaN();
    assertThat(fit.uncertainty().aic()).isCloseTo(54.65504016, CLOSE);
    assertThat(fit.warnings())
        .contains("cannot tell parameters.p and parameters.q apart", "depends on parameters.idle");
    Trajectory curves = fit.curvesAt(3);
    assertThat(curves.band().get("y").lower()).doesNotContainNull();
    assertThat(curves.band().get("z").lower()).containsOnlyNulls();
  }

  @Test
  void aSharedUnknownCanTradeOffWithEveryExperimentsOwn() {
    String subject =
        "{'name': '%s', 'parameters': {'c': {'guess': 2}}, 'measurements': {'times': [1, 2, 3], 'values': {'x': %s}}}";
    Fitted fit =
        Fitted.of(
            "'model': {'equations': {'x': 'b*c'}}, 'parameters': {'b': {'guess': 1}},"
                + " 'initial': {'x': {'guess': 1}}, 'experiments': "
                + List.of(
                    subject.formatted("a", "[1, 3.2, 4.9]"),
                    subject.formatted("b", "[2, 5.1, 8.3]")));
    assertThat(fit.uncertainty().unidentifiable())
        .containsExactlyInAnyOrder(
            "parameters.b", "experiments.a.parameters.c", "experiments.b.parameters.c");
    assertThat(fit.error("initial.x")).isPositive();
  }

  @Test
  void aRateTooFastToSeeGetsNoHugeError() {
    Fitted fit =
        Fitted.of(
            BOX_MODEL.replace("0.75", "20")
                + "'measurements': {'times': [1, 2, 3, 4], 'values': {'y': [101, 99, 100.5, 99.5]}}");
    assertThat(fit.uncertainty().unidentifiable()).containsExactly("parameters.b2");
    assertThat(fit.warnings()).contains("parameters.b2");
  }

  @Test
  void anEstimateOnItsBoundIsWarnedOfAndItsIntervalEndsThere() {
    Fitted fit = Fitted.of(LINE.formatted("{'guess': 1, 'max': 1.5}") + KNOWN_NOISE);
    assertThat(fit.warnings()).contains("parameters.b is on its upper bound");
    assertThat(fit.uncertainty().intervals().get("parameters.b").upper()).isEqualTo(1.5);
    assertThat(Fitted.of(LINE.formatted("{'guess': 1, 'min': 0, 'max': 2.01}")).warnings())
        .doesNotContain("bound");
  }

  @Test
  void anUnknownWhoseBoundsMeetCountsAsKnown() {
    Fitted fit = Fitted.of(LINE.formatted("{'guess': 2, 'min': 2, 'max': 2}") + KNOWN_NOISE);
    assertThat(fit.error("initial.y")).isCloseTo(Math.sqrt(1 / 3.0), CLOSE);
    assertThat(fit.uncertainty().unidentifiable()).isEmpty();
  }

  @Test
  void uncertainTimesWidenTheErrorsAsTheirLikelihoodSays() {
    // On a line of slope 2, a time spread of 0.05 adds 0.1 to a noise of 0.1, in quadrature.
    Fitted fit =
        Fitted.of(
            "'model': {'equations': {'y': '2'}}, 'initial': {'y': {'guess': 1}},"
                + " 'loss': {'type': 'gaussian', 'sd': 0.1},"
                + " 'measure': {'type': 'uncertain', 'timeSd': 0.05, 'marginal': true},"
                + " 'measurements': {'times': [1, 2, 3, 4], 'values': {'y': [3.1, 4.9, 7, 9.05]}}");
    assertThat(fit.error("initial.y")).isCloseTo(Math.sqrt(0.02 / 4), withinPercentage(0.1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'measure': {'type': 'continuous'} | continuous",
        "'measure': {'type': 'uncertain', 'timeSd': 0.1} | marginal",
        "'loss': {'expression': '(y - data(y))^2'} | expression",
        "'loss': {'type': 'huber', 'sd': 20} | laplace",
        "'optimizer': {'steps': 1} | did not converge"
      })
  void whereErrorsHaveNoMeaningTheReasonIsGivenWithTheResiduals(String field, String reason) {
    Fitted fit = Fitted.of(BOX + ", " + field);
    assertThat(fit.uncertainty().standardErrors()).isNull();
    assertThat(fit.uncertainty().noUncertaintyReason()).contains(reason);
    assertThat(fit.uncertainty().goodnessOfFit().get("y").count()).isEqualTo(6);
  }

  @Test
  void asManyUnknownsAsObservationsLeaveNoNoiseLevel() {
    Fitted fit = Fitted.of(LINE.formatted("{'guess': 1}").replace("3.2", "null"));
    assertThat(fit.uncertainty().noUncertaintyReason()).contains("2 observations");
  }

  @Test
  void aStoppedAnalysisSaysSo() {
    Problem problem = Fitted.problem("{'t0': 0, " + BOX + "}");
    StartOutcome outcome = Fit.runStart(problem, 0, Checkpoint.fresh(0), step -> {}, () -> false);
    assertThat(
            UncertaintyAnalysis.of(problem, outcome, () -> true)
                .report(List.of(), List.of())
                .noUncertaintyReason())
        .contains("stopped");
  }
}
