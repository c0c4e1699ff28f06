package org.costate.fit.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import org.costate.fit.Evaluation;
import org.costate.fit.FitResult;
import org.costate.fit.Fitted;
import org.costate.fit.Profile;
import org.costate.fit.Trajectory;
import org.costate.fit.Uncertainty;
import org.costate.request.Fault;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;

class DetectionLimitsTest {
  private static final String LINE =
      """
      'model': {'equations': {'x': '-b'}}, 'initial': {'x': {'guess': 8}},
      'parameters': {'b': {'guess': 0.5}},
      'measurements': {'times': [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12],
        'values': {'x': [9.3, 7.6, 7.4, 5.5, 5.6, 3.7, 3.4, '<2', 2.3, '<2', '<2', '<2']}}""";

  private static Evaluation at(String fields) {
    return Evaluation.of(Requests.job(Requests.decayWith(fields)), false, () -> {});
  }

  private static String limits(String cells) {
    return "'measurements': {'times': [1, 2], 'values': {'x': [" + cells + "]}}";
  }

  /** The expected values are those of the Tobit likelihood and its Hessian, by mpmath. */
  @Test
  void withoutALossALineIsFittedAsTobitsRegression() {
    Fitted fit = Fitted.of(LINE);

    assertThat(fit.estimate())
        .containsExactly(new double[] {9.794447009, 0.925874752, 0.530698705}, within(1e-6));
    assertThat(fit.result().noise()).containsExactly(Map.entry("x", fit.estimate("noise.x")));
    assertThat(fit.uncertainty().negLogLikelihood()).isCloseTo(7.2768831, within(1e-7));
    assertThat(
            new double[] {fit.error("initial.x"), fit.error("parameters.b"), fit.error("noise.x")})
        .containsExactly(new double[] {0.386815296, 0.069679436, 0.134974376}, within(1e-6));
    assertThat(fit.problem().warnings())
        .singleElement()
        .asString()
        .contains("gaussian", "fitNoise");
    assertThat(fit.result().findings()).isEmpty();
    // Eight exact readings and two unknowns leave t(6) = 2.44691, times √(8/6).
    Trajectory.Band band = fit.curvesAt(15).band().get("x");
    assertThat((band.upper().get(0) - band.lower().get(0)) / 2)
        .isCloseTo(0.72507021 * 2.4469119 * Math.sqrt(8.0 / 6), within(1e-5));
  }

  @Test
  void aProfileEndsWhereTheCensoredLikelihoodHasFallenEnough() {
    Fitted fit = Fitted.of(LINE + ", 'uncertainty': {'profiles': ['parameters.b']}");
    Profile profile = fit.uncertainty().profiles().get("parameters.b");

    for (double end : new double[] {profile.lower(), profile.upper()}) {
      Fitted held = Fitted.of(LINE.replace("{'guess': 0.5}", "" + end));
      assertThat(2 * (held.uncertainty().negLogLikelihood() - 7.2768831))
          .isCloseTo(profile.threshold(), within(0.02));
    }
  }

  @Test
  void residualsAndCurvesSayWhichReadingsAreCensored() {
    Fitted fit = Fitted.of(LINE);
    Uncertainty.Residuals residuals = fit.uncertainty().residuals().get(0);

    assertThat(residuals.censored().subList(6, 10)).containsExactly(null, "<2", null, "<2");
    assertThat(residuals.values()[7]).isCloseTo(2 - (9.794447 - 8 * 0.92587475), within(1e-5));
    assertThat(residuals.values()[11]).isZero();
    assertThat(fit.uncertainty().goodnessOfFit().get("x").count()).isEqualTo(8);
    assertThat(fit.curvesAt(1).measured().get("x").censored()).isEqualTo(residuals.censored());
  }

  @Test
  void aCurveFarBeyondALimitIsAFinding() {
    Fitted fit =
        Fitted.of(LINE.replace("7.4", "'<2'") + ", 'loss': {'type': 'gaussian', 'sd': 0.5}");

    assertThat(fit.result().findings())
        .extracting(FitResult.Finding::code)
        .contains("noise-mismatch");
  }

  @Test
  void aCountsLimitIsStrictUnlessItSaysOtherwise() {
    double first = 2 * Math.exp(-1);
    double second = 2 * Math.exp(-2);
    String poisson = ", 'loss': {'type': 'poisson'}";

    assertThat(at(limits("'<1', '>0'") + poisson).negLogLikelihood())
        .isCloseTo(first - Math.log(-Math.expm1(-second)), within(1e-7));
    assertThat(at(limits("'<=1', '1..2'") + poisson).negLogLikelihood())
        .isCloseTo(
            first - Math.log1p(first) + second - Math.log(second + second * second / 2),
            within(1e-7));
  }

  @Test
  void aReadingBelowTheLimitBeforeTheDoseCostsNothing() {
    String dosed =
        "'initial': {'x': 0}, 'doses': [{'into': 'x', 'amount': 2, 'at': 1.5}], 'loss': %s, ";
    for (String loss :
        List.of("{'type': 'lognormal', 'sd': 0.2}", "{'type': 'gaussian', 'sd': '0.2*x'}")) {
      Evaluation with = at(dosed.formatted(loss) + limits("'<0.1', 1.1"));
      Evaluation without = at(dosed.formatted(loss) + limits("null, 1.1"));

      assertThat(with.negLogLikelihood()).isCloseTo(without.negLogLikelihood(), within(1e-9));
      assertThat(with.warnings()).isEmpty();
    }
  }

  @Test
  void anSdInProportionToTheReadingTakesTheLimit() {
    assertThat(
            at(limits("'<0.5', 0.3") + ", 'loss': {'type': 'gaussian', 'sd': '0.2*data(x)'}")
                .loss())
        .isCloseTo(
            at("'measurements': {'times': [1, 2], 'values': {'x': ['<0.5', 0.3]}, 'sd': {'x': [0.1, 0.06]}}, 'loss': {'type': 'gaussian'}")
                .loss(),
            within(1e-9));
  }

  @Test
  void whatCannotTakeALimitIsRefusedByName() {
    Map.of(
            limits("'<1', 1") + ", 'loss': {'type': 'squared'}", "/loss/type",
            limits("'<1', 1") + ", 'loss': {'expression': '(x - data(x))^2'}", "/loss/type",
            limits("'<1', 1") + ", 'measure': {'type': 'continuous'}", "/measure/type",
            limits("1, '<0'") + ", 'loss': {'type': 'lognormal'}", "/measurements/values/x/1",
            limits("1, '<0'") + ", 'loss': {'type': 'poisson'}", "/measurements/values/x/1",
            limits("'>1e10', 1") + ", 'loss': {'type': 'poisson'}", "/measurements/values/x/0")
        .forEach(
            (fields, pointer) ->
                assertThat(Requests.faults(Requests.decayWith(fields)))
                    .as(fields)
                    .extracting(Fault::pointer)
                    .containsExactly(pointer));
  }
}
