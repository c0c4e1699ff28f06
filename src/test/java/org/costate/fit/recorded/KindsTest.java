package org.costate.fit.recorded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.Trajectory;
import org.costate.fit.curves.CurveEvaluator;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.Readings;
import org.costate.gradient.Objective;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The decay x = 2·e⁻ᵗ, whose changes and means have closed forms. */
class KindsTest {
  private static final double[] NOTHING = {};

  private static double curve(double time) {
    return 2 * Math.exp(-time);
  }

  private static double change(double from, double to) {
    return curve(to) - curve(from);
  }

  private static double mean(double from, double to) {
    return -change(from, to) / (to - from);
  }

  private static Problem problem(String kind, String times, String values, String more) {
    return Requests.job(
        Requests.decayWith(
            "'measurements': {'times': %s, 'values': {'x': %s}, 'kind': {'x': '%s'}}%s"
                .formatted(times, values, kind, more)));
  }

  /** The model's value beside each reading of the first name, in order of time. */
  private static double[] fitted(Problem problem) {
    Objective objective = CurveEvaluator.objectiveFor(problem, problem.guesses(), () -> {});
    List<Reading> readings = Readings.of(problem, problem.guesses(), objective).get(0).readings();
    return readings.stream().mapToDouble(Reading::fitted).toArray();
  }

  private static double sumOfSquares(Problem problem) {
    return problem.objective(() -> {}).value(problem.guesses());
  }

