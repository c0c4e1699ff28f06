package org.costate.request.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import org.costate.fit.Evaluation;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.Simulation;
import org.costate.imports.table.Tables;
import org.costate.request.Limits;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Doses of d into x′ = −kx, sampled at the times of the doses. */
class BeforeEventsTest {
  private static final double K = 2;
  private static final double D = 3;
  private static final String EVERY_TENTH = "{'at': 0, 'every': 0.1, 'set': {'x': 'x + d'}}";
  private static final String TROUGHS =
      "'measurements': {'times': [0, 0.1, 0.3, 0.7], 'values': {'x': [1, 1, 1, 1]}, 'beforeEvents': true}";

  private static String dosed(String events, String rest) {
    return """
        {'model': {'equations': {'x': '-k*x', 'timer': 1}, 'events': [%s]},
         'parameters': {'k': {'guess': 2}, 'd': {'guess': 3}}, 'initial': {'x': 0, 'timer': 0}, %s}"""
        .formatted(events, rest);
  }

  /** The value just before the dose at 0.1·n. */
  private static double trough(int n, double k, double d) {
    double kept = Math.exp(-0.1 * k);
    return d * kept * (1 - Math.pow(kept, n)) / (1 - kept);
  }

  private static double loss(double k, double d) {
    return List.of(0, 1, 3, 7).stream().mapToDouble(n -> Math.pow(trough(n, k, d) - 1, 2)).sum()
        / 4;
  }

  /** The derivatives by k and by d of a closed form. */
  private static double[] slopes(DoubleBinaryOperator f, double k, double d) {
    double h = 1e-5;
    return new double[] {
      (f.applyAsDouble(k + h, d) - f.applyAsDouble(k - h, d)) / (2 * h),
      (f.applyAsDouble(k, d + h) - f.applyAsDouble(k, d - h)) / (2 * h)
    };
  }

  private static void assertLossOfTroughs(String events, String rest) {
    for (String solver :
        List.of(
            "'gradient': 'adjoint'",
            "'gradient': 'forward'",
            "'gradient': 'adjoint', 'method': 'stiff'")) {
      Problem problem =
          Requests.job(dosed(events, rest + ", 'solver': {'rtol': 1e-10, " + solver + "}"));
      Evaluation found = Evaluation.of(problem, false, Requests.watchdog());
      assertThat(found.warnings()).isEmpty();
      assertThat(found.loss()).as(solver).isCloseTo(loss(K, D), within(1e-6));
      assertThat(problem.flatten(found.gradient()))
          .as(solver)
          .containsExactly(slopes(BeforeEventsTest::loss, K, D), within(1e-6));
    }
  }

