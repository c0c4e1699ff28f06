package org.costate.fit.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.fit.Fits.measurements;
import static org.costate.fit.diagnosis.Curves.map;
import static org.costate.fit.diagnosis.Curves.noisy;
import static org.costate.fit.diagnosis.Curves.times;
import static org.costate.fit.diagnosis.ResidualFindingsTest.codes;
import static org.costate.fit.diagnosis.ResidualFindingsTest.fit;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.costate.fit.Fitted;
import org.costate.fit.Unknown;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OtherOptimaTest {
  private static final String RATES =
      "{'parameters': {'ka': {'guess': %s, 'scale': 'log'}, 'ke': {'guess': %s, 'scale': 'log'}, 'V': {'guess': %s, 'scale': 'log'}}}";

  private final RandomGenerator random = new SplittableRandom(3);

  private String blood(double sd) {
    return measurements(
        "conc",
        Curves.BLOOD_TIMES,
        noisy(map(Curves.BLOOD_TIMES, t -> Curves.oral(1.2, 0.1, 30, t)), sd, random));
  }

  private static double other(Fitted fit, String name) {
    int index = fit.problem().unknowns().stream().map(Unknown::dottedName).toList().indexOf(name);
    return fit.problem().flatten(fit.result().alternatives().get(0).estimates())[index];
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.03})
  void theMirrorImageIsListedExactly(double sd) {
    Fitted fit = fit(Curves.ORAL, RATES.formatted(1, 0.2, 20), blood(sd));
    double ka = fit.estimate("parameters.ka");
    double ke = fit.estimate("parameters.ke");
    assertThat(ka).isCloseTo(1.2, withinPercentage(5));
    assertThat(codes(fit)).containsExactly("another-optimum");
    assertThat(fit.result().alternatives()).hasSize(1);
    assertThat(other(fit, "parameters.ka")).isCloseTo(ke, withinPercentage(1e-3));
    assertThat(other(fit, "parameters.ke")).isCloseTo(ka, withinPercentage(1e-3));
    assertThat(other(fit, "parameters.V"))
        .isCloseTo(fit.estimate("parameters.V") * ke / ka, withinPercentage(1e-3));
  }

  @ParameterizedTest
  @ValueSource(strings = {"{}", "{'optimizer': {'starts': 12}}"})
  void aTieGoesToThePointNearestTheGuess(String starts) {
    String data = blood(0.03);
    // The order of the guessed rates leads to one minimum, while the volume lies nearer the other.
    assertThat(
            fit(Curves.ORAL, RATES.formatted(0.4, 0.3, 1), data, starts).estimate("parameters.ka"))
        .isLessThan(0.2);
    assertThat(
            fit(Curves.ORAL, RATES.formatted(0.3, 0.4, 80), data, starts).estimate("parameters.ka"))
        .isGreaterThan(1);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'type': 'huber', 'sd': 0.03}",
        "{'type': 'gaussian', 'sd': 0.03}",
        "{'expression': '(conc - data(conc))^2'}"
      })
  void itIsFoundUnderOtherLosses(String loss) {
    assertThat(
            codes(
                fit(
                    Curves.ORAL,
                    RATES.formatted(1, 0.2, 20),
                    blood(0.03),
                    "{'loss': " + loss + "}")))
        .containsExactly("another-optimum");
  }

  @Test
  void aKnownVolumeBreaksTheTie() {
    Fitted fit =
        fit(
            Curves.ORAL,
            "{'parameters': {'ka': {'guess': 0.1, 'min': 0}, 'ke': {'guess': 1, 'min': 0}, 'V': 30}}",
            blood(0.03));
    assertThat(fit.estimate("parameters.ka")).isCloseTo(1.2, withinPercentage(5));
    assertThat(codes(fit)).isEmpty();
  }

  @Test
  void aLevelValleyIsATradeOffAndNoOtherOptimum() {
    double[] times = times(20, 10);
    Fitted fit =
        fit(
            "{'model': {'equations': {'x': '-a*b*x'}}, 'initial': {'x': {'guess': 5}}, 'parameters': {'a': {'guess': 1, 'min': 0}, 'b': {'guess': 2, 'min': 0}}}",
            measurements("x", times, noisy(map(times, t -> 10 * Math.exp(-0.3 * t)), 0.1, random)),
            "{'optimizer': {'starts': 8}}");
    assertThat(codes(fit)).containsExactly("trade-off");
  }

  @Test
  void anAliasKeepsItsEstimateAndListsTheSlowWave() {
    double[] times = times(40, 4);
    double fast = Math.pow(20 * Math.PI - 11, 2);
    Fitted fit =
        fit(
            "{'model': {'equations': {'x': 'v', 'v': '-k*x - 0.5*v'}}, 'initial': {'x': 1, 'v': {'guess': 0}}, 'parameters': {'k': {'guess': "
                + fast
                + ", 'min': 0}}}",
            measurements("x", times, noisy(map(times, t -> Curves.spring(121, t)), 0.02, random)));
    assertThat(codes(fit)).startsWith("aliased", "another-optimum");
    assertThat(fit.result().findings().get(0).names()).containsExactly("x", "parameters.k");
    assertThat(fit.estimate("parameters.k")).isCloseTo(fast, withinPercentage(1));
    assertThat(other(fit, "parameters.k")).isCloseTo(121, withinPercentage(1));
  }

  @Test
  void aKnownRhythmBetweenTheSamplesIsNoAlias() {
    double[] times = times(30, 39);
    double[] values =
        map(
            times,
            t ->
                20
                    + 10
                        * (0.5 * Math.sin(8 * t) - 8 * Math.cos(8 * t) + 8 * Math.exp(-0.5 * t))
                        / 64.25
                    - 20 * Math.exp(-0.5 * t));
    Fitted fit =
        fit(
            "{'model': {'equations': {'x': 'q*(1 + sin(8*t)) - k*x'}}, 'initial': {'x': 0}, 'parameters': {'q': {'guess': 5}, 'k': {'guess': 1}}}",
            measurements("x", times, noisy(values, 0.1, random)));
    assertThat(fit.estimate("parameters.q")).isCloseTo(10, withinPercentage(3));
    assertThat(codes(fit)).isEmpty();
  }

  @Test
  void aTimeThatRestsAgainstASampleHasConverged() {
    // The later samples ask for a dose at 9.8, but the one at 10 has not seen it.
    double[] times = times(20, 20);
    double[] values =
        map(times, t -> 10 * Math.exp(-0.15 * t) + (t > 10 ? 6 * Math.exp(-0.15 * (t - 9.8)) : 0));
    Fitted fit =
        fit(
            """
        {'model': {'equations': {'x': '-k*x'}, 'events': [{'at': 'when', 'set': {'x': 'x + 6'}}]}, 'initial': {'x': 10},
         'parameters': {'k': {'guess': 0.1, 'min': 0}, 'when': {'guess': 4.5}}}""",
            measurements("x", times, noisy(values, 0.05, random)));
    assertThat(fit.result().converged()).isTrue();
    assertThat(fit.result().stopReason()).contains("corner");
    assertThat(fit.estimate("parameters.when")).isStrictlyBetween(10.0, 10.0001);
    assertThat(codes(fit)).doesNotContain("sample-at-event");
  }

  @Test
  void aPhaseAWholeTurnOnIsNoOtherOptimum() {
    double[] times = Curves.times(40, 20);
    Fitted fit =
        fit(
            """
            {'model': {'equations': {'x': 'a*cos(t + phase)'}}, 'initial': {'x': 0}, 'optimizer': {'starts': 12},
             'parameters': {'a': {'guess': 1, 'min': 0.1, 'max': 5}, 'phase': {'guess': 1, 'min': -10, 'max': 10}}}""",
            measurements(
                "x",
                times,
                noisy(map(times, t -> 2 * (Math.sin(t + 0.7) - Math.sin(0.7))), 0.1, random)));
    assertThat(codes(fit)).isEmpty();
    assertThat(fit.estimate("parameters.phase")).isCloseTo(0.7, withinPercentage(10));
  }

  @Test
  void anAliasIsSeenThroughNearDuplicateTimesButNotAmongScatteredOnes() {
    String wave =
        "{'model': {'equations': {'x': 'w*cos(w*t)'}}, 'initial': {'x': 0}, 'parameters': {'w': {'guess': 7.2, 'min': 7, 'max': 7.4}}}";
    double[] paired = map(Curves.times(40, 40), k -> Math.ceil(k / 2) + k % 2 * 1e-3);
    double[] scattered = random.doubles(20, 0, 40).toArray();
    assertThat(
            codes(
                fit(
                    wave,
                    measurements(
                        "x", paired, noisy(map(paired, t -> Math.sin(7.2 * t)), 0.05, random)))))
        .contains("aliased");
    assertThat(
            codes(
                fit(
                    wave,
                    measurements(
                        "x",
                        scattered,
                        noisy(map(scattered, t -> Math.sin(7.2 * t)), 0.05, random)))))
        .isEmpty();
  }
}