  private static void assertCompares(Problem problem, double[] data, double... model) {
    assertThat(fitted(problem)).containsExactly(model, within(1e-7));
    if (data.length > 0) {
      double squares =
          IntStream.range(0, data.length).mapToDouble(k -> Math.pow(data[k] - model[k], 2)).sum();
      assertThat(sumOfSquares(problem)).isCloseTo(squares, within(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff"})
  void unsortedRowsReplicatesAndGapsKeepTheirIntervals(String method) {
    String times = "[4, 1, 2, 1, 2.5]";
    String values = "[5, 1, null, 2, 3]";
    String solver = ", 'solver': {'method': '" + method + "'}";
    double[] data = {1, 2, 3, 5};

    assertCompares(
        problem("increment", times, values, solver),
        data,
        change(0, 1),
        change(0, 1),
        change(2, 2.5),
        change(2.5, 4));
    assertCompares(
        problem("mean", times, values, solver),
        data,
        mean(0, 1),
        mean(0, 1),
        mean(2, 2.5),
        mean(2.5, 4));
  }

  @Test
  void totalsAreDifferencedWithinEachReplicateAndAcrossGaps() {
    Problem problem = problem("cumulative", "[1, 1, 2, 2, 3, 3]", "[1, 2, null, 5, 7, 9]", "");

    assertCompares(
        problem,
        new double[] {1, 2, 3, 6, 4},
        change(0, 1),
        change(0, 1),
        change(1, 2),
        change(1, 3),
        change(2, 3));
  }

  @Test
  void aRowAtT0IsTheBaseOfTotalsAndIsOtherwiseLeftOut() {
    assertCompares(problem("cumulative", "[0, 1]", "[10, 13]", ""), new double[] {3}, change(0, 1));
    Problem increments = problem("increment", "[0, 1]", "[10, 13]", "");
    assertCompares(increments, new double[] {13}, change(0, 1));
    assertThat(increments.warnings().toString()).contains("at time 0 is left out");
  }

  @Test
  void withoutT0TheModelStartsAtAnEmptyFirstRow() {
    assertCompares(
        problem("increment", "[5, 6]", "[null, 1]", ", 't0': null"),
        new double[] {1},
        change(0, 1));
  }

  @Test
  void aFittedT0StartsTheFirstIntervalAndTheStateRestsBeforeIt() {
    String early = ", 't0': {'guess': -0.5}";
    String late = ", 't0': {'guess': 1.5}";

    assertCompares(
        problem("increment", "[1, 2]", "[1, 1]", early), NOTHING, change(0, 1.5), change(1.5, 2.5));
    assertCompares(
        problem("mean", "[1, 2]", "[1, 1]", early), NOTHING, mean(0, 1.5), mean(1.5, 2.5));
    assertCompares(problem("increment", "[1, 2]", "[1, 1]", late), NOTHING, 0, change(0, 0.5));
    assertCompares(problem("mean", "[1, 2]", "[1, 1]", late), NOTHING, 2, (2 + mean(0, 0.5)) / 2);
  }

  @Test
  void aDoseBetweenSamplesCountsFromItsTime() {
    String dose = ", 'doses': [{'into': 'x', 'amount': 2, 'at': 1.25}]";

    assertCompares(
        problem("increment", "[1, 2]", "[1, 1]", dose),
        NOTHING,
        change(0, 1),
        change(1, 2) + curve(0.75));
    assertCompares(
        problem("mean", "[1, 2]", "[1, 1]", dose),
        NOTHING,
        mean(0, 1),
        mean(1, 2) + 0.75 * mean(0, 0.75));
  }

  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void aMeanFeelsTheLagOfADose(String way) {
    Problem problem =
        problem(
            "mean",
            "[2]",
            "[0]",
            ", 'model': {'equations': {'x': '-x'}, 'dosing': {'x': {'lag': 'k'}}}, 'initial': {'x': 0},"
                + " 'doses': [{'into': 'x', 'amount': 2, 'at': 0.5}], 'solver': {'gradient': '"
                + way
                + "'}");
    double[] gradient = new double[1];
    problem.objective(() -> {}).gradient(problem.guesses(), gradient);

    assertThat(gradient[0]).isCloseTo(-2 * (1 - Math.exp(-0.5)) * Math.exp(-0.5), within(1e-7));
  }

  @Test
  void theMeanOverASteadyIntervalIsTheDoseRateOverTheClearance() {
    String regimen = ", 'doses': [{'into': 'x', 'amount': 6, 'at': 0, 'every': 2, 'steady': true}]";

    assertCompares(problem("mean", "[2, 4]", "[1, 1]", regimen), new double[] {1, 1}, 3, 3);
  }

  @Test
  void aMeanKeepsItsDigitsFarDownADecay() {
    Problem problem =
        problem("mean", "[1, 39, 40]", "[1, null, 1e-17]", ", 'loss': {'type': 'lognormal'}");

    assertThat(fitted(problem)[1]).isCloseTo(mean(39, 40), withinPercentage(1e-3));
  }

  @Test
  void theMeanOfAnObservableFollowsWhatTheSolverStepsOver() {
    Problem problem =
        Requests.job(
            Requests.decayWith(
                """
                'model': {'equations': {'x': '0*k'}, 'observables': {'y': 'x*sin(40*t)^2 + (t > 0.7)'}},
                'measurements': {'times': [2], 'values': {'y': [0]}, 'kind': {'y': 'mean'}}"""));

    assertCompares(problem, new double[] {0}, 1 - Math.sin(160) / 160 + 0.65);
  }

  @Test
  void anSdThatNamesTheCurveReadsItsChange() {
    Problem problem = problem("increment", "[1]", "[-1]", ", 'loss': {'sd': 'abs(x)'}");

    assertThat(sumOfSquares(problem)).isCloseTo(Math.pow(1 + 1 / change(0, 1), 2), within(1e-7));
  }

  @Test
  void anotherColumnsScheduleDoesNotCutTheIntervals() {
    String two =
        "'model': {'equations': {'x': '-k*x'}, 'observables': {'y': 'x'}}, 'measurements': {'times': [1, 2, 3, 4, 5, 6],"
            + " 'values': {'x': %s, 'y': [1, 1, 1, 1, 1, 1]}, 'kind': {'x': 'increment'}}";
    Problem slower = Requests.job(Requests.decayWith(two.formatted("[null, 1, null, 1, null, 1]")));
    Problem missing = Requests.job(Requests.decayWith(two.formatted("[1, 1, null, 1, 1, 1]")));

    assertCompares(slower, NOTHING, change(0, 2), change(2, 4), change(4, 6));
    assertThat(slower.warnings().toString()).contains("since its own last value");
    assertCompares(
        missing, NOTHING, change(0, 1), change(1, 2), change(3, 4), change(4, 5), change(5, 6));
    assertThat(missing.warnings().toString()).contains("gap at time 3", "missing reading");
  }

  @Test
  void aRowThatIsAbsentFromARegularScheduleIsPointedOut() {
    String times = "[1, 2, 3, 5, 6]";

    assertThat(problem("increment", times, "[1, 1, 1, 1, 1]", "").warnings().toString())
        .contains("at time 5 is taken to cover all the time since 3", "add a row at 4");
    assertThat(problem("cumulative", times, "[1, 2, 3, 4, 5]", "").warnings().toString())
        .doesNotContain("add a row at 4");
  }

  private static Problem besideDaily(String slower, String daily) {
    String request =
        "'model': {'equations': {'x': '-k*x'}, 'observables': {'y': 'x'}}, 'measurements': {'times': %s,"
            + " 'values': {'x': %s, 'y': %s}, 'kind': {'x': 'increment'}}";
    String times = IntStream.rangeClosed(1, daily.length()).boxed().toList().toString();
    return Requests.job(
        Requests.decayWith(request.formatted(times, column(slower), column(daily))));
  }

  private static String column(String marks) {
    return marks.chars().mapToObj(mark -> mark == '.' ? "null" : "1").toList().toString();
  }

  @Test
  void aGapInTheOtherScheduleDoesNotCutAnInterval() {
    Problem problem = besideDaily("..1..1..1", ".11..1111");

    assertCompares(problem, NOTHING, change(0, 3), change(3, 6), change(6, 9));
    assertThat(problem.warnings().toString()).contains("time 1 is empty", "covers that time too");
  }

  @Test
  void aGapInARegularScheduleIsAMissingReadingBesideAnother() {
    for (String daily : new String[] {"111111111111", "11111.111111"}) {
      Problem problem = besideDaily(".1.1...1.1.1", daily);

      assertCompares(
          problem,
          NOTHING,
          change(0, 2),
          change(2, 4),
          change(6, 8),
          change(8, 10),
          change(10, 12));
      assertThat(problem.warnings().toString()).contains("covers only the time since then");
    }
  }

  /** A constant rate r gives counts of mean r·Δt, so r is their sum over the time, ± √(r/time). */
  @Test
  void errorsBandsAndForecastsAreThoseOfTheCounts() {
    Fitted fit =
        Fitted.of(
            """
            'model': {'equations': {'C': 'r'}}, 'parameters': {'r': {'guess': 1}}, 'initial': {'C': 500},
            'measurements': {'kind': {'C': 'increment'}}, 'loss': {'type': 'poisson'},
            'experiments': [{'name': 'a', 'measurements': {'times': [1, 3, 5], 'values': {'C': [4, 11, 9]}}},
              {'name': 'b', 'measurements': {'times': [2, 4], 'values': {'C': [10, 21]}, 'kind': {'C': 'cumulative'}}}]""");
    double error = Math.sqrt(5.0 / 9);
    Trajectory curves = fit.curvesAt(0, 9.5);
    Trajectory.IntervalCurve counts = curves.panels().get("a").intervals().get("C");

    assertThat(fit.estimate()[0]).isCloseTo(5, within(1e-6));
    assertThat(fit.error("parameters.r")).isCloseTo(error, within(1e-6));
    assertThat(fit.uncertainty().residuals().get(1).values())
        .containsExactly(new double[] {0, 1}, within(1e-5));
    assertThat(counts.to()).containsExactly(1, 3, 5, 7, 9);
    assertThat(counts.values().get(4)).isCloseTo(10, within(1e-5));
    assertThat(counts.band().upper().get(4)).isCloseTo(10 + 1.959964 * 2 * error, within(1e-4));
    assertThat(curves.panels().get("b").measured().get("C").values()).containsExactly(10, 11);
    assertThat(fit.problem().warnings().toString()).contains("count from 0 at t0");
  }

  @Test
  void anEpidemicThatEndsTooSoonAtTheGuessIsStillFitted() {
    Fitted fit =
        Fitted.of(
            """
            'model': {'equations': {'C': 'k*(1000 - C)'}}, 'parameters': {'k': {'guess': 50}}, 'initial': {'C': 0},
            'measurements': {'times': [1, 2, 3], 'values': {'C': [500, 250, 125]}, 'kind': {'C': 'increment'}},
            'loss': {'type': 'poisson'}""");

    assertThat(fit.estimate()[0]).isCloseTo(Math.log(2), within(1e-6));
  }

  @Test
  void whatAKindCannotMeanIsRefusedByName() {
    String data = "'measurements': {'times': %s, 'values': {'x': %s}, 'kind': %s}";
    String totals = "{'x': 'cumulative'}";
    Map.of(
            data.formatted("[1]", "[1]", "{'x': 'incremnt'}"),
            "/measurements/kind/x Did you mean \"increment\"",
            data.formatted("[1]", "[1]", "{'z': 'mean'}"),
            "/measurements/kind/z is not",
            data.formatted("[1]", "[1]", "{'y': 'mean'}")
                + ", 'model': {'equations': {'x': '-k*x'}, 'observables': {'y': 'x'}}",
            "/measurements/kind/y no values",
            data.formatted("[1, 'steady']", "[1, 1]", "{'x': 'mean'}"),
            "/measurements/kind/x steady state",
            data.formatted("[1, 2]", "['<1', 2]", totals),
            "/measurements/kind/x censored",
            data.formatted("[1, 1, 2]", "[1, 2, 3]", totals),
            "/measurements/kind/x cannot be paired",
            data.formatted("[1, 2]", "[5, 3]", totals) + ", 'loss': {'type': 'poisson'}",
            "/measurements/values/x/1 revised downward",
            data.formatted("[1, 2]", "[1, 2]", totals) + ", 'measure': {'type': 'continuous'}",
            "/measure/type \"points\"",
            "'measurements': {'times': [1], 'functions': {'x': 't'}, 'kind': {'x': 'mean'}}",
            "/measurements/kind/x a column")
        .forEach(
            (fields, wanted) -> {
              String[] parts = wanted.split(" ", 2);
              assertThat(Requests.faults(Requests.decayWith(fields)))
                  .as(fields)
                  .singleElement()
                  .matches(
                      fault ->
                          fault.pointer().equals(parts[0]) && fault.detail().contains(parts[1]));
            });
  }
}
