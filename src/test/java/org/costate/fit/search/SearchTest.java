package org.costate.fit.search;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.costate.fit.Checkpoint;
import org.costate.fit.FarStarts;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Fits;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.Unknown;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SearchTest {
  private static final String FREQUENCY = Fits.request("measures/fit-far-frequency");

  private static final String DECAY =
      """
      {'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': 3}, 't0': 0,
       'parameters': {'k': {'guess': 200, 'min': 0}},
       'measurements': {'times': [1, 2], 'values': {'x': [1.5, 0.75]}}}""";

  @Test
  void autoFindsTheBestLotkaVolterraFitWhereAPlainDescentSeldomDoes() {
    List<FarStarts> problems = LongStream.range(0, 20).mapToObj(FarStarts::new).toList();
    assertThat(problems.stream().filter(p -> p.isBest(p.run(FarStarts.Way.AUTO))))
        .hasSizeGreaterThanOrEqualTo(19);
    assertThat(problems.stream().filter(p -> p.isBest(p.run(FarStarts.Way.GAUSS_NEWTON))))
        .hasSizeLessThan(12);
  }

  @Test
  void anEasyFitSearchesNoFurther() {
    String request = Fits.request("core/fit-influenza");
    StartOutcome alone = Fits.run(request, "{'optimizer': {'starts': 1}}");
    assertThat(alone.evaluations().gradients() + alone.evaluations().linearizations())
        .isLessThan(40);
    // The look for rivals takes no step, and leaves the answer as it is.
    StartOutcome outcome = Fits.run(request);
    assertThat(outcome.methods()).containsExactly("lbfgs", "gauss-newton");
    assertThat(outcome.steps()).isEqualTo(alone.steps());
    assertThat(outcome.point()).isEqualTo(alone.point());
    assertThat(outcome.others()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{}",
        "{'loss': {'expression': '(x - data(x))^2'}}",
        "{'measurements': {'functions': {'x': 'cos(5*t)'}}, 'measure': {'type': 'continuous', 'from': 0, 'to': 20}}",
        "{'parameters': {'w': {'guess': 17, 'scale': 'log'}}}"
      })
  void aFarFrequencyIsFoundAndTheShownLossNeverRises(String variant) {
    List<Double> losses = new ArrayList<>();
    StartOutcome outcome =
        Fit.runStart(
            Fits.problem(FREQUENCY, variant),
            0,
            Checkpoint.fresh(0),
            progress -> losses.add(progress.loss()),
            () -> false);
    assertThat(outcome.point()[0]).isCloseTo(5, within(5e-6));
    assertThat(outcome.ending()).isEqualTo(Ending.CONVERGED);
    assertThat(outcome.methods()).contains("growing-measure");
    for (int step = 1; step < losses.size(); step++) {
      assertThat(losses.get(step)).isLessThan(losses.get(step - 1) + 1e-2);
    }
  }

  @Test
  void aPlateauIsReportedByAPlainMethodAndLeftByAuto() {
    StartOutcome plain = Fits.run(DECAY, "{'optimizer': {'method': 'lbfgs'}}");
    assertThat(plain.ending()).isEqualTo(Ending.STALLED);
    assertThat(plain.stopReason()).contains("does not change");
    StartOutcome auto = Fits.run(DECAY);
    assertThat(auto.point()[0]).isCloseTo(Math.log(2), within(1e-7));
    assertThat(auto.methods()).contains("decade-scan");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'optimizer': {'method': 'lbfgs'}}",
        "{'optimizer': {'method': 'gauss-newton'}, 'parameters': {'b1': {'guess': 1}, 'b2': {'guess': 60}}}",
        "{'optimizer': {'method': 'lbfgs'}, 'parameters': {'b1': {'guess': 1}, 'b2': {'guess': 60, 'scale': 'log'}}}"
      })
  void aRateTooFastToHaveASlopeComesBackToTheCertifiedValue(String variant) {
    StartOutcome outcome = Fits.run(Fits.request("core/fit-nist-boxbod-start-1"), variant);
    assertThat(outcome.ending()).isEqualTo(Ending.CONVERGED);
    assertThat(outcome.point()[1]).isCloseTo(0.54723748542, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"lbfgs", "gauss-newton"})
  void aProductOfTwoZeroGuessesIsLeftWhenItHasToBeNegative(String method) {
    StartOutcome outcome =
        Fits.run(
            """
            {'model': {'equations': {'x': 'a*b'}}, 'initial': {'x': 3}, 't0': 0,
             'parameters': {'a': {'guess': 0}, 'b': {'guess': 0}},
             'measurements': {'times': [1, 2], 'values': {'x': [2, 1]}}}""",
            "{'optimizer': {'method': '%s'}}".formatted(method));
    assertThat(outcome.point()[0] * outcome.point()[1]).isCloseTo(-1, within(1e-6));
  }

  @Test
  void oneStuckSubjectAmongManyIsFound() {
    Random noise = new Random(1);
    double[] times = IntStream.rangeClosed(0, 20).mapToDouble(k -> 0.4 * k).toArray();
    List<String> subjects = new ArrayList<>();
    for (int subject = 0; subject < 100; subject++) {
      double w = subject == 7 ? 5.5 : 2;
      double[] values =
          Arrays.stream(times).map(t -> Math.cos(w * t) + 0.1 * noise.nextGaussian()).toArray();
      subjects.add(
          "{'name': 's%d', 'parameters': {'w': {'guess': 2.1, 'min': 0.1, 'max': 7}}, %s"
              .formatted(subject, Fits.measurements("x", times, values).substring(1)));
    }
    StartOutcome outcome =
        Fits.run(
            """
            {'model': {'equations': {'x': 'v', 'v': '-w^2*x'}}, 'initial': {'x': 1, 'v': 0},
             't0': 0, 'seed': 1, 'experiments': %s}"""
                .formatted(subjects));
    assertThat(outcome.ending()).isEqualTo(Ending.CONVERGED);
    assertThat(outcome.point()[7]).isCloseTo(5.5, within(0.03));
    assertThat(outcome.point()[8]).isCloseTo(2, within(0.03));
    assertThat(outcome.methods()).contains("experiment-search");
  }

  @Test
  void aModelThatCannotFollowTheDataEndsWithAWarning() {
    FitResult result =
        Fit.run(Fits.problem(FREQUENCY, "{'model': {'equations': {'x': '-w*x', 'v': '0'}}}"), 1);
    assertThat(result.converged()).isTrue();
    assertThat(result.findings().get(0).code()).isEqualTo("poor-fit");
    assertThat(result.warnings()).first().asString().contains("unexplained");
  }

  @Test
  void startsCoverEverySliceOfEachRangeOnItsOwnScale() {
    Problem problem =
        Fits.problem(
            DECAY,
            """
            {'parameters': {'k': {'guess': 1, 'min': 1e-5, 'max': 1e5, 'scale': 'log10'}},
             'initial': {'x': {'guess': 1, 'min': 0, 'max': 10}}, 'optimizer': {'starts': 11}}""");
    assertThat(StartPoints.of(problem, 0)).containsExactly(1, 1);
    List<double[]> points =
        IntStream.range(1, 11).mapToObj(k -> StartPoints.of(problem, k)).toList();
    List<Integer> slices = IntStream.range(0, 10).boxed().toList();
    assertThat(points.stream().map(p -> (int) (Math.log10(p[1]) + 5))).hasSameElementsAs(slices);
    assertThat(points.stream().map(p -> (int) p[0])).hasSameElementsAs(slices);
  }

  @Test
  void aStartIsFiniteAndWithinAnyBounds() {
    Random random = new Random(1);
    double[] ends = {
      Double.NEGATIVE_INFINITY, -1e308, -2, 0, 1e-9, 3, 1e308, Double.POSITIVE_INFINITY
    };
    for (int draw = 0; draw < 2000; draw++) {
      double[] picks = random.ints(3, 0, ends.length).mapToDouble(k -> ends[k]).toArray();
      Arrays.sort(picks);
      if (Double.isFinite(picks[1])) {
        Scale scale = picks[1] > 0 && random.nextBoolean() ? Scale.LOG : Scale.LINEAR;
        Unknown unknown =
            new Unknown(
                null, Unknown.Place.PARAMETERS, "k", picks[1], picks[0], picks[2], scale, null);
        assertThat(StartPoints.spread(unknown, random.nextDouble()))
            .as("%s", unknown)
            .isFinite()
            .isBetween(picks[0], picks[2]);
      }
    }
  }

  /** Of an even spread, a half lies in the outer halves of the first and the last slice. */
  @Test
  void aStartLiesAnywhereInItsSliceWithEqualChance() {
    int outer = 0;
    int seeds = 200;
    for (int seed = 0; seed < seeds; seed++) {
      Problem problem =
          Fits.problem(
              DECAY,
              """
              {'parameters': {'k': {'guess': 1, 'min': 0, 'max': 10}}, 'initial': {'x': 1},
               'optimizer': {'starts': 11}, 'seed': %d}"""
                  .formatted(seed));
      for (int start = 1; start <= 10; start++) {
        outer += Math.abs(StartPoints.of(problem, start)[0] - 5) > 4.5 ? 1 : 0;
      }
    }
    // Four standard deviations of the binomial count.
    assertThat(outer).isBetween(seeds - 40, seeds + 40);
  }
}
