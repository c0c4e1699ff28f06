package org.costate.fit.outputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.costate.fit.Fits.measurements;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.Fits;
import org.costate.fit.Problem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class OutputFitTest {
  private static final double[] TIMES = IntStream.range(0, 20).mapToDouble(k -> 0.25 * k).toArray();
  private static final double[] DECAY = Arrays.stream(TIMES).map(t -> Math.exp(-t)).toArray();

  private static Problem problem(String curve, String loss, String bounds, double[] values) {
    return Fits.problem(
        """
        {'t0': 0, 'model': {'equations': {'x': '-k*x'}, 'definitions': {'y': '%s'}}, 'initial': {'x': 1}, 'loss': %s,
         'parameters': {'k': {'guess': 1}, 's': {'guess': 1e-5, %s}, 'b': {'guess': 900, 'min': 1e-6}, 'sd': {'guess': 1e4, 'scale': 'log'}}}"""
            .formatted(curve, loss, bounds),
        measurements("y", TIMES, values));
  }

  private static Map<String, Double> improved(Problem problem) {
    double[] point = problem.guesses();
    OutputFit.of(problem).orElseThrow().improve(problem.objective(() -> {}), point);
    return IntStream.range(0, point.length)
        .boxed()
        .collect(Collectors.toMap(i -> problem.unknowns().get(i).name(), i -> point[i]));
  }

  private static double[] noisy(long seed) {
    Random random = new Random(seed);
    return Arrays.stream(DECAY)
        .map(x -> (2 + 30 * x) * Math.exp(0.1 * random.nextGaussian()))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void aScaleAnOffsetAndANoiseLevelAreThoseOfLinearRegression(long seed) {
    double[] values = noisy(seed);
    double meanX = Arrays.stream(DECAY).average().orElseThrow();
    double meanY = Arrays.stream(values).average().orElseThrow();
    double slope =
        IntStream.range(0, 20).mapToDouble(k -> (DECAY[k] - meanX) * values[k]).sum()
            / Arrays.stream(DECAY).map(x -> (x - meanX) * (x - meanX)).sum();
    double offset = meanY - slope * meanX;
    double squares =
        IntStream.range(0, 20)
            .mapToDouble(k -> Math.pow(values[k] - offset - slope * DECAY[k], 2))
            .sum();

    Map<String, Double> fit =
        improved(problem("b + s*x", "{'type': 'gaussian', 'sd': '2*sd'}", "'min': 0", values));
    assertThat(fit.get("s")).isCloseTo(slope, withinPercentage(1e-4));
    assertThat(fit.get("b")).isCloseTo(offset, withinPercentage(1e-4));
    assertThat(fit.get("sd")).isCloseTo(Math.sqrt(squares / 20) / 2, withinPercentage(1e-4));
    assertThat(fit.get("k")).isEqualTo(1);
  }

  @Test
  void onALogScaleTheFactorIsAGeometricMean() {
    double[] values = noisy(1);
    double mean =
        IntStream.range(0, 20)
            .mapToDouble(k -> Math.log(values[k] / (DECAY[k] + 900)))
            .average()
            .orElseThrow();
    Map<String, Double> fit =
        improved(problem("s*(x + b)", "{'type': 'lognormal', 'sd': 'sd'}", "'min': 0", values));
    assertThat(fit.get("s")).isCloseTo(Math.exp(mean), withinPercentage(0.1));
    assertThat(fit.get("b")).isEqualTo(900);
  }

  @Test
  void theOffsetMakesUpForAScaleThatABoundHolds() {
    double[] values = noisy(1);
    Map<String, Double> fit =
        improved(
            problem("b + s*x", "{'type': 'gaussian', 'sd': 'sd'}", "'min': 0, 'max': 10", values));
    assertThat(fit.get("s")).isEqualTo(10);
    assertThat(fit.get("b"))
        .isCloseTo(
            IntStream.range(0, 20)
                .mapToDouble(k -> values[k] - 10 * DECAY[k])
                .average()
                .orElseThrow(),
            withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "b - s*k*x | {'type': 'gaussian', 'sd': 'sd'} | 'min': 0 | s b sd",
        "b + x/s | {'type': 'gaussian', 'sd': 'sd'} | 'min': 0 | b sd",
        "b + s*s*x | {'type': 'gaussian', 'sd': 'sd'} | 'min': 0 | b sd",
        "b + s*x | {'type': 'gaussian', 'sd': 'sd'} | 'prior': {'type': 'normal', 'mean': 1, 'sd': 1} | b sd",
        "b + s*x | {'type': 'gaussian', 'sd': 'sd*y'} | 'min': 0 | sd",
        "b + s*x | {'type': 'gaussian', 'sd': '1 + sd'} | 'min': 0 | s b",
        "b + s*x | {'type': 'gaussian', 'sd': 's'} | 'min': 0 | b",
        "b + s*x | {'type': 'laplace', 'sd': 'sd'} | 'min': 0 | none"
      })
  void itSetsOnlyWhatEntersSimply(String curve, String loss, String bounds, String names) {
    Problem problem = problem(curve, loss, bounds, noisy(1));
    assertThat(
            OutputFit.of(problem)
                .map(
                    fit ->
                        IntStream.range(0, problem.unknowns().size())
                            .filter(fit::sets)
                            .mapToObj(i -> problem.unknowns().get(i).name())
                            .collect(Collectors.joining(" ")))
                .orElse("none"))
        .isEqualTo(names);
  }
}
