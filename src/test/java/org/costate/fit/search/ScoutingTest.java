package org.costate.fit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Fits;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.Unknown;
import org.junit.jupiter.api.Test;

/**
 * A chain of three reactions with nine unknowns, of which five only scale the output or its noise.
 */
class ScoutingTest {
  private static final String WIDE = "{'guess': 50, 'min': 1e-5, 'max': 1e5, 'scale': 'log'}";

  private static Problem problem(String... more) {
    Random random = new Random(5);
    double[] times = IntStream.rangeClosed(1, 30).mapToDouble(k -> 0.4 * k).toArray();
    double[] first =
        Arrays.stream(times)
            .map(t -> 3 + 40 * Math.exp(-1.1 * t) + 0.2 * random.nextGaussian())
            .toArray();
    double[] second =
        Arrays.stream(times)
            .map(
                t ->
                    500 * 1.1 / 0.8 * (Math.exp(-0.3 * t) - Math.exp(-1.1 * t))
                        + 4 * random.nextGaussian())
            .toArray();
    double[] third =
        Arrays.stream(times)
            .map(t -> 2 * (1 - Math.exp(-0.6 * t)) + 0.2 * random.nextGaussian())
            .toArray();
    String request =
        """
        {'t0': 0, 'seed': 3, 'initial': {'a': 1, 'b': 0, 'c': 0},
         'model': {'equations': {'a': '-k1*a', 'b': 'k1*a - k2*b', 'c': 'q - k3*c'}, 'definitions': {'A': 'base + sa*a', 'B': 'sb*b'}},
         'loss': {'type': 'gaussian', 'sd': {'A': 'ea', 'B': 'eb', 'c': 'ea'}},
         'parameters': {'k1': W, 'k2': W, 'k3': W, 'q': W, 'base': W, 'sa': W, 'sb': W, 'ea': W, 'eb': W},
         'measurements': {'times': %s, 'values': {'A': %s, 'B': %s, 'c': %s}}}"""
            .formatted(
                Arrays.toString(times),
                Arrays.toString(first),
                Arrays.toString(second),
                Arrays.toString(third))
            .replace("W", WIDE);
    return Fits.problem(
        Stream.concat(Stream.of(request), Arrays.stream(more)).toArray(String[]::new));
  }

  private static String wide(double guess) {
    return WIDE.replace("50", String.valueOf(guess));
  }

  private static List<StartOutcome> spreadStarts(Problem problem) {
    return IntStream.range(1, problem.optimizer().startCount())
        .mapToObj(
            start -> Fit.runStart(problem, start, Checkpoint.fresh(0), step -> {}, () -> false))
        .toList();
  }

  @Test
  void aDefaultJobFindsTheTruthFromAGuessDecadesOff() {
    Problem problem = problem();
    Fitted fit = new Fitted(problem, Fit.run(problem, 1));
    assertThat(fit.result().converged()).isTrue();
    assertThat(fit.result().methods()).contains(Scout.LABEL);
    Map.of("k1", 1.1, "k2", 0.3, "k3", 0.6, "sb", 500.0)
        .forEach(
            (name, truth) ->
                assertThat(fit.estimate("parameters." + name))
                    .isCloseTo(truth, within(3 * fit.error("parameters." + name))));
  }

  @Test
  void theBestScoutedStartEndsAtTheSameMinimumAsAFullDescent() {
    Problem problem = problem("{'optimizer': {'starts': 9}}");
    List<StartOutcome> scouted = spreadStarts(problem);
    FitResult result = Fit.conclude(problem, scouted, List.of(), () -> false);
    double[] full = problem.flatten(Fit.run(problem(), 1).estimates());
    double[] finished = problem.flatten(result.estimates());

    assertThat(scouted)
        .allSatisfy(start -> assertThat(start.methods()).containsExactly(Scout.LABEL));
    assertThat(result.converged()).isTrue();
    assertThat(result.solver().rtol()).isEqualTo(1e-10);
    assertThat(result.starts().losses().get(0)).isEqualTo(result.loss());
    IntStream.range(0, full.length)
        .forEach(i -> assertThat(finished[i]).isCloseTo(full[i], withinPercentage(1e-3)));
  }

  /** Where no reading follows the first state, k1 and k2 can change places. */
  @Test
  void manyStartsNameAnEqualMinimumAndTakeTheOneNearestTheGuess() {
    for (double[] guess : new double[][] {{1, 0.25}, {0.25, 1}}) {
      Problem problem =
          problem(
              """
              {'optimizer': {'starts': 20},
               'model': {'equations': {'a': '-k1*a', 'b': 'k1*a - k2*b', 'c': 'q - k3*c'},
                         'definitions': {'A': 'base + sa*exp(-1.1*t)', 'B': 'sb*b'}},
               'parameters': {'k1': %s, 'k2': %s, 'sb': %s, 'k3': %s, 'q': W, 'base': W, 'sa': W, 'ea': W, 'eb': W}}"""
                  .replace("W", WIDE)
                  .formatted(wide(guess[0]), wide(guess[1]), wide(500 / guess[0]), wide(1)));
      Fitted fit = new Fitted(problem, Fit.run(problem, 1));
      assertThat(fit.estimate("parameters.k1")).isCloseTo(guess[0], withinPercentage(30));
      assertThat(fit.result().alternatives()).isNotEmpty();
    }
  }