  /** 3 × 0.1 and 7 × 0.1 round above the samples' times, and 0.7 is the last sample. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        EVERY_TENTH,
        "{'at': [0, 0.1, 0.2, 0.29999999999999993, 0.4, 0.5, 0.6, 0.6999999999999998], 'set': {'x': 'x + d'}}",
        "{'at': 0, 'every': 0.1, 'set': {'x': 'x + 2*d'}}, {'at': 0, 'every': 0.1, 'set': {'x': 'x - d'}}",
        "{'when': 'mod(t, 0.1) < 0.05', 'fireAtStart': true, 'set': {'x': 'x + d'}}",
        "{'at': 0, 'set': {'x': 'd'}}, {'when': 'timer >= 0.1', 'set': {'x': 'x + d', 'timer': 0}}",
        "{'at': 0, 'every': 0.1, 'set': {'timer': -1}}, {'when': 'timer < -0.5', 'set': {'x': 'x + d', 'timer': 0}}"
      })
  void theLossAndItsGradientsSeeTheTroughs(String events) {
    assertLossOfTroughs(events, "'t0': 0, " + TROUGHS);
  }

  @Test
  void soTheyDoOnTheRelativeClock() {
    assertLossOfTroughs(
        EVERY_TENTH.replace("'at': 0", "'at': 1990.3"),
        "'t0': 1990.3, 'clock': 'relative', " + TROUGHS);
  }

  @Test
  void theTraceHasTheAdjointOnBothSidesOfATroughAndItsDose() {
    Problem problem =
        Requests.job(
            dosed(
                "{'at': [0, 1], 'set': {'x': '2*x + d'}}",
                "'t0': 0, 'measurements': {'times': [1, 2], 'values': {'x': [0, 0]}, 'beforeEvents': true}"));

    Evaluation.Adjoint trace = Evaluation.of(problem, true, Requests.watchdog()).adjoint();

    double first = D * Math.exp(-K);
    double after = (2 * first + D) * Math.exp(-2 * K);
    int at = Arrays.stream(trace.times()).boxed().toList().indexOf(1.0);
    assertThat(trace.states().get("x").get(at)).isCloseTo(first + 2 * after, within(1e-6));
    assertThat(trace.states().get("x").get(at + 1)).isCloseTo(after, within(1e-6));
  }

  @Test
  void residualsErrorsAndBandsAreThoseOfTheTroughs() {
    int[] doses = {1, 2, 3, 7};
    double[] data = {2.5, 4.4, 6.2, 10.1};
    Fitted fit =
        Fitted.of(
            """
            'model': {'equations': {'x': '-2*x'}, 'events': [%s]}, 'parameters': {'d': {'guess': 1}},
            'initial': {'x': 0}, 'loss': {'type': 'gaussian', 'sd': 0.1},
            'measurements': {'times': [0.1, 0.2, 0.3, 0.7], 'values': {'x': %s}, 'beforeEvents': true}"""
                .formatted(EVERY_TENTH, Arrays.toString(data)));

    // The troughs are linear in the dose.
    double squares = 0;
    double products = 0;
    for (int i = 0; i < doses.length; i++) {
      squares += Math.pow(trough(doses[i], K, 1), 2);
      products += trough(doses[i], K, 1) * data[i];
    }
    double dose = products / squares;
    double error = 0.1 / Math.sqrt(squares);
    assertThat(fit.estimate("parameters.d")).isCloseTo(dose, within(1e-5));
    assertThat(fit.error("parameters.d")).isCloseTo(error, within(1e-6));
    assertThat(fit.uncertainty().residuals().get(0).values()[2])
        .isCloseTo(data[2] - trough(3, K, dose), within(1e-4));
    assertThat(fit.curvesAt(0.3).band().get("x").upper().get(0))
        .isCloseTo(trough(3, K, dose + 1.959964 * error), within(1e-4));
  }

  private static double simulated(Problem problem, String experiment) {
    return Simulation.of(problem, null, Requests.watchdog())
        .experiments()
        .get(experiment)
        .values()
        .get("x")
        .get(0);
  }

  @Test
  void anExperimentTakesTheTopLevelSideUnlessItHasItsOwn() {
    Problem problem =
        Requests.job(
            dosed(
                EVERY_TENTH,
                """
                't0': 0, 'measurements': {'beforeEvents': true}, 'experiments': [
                  {'name': 'a', 'measurements': {'times': [0.3], 'values': {'x': [1]}}},
                  {'name': 'b', 'measurements': {'times': [0.3], 'values': {'x': [1]}, 'beforeEvents': false}}]"""));

    assertThat(simulated(problem, "a")).isCloseTo(trough(3, K, D), within(1e-6));
    assertThat(simulated(problem, "b")).isCloseTo(trough(3, K, D) + D, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'csv': 'id,t,x\\na,0.3,1\\nb,0.1,1', 'groupBy': 'id', 'beforeEvents': true",
        "'groups': [{'name': 'a', 'measurements': {'times': [0.3], 'values': {'x': [1]}}}], 'beforeEvents': true",
        "'groups': [{'name': 'a', 'measurements': {'times': [0.3], 'values': {'x': [1]}, 'beforeEvents': true}}]"
      })
  void theGroupsOfATableKeepTheSide(String table) {
    String json = dosed(EVERY_TENTH, "'t0': 0, 'measurements': {" + table + "}");
    Problem problem =
        Translator.job(
                Tables.expand(Requests.read(json), null, Limits.DEFAULT).request(), Limits.DEFAULT)
            .problem();

    assertThat(simulated(problem, "a")).isCloseTo(trough(3, K, D), within(1e-6));
  }

  @Test
  void syntheticReadingsAreTroughs() {
    Problem problem =
        Requests.job(
            dosed(
                EVERY_TENTH,
                """
                't0': 0, 'measurements': {'beforeEvents': true,
                  'synthetic': {'readings': 'discrete', 'timeSd': 0, 'to': 0.4, 'cells': 2}}"""));

    assertThat(problem.experiments().get(0).target().series().get(0).values())
        .containsExactly(new double[] {trough(1, K, D), trough(3, K, D)}, within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"true, 1", "false, 5"})
  void aStepInAnInputHasTwoSidesToo(boolean before, double seen) {
    Problem problem =
        Requests.job(
            """
            {'model': {'observables': {'y': 'a*u'},
                       'inputs': {'u': {'times': [0, 2], 'values': [1, 5], 'interpolation': 'previous'}}},
             'parameters': {'a': {'guess': 1}}, 't0': 0,
             'measurements': {'times': [2], 'values': {'y': [0]}, 'beforeEvents': %s}}"""
                .formatted(before));

    Evaluation found = Evaluation.of(problem, false, Requests.watchdog());

    assertThat(found.loss()).isEqualTo(seen * seen);
    assertThat(found.warnings()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "continuous | {'type': 'continuous'}",
        "uncertain | {'type': 'uncertain', 'timeSd': 0.01, 'random': {'width': 0.2}}",
        "uncertain | {'type': 'mixture', 'parts': [{'type': 'points'}, {'type': 'uncertain', 'timeSd': 0.01}]}"
      })
  void aMeasureWithoutExactTimesIsRefusedByName(String name, String measure) {
    assertThat(Requests.faults(dosed(EVERY_TENTH, TROUGHS + ", 'measure': " + measure)))
        .singleElement()
        .satisfies(
            fault -> {
              assertThat(fault.pointer()).isEqualTo("/measurements/beforeEvents");
              assertThat(fault.detail()).contains("the measure \"" + name + "\"");
            });
  }

  @Test
  void aModelWithoutEventsIsToldThatTheSideHasNoEffect() {
    assertThat(Requests.job(Requests.decayWith(TROUGHS)).warnings())
        .singleElement()
        .asString()
        .contains("\"beforeEvents\" has no effect");
  }
}
