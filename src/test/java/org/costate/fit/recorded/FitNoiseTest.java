package org.costate.fit.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.costate.fit.Evaluation;
import org.costate.fit.FitResult;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.request.Fault;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;

class FitNoiseTest {
  private static final String LEVELS =
      """
      'model': {'equations': {'x': '0', 'y': '0'}}, 'initial': {'x': {'guess': 1}, 'y': {'guess': 1}},
      'measurements': {'times': [1, 2, 3, 4], 'values': {'x': [1, 2, 3, 6], 'y': [100, 300, 100, 300]}%s},
      'loss': %s""";

  private static Fitted levels(String columns, String loss) {
    return Fitted.of(LEVELS.formatted(columns, loss));
  }

  @Test
  void eachColumnGetsTheRootMeanSquareOfItsResiduals() {
    Fitted fit = levels("", "{'fitNoise': true}");

    assertThat(fit.result().noise().get("x")).isCloseTo(Math.sqrt(3.5), within(1e-6));
    assertThat(fit.result().noise().get("y")).isCloseTo(100, within(1e-4));
    assertThat(fit.error("noise.y")).isCloseTo(100 / Math.sqrt(8), within(1e-4));
    assertThat(fit.error("initial.y")).isCloseTo(50, within(1e-4));
  }

  @Test
  void theFactorMultipliesAStatedSdAndItsGaps() {
    Fitted fit =
        levels(
            ", 'sd': {'y': [10, 20, 10, null]}",
            "{'type': 'gaussian', 'sd': {'x': 2, 'y': 20}, 'fitNoise': true}");

    assertThat(fit.estimate("initial.y")).isCloseTo(140, within(1e-4));
    assertThat(fit.result().noise().get("x")).isCloseTo(Math.sqrt(3.5) / 2, within(1e-6));
    assertThat(fit.result().noise().get("y")).isCloseTo(Math.sqrt(40), within(1e-5));
    assertThat(fit.result().findings())
        .extracting(FitResult.Finding::code)
        .doesNotContain("noise-mismatch");
  }

  @Test
  void aNameCanOptOutAndPoissonHasNoFactor() {
    for (String own : List.of("{'fitNoise': false}", "{'type': 'poisson'}")) {
      Fitted fit =
          levels("", "{'type': 'laplace', 'fitNoise': true, 'byName': {'x': " + own + "}}");

      assertThat(fit.result().noise()).containsOnlyKeys("y");
      assertThat(fit.result().noise().get("y")).isCloseTo(100, within(1e-2));
    }
  }

  @Test
  void aFittedDispersionIsThatOfADeclaredUnknown() {
    String counts = "{'type': 'negative-binomial', %s, 'byName': {'x': {'type': 'poisson'}}}";
    Fitted fitted = levels("", counts.formatted("'fitNoise': true"));
    Fitted declared =
        levels(
            "",
            counts.formatted("'dispersion': 'r'")
                + ", 'parameters': {'r': {'guess': 1, 'scale': 'log'}}");

    assertThat(fitted.result().noise().get("y"))
        .isCloseTo(declared.estimate("parameters.r"), withinPercentage(1e-3));
    assertThat(fitted.error("noise.y"))
        .isCloseTo(declared.error("parameters.r"), withinPercentage(1e-2));
  }

  @Test
  void countsWithoutExtraScatterAreSaidToBePoissons() {
    Fitted fit =
        Fitted.of(
            LEVELS
                .replace("100, 300, 100, 300", "90, 110, 95, 105")
                .formatted("", "{'type': 'negative-binomial', 'fitNoise': true}"));

    assertThat(fit.warnings()).contains("no more than Poisson", "noise.y");
    assertThat(fit.error("initial.y")).isCloseTo(5, within(1e-3));
  }

  @Test
  void theGradientIsTakenAtAFactorOfOne() {
    Request request = Requests.read("{" + LEVELS.formatted("", "{'fitNoise': true}") + "}");
    Problem problem = Translator.gradient(request, Limits.DEFAULT).problem();
    double[] gradient = problem.flatten(Evaluation.of(problem, false, () -> {}).gradient());

    assertThat(gradient[2] * problem.divisor()).isCloseTo(4 - (1 + 4 + 25), within(1e-9));
  }

  @Test
  void findingsNameIt() {
    assertThat(levels("", "{}").warnings()).contains("\"fitNoise\": true");
    assertThat(levels("", "{'type': 'gaussian'}").warnings()).contains("\"fitNoise\": true");
    assertThat(levels("", "{'type': 'poisson'}").warnings())
        .contains("negative-binomial\", \"fitNoise\": true");
  }

  @Test
  void aLossWithoutANoiseLevelRefusesIt() {
    for (String loss :
        List.of("'type': 'poisson'", "'type': 'huber'", "'expression': 'data(x)*x'")) {
      assertThat(
              Requests.faults("{" + LEVELS.formatted("", "{'fitNoise': true, " + loss + "}") + "}"))
          .extracting(Fault::pointer)
          .containsExactly("/loss/fitNoise");
    }
  }
}