  @Test
  void spreadStartsFindThreeWavesAtOnce() {
    Random random = new Random(2);
    double[] times = IntStream.range(0, 80).mapToDouble(k -> 0.19 * k).toArray();
    double[] values =
        Arrays.stream(times)
            .map(
                t ->
                    2 * Math.exp(-0.1 * t) * Math.cos(2.3 * t)
                        + Math.exp(-0.05 * t) * Math.cos(3.9 * t)
                        + 0.7 * Math.cos(6.1 * t)
                        + 0.05 * random.nextGaussian())
            .toArray();
    Problem problem =
        Fits.problem(
            """
            {'t0': 0, 'seed': 1, 'initial': {'x': 1, 'y': 1}, 'optimizer': {'starts': 21},
             'model': {'equations': {'x': '-d1*x', 'y': '-d2*y'},
                       'definitions': {'z': 'a*x*cos(w1*t) + b*y*cos(w2*t) + c*cos(w3*t)'}},
             'parameters': {'w1': W, 'w2': W, 'w3': W, 'a': W, 'b': W, 'c': W, 'd1': D, 'd2': D},
             'measurements': {'times': %s, 'values': {'z': %s}}}"""
                .replace("W", "{'guess': 1, 'min': 0.5, 'max': 8, 'scale': 'log'}")
                .replace("D", "{'guess': 0.2, 'min': 0.001, 'max': 1, 'scale': 'log'}")
                .formatted(Arrays.toString(times), Arrays.toString(values)));
    List<StartOutcome> scouted = spreadStarts(problem);

    assertThat(scouted).allMatch(BestScout::isScouted);
    // Without a growing measure, four of the twenty get all three frequencies.
    assertThat(scouted).filteredOn(start -> Fits.loss(start) < 0.03).hasSizeGreaterThanOrEqualTo(7);
  }

  @Test
  void besideAnExactFitNoScoutedStartPassesForAnotherOptimum() {
    double[] times = IntStream.rangeClosed(1, 30).mapToDouble(k -> 0.4 * k).toArray();
    Function<DoubleUnaryOperator, String> exact =
        curve -> Arrays.toString(Arrays.stream(times).map(curve).toArray());
    Problem problem =
        problem(
            "{'optimizer': {'starts': 10}, 'measurements': {'times': %s, 'values': {'A': %s, 'B': %s, 'c': %s}}}"
                .formatted(
                    Arrays.toString(times),
                    exact.apply(t -> 3 + 40 * Math.exp(-1.1 * t)),
                    exact.apply(t -> 700 * (Math.exp(-0.3 * t) - Math.exp(-1.1 * t))),
                    exact.apply(t -> 2 * (1 - Math.exp(-0.6 * t)))));
    Fitted fit = new Fitted(problem, Fit.run(problem, 1));

    assertThat(fit.estimate("parameters.k2")).isCloseTo(0.3, within(1e-6));
    assertThat(fit.result().alternatives()).isEmpty();
  }

  @Test
  void aScoutedStartThatCannotBeFinishedDoesNotPassForConverged() {
    Problem problem = problem("{'optimizer': {'starts': 6}}");
    List<StartOutcome> scouted = spreadStarts(problem);
    FitResult result = Fit.conclude(problem, scouted, List.of(), () -> true);
    assertThat(result.converged()).isFalse();
    assertThat(result.loss())
        .isCloseTo(
            scouted.stream().mapToDouble(Fits::loss).min().orElseThrow(), withinPercentage(1e-4));
  }

  @Test
  void threadsChangeNoBitAndAProfileSurroundsTheEstimate() {
    Problem problem =
        problem("{'optimizer': {'starts': 6}, 'uncertainty': {'profiles': ['parameters.k2']}}");
    Fitted fit = new Fitted(problem, Fit.run(problem, 1));
    assertThat(Fit.run(problem, 3).estimates()).isEqualTo(fit.result().estimates());
    assertThat(
            fit.uncertainty().profiles().get("parameters.k2").upper()
                - fit.estimate("parameters.k2"))
        .isCloseTo(2 * fit.error("parameters.k2"), withinPercentage(15));
  }

  @Test
  void aGivenToleranceOfTheSolverOrMethodIsKeptTo() {
    assertThat(
            Fits.run(problem("{'solver': {'rtol': 1e-7}, 'optimizer': {'steps': 20}}")).methods())
        .doesNotContain(Scout.LABEL);
    assertThat(
            Fits.run(problem("{'optimizer': {'method': 'gauss-newton', 'steps': 20}}")).methods())
        .containsExactly("gauss-newton");
  }

  @Test
  void centralPointsNarrowOnlyWideRangesOnALogScale() {
    Unknown wide = problem().unknowns().get(0);
    assertThat(StartPoints.central(wide, 0, 1)).isCloseTo(0.1, withinPercentage(1e-8));
    assertThat(StartPoints.central(wide, 1, 2)).isCloseTo(100, withinPercentage(1e-8));
    assertThat(StartPoints.central(wide, 1, 6)).isCloseTo(1e5, withinPercentage(1e-8));
  }
}
