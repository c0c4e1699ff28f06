package org.costate.fit.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.fit.Fits.measurements;
import static org.costate.fit.diagnosis.Curves.map;
import static org.costate.fit.diagnosis.Curves.noisy;
import static org.costate.fit.diagnosis.Curves.times;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Fit;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Fits;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.Uncertainty;
import org.costate.fit.Unknown;
import org.costate.fit.curves.CurveEvaluator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResidualFindingsTest {
  private static final String LINE =
      "{'model': {'equations': {'x': 'b'}}, 'initial': {'x': {'guess': 1}}, 'parameters': {'b': {'guess': 1}}}";

  private final RandomGenerator random = new SplittableRandom(7);

  static Fitted fit(String... parts) {
    Problem problem =
        Fits.problem(
            Stream.concat(Stream.of("{'t0': 0, 'seed': 1}"), Arrays.stream(parts))
                .toArray(String[]::new));
    return new Fitted(problem, Fit.run(problem, 1));
  }

  static List<String> codes(Fitted fit) {
    return fit.result().findings().stream().map(Finding::code).toList();
  }

  private static Fitted withRemedy(String trap, String... remedy) {
    Situation situation =
        NoiseTraps.ALL.stream().filter(one -> one.name().equals(trap)).findFirst().orElseThrow();
    return fit(
        Stream.concat(Arrays.stream(situation.run(0).draw().parts()), Arrays.stream(remedy))
            .toArray(String[]::new));
  }

  @Test
  void robustErrorsOfALineAreThoseOfTheClosedForm() {
    double[] times = times(12, 12);
    double[] values = noisy(map(times, t -> 100 + 20 * t), 8, random);
    Fitted fit = fit(LINE, "{'loss': {'type': 'gaussian'}}", measurements("x", times, values));

    // HC2 of MacKinnon and White (1985): Σ aᵢ²·eᵢ²/(1 − hᵢ), where the slope is Σ aᵢ·yᵢ.
    double spread = Arrays.stream(times).map(t -> (t - 6.5) * (t - 6.5)).sum();
    double variance = 0;
    for (int k = 0; k < 12; k++) {
      double residual =
          values[k] - fit.estimate("initial.x") - fit.estimate("parameters.b") * times[k];
      double centred = times[k] - 6.5;
      variance +=
          Math.pow(centred / spread * residual, 2) / (1 - 1.0 / 12 - centred * centred / spread);
    }
    assertThat(codes(fit)).containsExactly("noise-mismatch");
    assertThat(fit.result().findings().get(0).detail())
        .contains("default sd of 1", "\"sd\" to about");
    assertThat(fit.error("parameters.b")).isCloseTo(1 / Math.sqrt(spread), withinPercentage(1e-6));
    int slope =
        fit.problem().unknowns().stream().map(Unknown::dottedName).toList().indexOf("parameters.b");
    assertThat(fit.problem().flatten(fit.result().robust().standardErrors())[slope])
        .isCloseTo(Math.sqrt(variance), withinPercentage(1e-4));
  }

  @Test
  void aFittedSdGivesTheIntervalsOfTheSquaredLoss() {
    double[] times = times(8, 8);
    String data = measurements("x", times, noisy(map(times, t -> 100 + 20 * t), 8, random));
    String profiles = "{'uncertainty': {'profiles': ['parameters.b']}}";
    Fitted squared = fit(LINE, data);
    Fitted fitted =
        fit(
            LINE,
            data,
            profiles,
            "{'loss': {'type': 'gaussian', 'sd': 's'}, 'parameters': {'b': {'guess': 1}, 's': {'guess': 1, 'scale': 'log'}}}");
    Uncertainty.Interval exact = squared.uncertainty().intervals().get("parameters.b");
    assertThat(fitted.uncertainty().intervals().get("parameters.b").upper())
        .isCloseTo(exact.upper(), within(1e-5));
    assertThat(fitted.uncertainty().profiles().get("parameters.b").upper())
        .isCloseTo(exact.upper(), within(0.01 * (exact.upper() - exact.lower())));
  }

  @Test
  void eachRemedyClearsItsFinding() {
    assertThat(codes(withRemedy("unequal columns", "{'loss': {'sd': {'A': 40, 'B': 0.04}}}")))
        .isEmpty();
    assertThat(
            codes(withRemedy("proportional noise", "{'loss': {'type': 'lognormal', 'sd': 0.1}}")))
        .isEmpty();
    assertThat(
            codes(
                withRemedy(
                    "overdispersed counts",
                    "{'loss': {'type': 'negative-binomial', 'dispersion': 10}}")))
        .isEmpty();
    assertThat(codes(withRemedy("slipped decimal point", "{'loss': {'type': 'huber', 'sd': 2}}")))
        .doesNotContain("outlier");
  }

  @Test
  void runningTotalsAreSoundOnceTheirStepsAreFittedAsTheFindingSays() {
    double[] times = times(60, 60);
    double[] totals = Curves.epidemic(0.45, 50_000, times)[2];
    double[] steps =
        IntStream.range(0, 60)
            .mapToDouble(k -> Curves.poisson(totals[k] - (k == 0 ? 0 : totals[k - 1]), random))
            .toArray();
    String reset =
        Curves.EPIDEMIC.replace(
            "}},\n", "}, 'events': [{'at': 1, 'every': 1, 'count': 60, 'set': {'C': 0}}]},\n");
    Fitted fit =
        fit(
            reset,
            "{'loss': {'type': 'poisson'}}",
            measurements("C", times, steps).replace("'times'", "'beforeEvents': true, 'times'"));
    assertThat(codes(fit)).isEmpty();
    assertThat(fit.estimate("parameters.beta"))
        .isCloseTo(0.45, within(3 * fit.error("parameters.beta")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gaussian", "laplace", "lognormal", "log-laplace"})
  void aWrongSdIsFoundUnderEachLikelihoodInBothDirections(String type) {
    double[] times = times(30, 5);
    boolean logarithmic = type.startsWith("log");
    double sd = logarithmic ? 0.025 : 20;
    double[] curve = map(times, t -> 1000 * Math.exp(-0.1 * t));
    String data =
        measurements(
            "x",
            times,
            logarithmic
                ? map(noisy(map(curve, Math::log), sd, random), Math::exp)
                : noisy(curve, sd, random));
    String loss = "{'loss': {'type': '" + type + "', 'sd': %s}}";
    assertThat(codes(fit(Curves.DECAY, data, loss.formatted(sd)))).isEmpty();
    assertThat(fit(Curves.DECAY, data, loss.formatted(sd / 5)).warnings()).contains("too small");
    assertThat(fit(Curves.DECAY, data, loss.formatted(sd * 5)).warnings()).contains("too large");
  }

  @Test
  void anSdThatReadsTheDataIsTestedToo() {
    double[] times = times(30, 10);
    String data =
        measurements(
            "x",
            times,
            map(times, t -> 1000 * Math.exp(-0.3 * t) * (1 + 0.03 * random.nextGaussian())));
    String loss = "{'loss': {'type': 'gaussian', 'sd': '%s*data(x)'}}";
    assertThat(codes(fit(Curves.DECAY, data, loss.formatted(0.03)))).isEmpty();
    assertThat(codes(fit(Curves.DECAY, data, loss.formatted(0.003))))
        .containsExactly("noise-mismatch");
  }

  @Test
  void theScatterOfUncertainTimesIsNoMismatch() {
    double[] times = times(40, 10);
    String data =
        measurements(
            "x",
            times,
            noisy(map(noisy(times, 0.04, random), t -> 1000 * Math.exp(-0.3 * t)), 2, random));
    String loss =
        "{'measure': {'type': 'uncertain', 'timeSd': 0.04, 'marginal': true}, 'loss': {'type': 'gaussian', 'sd': %s}}";
    assertThat(codes(fit(Curves.DECAY, data, loss.formatted(2)))).isEmpty();
    assertThat(codes(fit(Curves.DECAY, data, loss.formatted(40)))).contains("noise-mismatch");
  }

  @Test
  void aSmallMismatchInManyRowsIsLetPass() {
    double[] times = times(20_000, 10);
    String data =
        measurements("x", times, noisy(map(times, t -> 1000 * Math.exp(-0.3 * t)), 21, random));
    assertThat(codes(fit(Curves.DECAY, data, "{'loss': {'type': 'gaussian', 'sd': 20}}")))
        .isEmpty();
  }

  @Test
  void aMissWithoutAPatternIsPoorButLevelDataAreNot() {
    double[] times = times(40, 40);
    assertThat(
            codes(fit(LINE, measurements("x", times, map(times, t -> 10 + 5 * Math.cos(2.9 * t))))))
        .contains("poor-fit");
    assertThat(codes(fit(LINE, measurements("x", times, noisy(map(times, t -> 100), 2, random)))))
        .doesNotContain("poor-fit");
  }

  @Test
  void aContinuousCurveCanBeMissedButHasNoNoiseToTest() {
    String curve =
        "{'measure': {'type': 'continuous', 'to': 6}, 'measurements': {'functions': {'x': '%s'}}}";
    assertThat(codes(fit(LINE, curve.formatted("2 + sin(2*t)")))).containsExactly("poor-fit");
    assertThat(codes(fit(LINE, curve.formatted("2 + t + 0.05*sin(2*t)")))).isEmpty();
  }

  @Test
  void oneMissedExperimentAmongManyIsNamed() {
    double[] times = times(6, 6);
    List<String> runs =
        IntStream.range(0, 40)
            .mapToObj(
                run ->
                    "{'name': 's%d', %s"
                        .formatted(
                            run,
                            measurements(
                                    "x",
                                    times,
                                    noisy(
                                        map(
                                            times,
                                            t ->
                                                run == 7
                                                    ? 600 + 300 * Math.cos(3 * t)
                                                    : 1000 * Math.exp(-0.3 * t)),
                                        20,
                                        random))
                                .substring(1)))
            .toList();
    assertThat(fit(Curves.DECAY, "{'experiments': " + runs + "}").result().findings().get(0))
        .satisfies(finding -> assertThat(finding.code()).isEqualTo("poor-fit"))
        .satisfies(finding -> assertThat(finding.detail()).contains("in experiment s7"));
  }

  @Test
  void aFitThatWasNotCheckedNeverLooksSound() {
    Problem problem = Fits.problem(Fits.request("core/fit-influenza"));
    List<StartOutcome> outcomes = List.of(Fits.run(problem));
    assertThat(Fit.conclude(problem, outcomes, List.of(), () -> false).findings()).isEmpty();
    assertThat(Fit.conclude(problem, outcomes, List.of(), () -> true).findings())
        .extracting(Finding::code)
        .containsExactly("unchecked");
    assertThat(codes(fit(Fits.request("core/fit-influenza"), "{'optimizer': {'steps': 2}}")))
        .containsExactly("not-converged");
  }

  @Test
  void wildValuesUnderTheHuberLossRaiseNothing() {
    assertThat(codes(withRemedy("three slips", "{'loss': {'type': 'huber', 'sd': 2}}"))).isEmpty();
  }

  @Test
  void aCurveThatHasFallenByFortyDecadesIsStillFittedAndDrawn() {
    double[] times = map(times(20, 20), t -> 1999 + t);
    Fitted fit =
        fit(
            "{'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': {'guess': 1e45, 'scale': 'log'}}, 'parameters': {'k': 0.05}}",
            measurements("x", times, map(times, t -> 80 * Math.exp(-0.05 * (t - 2000)))));
    double start = fit.estimate("initial.x");
    assertThat(start).isCloseTo(80 * Math.exp(100), withinPercentage(1e-3));
    assertThat(
            new CurveEvaluator(fit.problem(), new double[] {start}, 100, () -> {})
                .at(0, new double[] {2000})
                .get("x")
                .get(0))
        .isCloseTo(80, withinPercentage(1e-2));
  }
}
