package org.costate.request.translate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.costate.fit.Evaluation;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.Simulation;
import org.costate.request.Fault;
import org.costate.request.Limits;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PredoseRowsTest {
  private static final String PROPORTIONAL = "{'type': 'gaussian', 'sd': '0.1*c'}";

  /** A ramp c = a·t, with no t0 given. */
  private static String ramp(String loss, String values) {
    return """
        {'model': {'equations': {'c': 'a'}}, 'parameters': {'a': {'guess': 1.5}}, 'initial': {'c': 0},
         'loss': %s, 'measurements': {'times': [1, 0, 2, 4], 'values': {'c': %s}}}"""
        .formatted(loss, values);
  }

  private static double[] fittedTimes(Problem problem) {
    return problem.experiments().get(0).target().series().get(0).times();
  }

  private static Evaluation evaluate(String json) {
    return Evaluation.of(Requests.job(json), false, Requests.watchdog());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        PROPORTIONAL,
        "{'type': 'laplace', 'sd': '0.1*abs(c)'}",
        "{'type': 'gaussian', 'sd': '0.1*c^a'}",
        "{'type': 'squared', 'sd': 'sqrt(c)'}",
        "{'type': 'huber', 'sd': '0.1*data(c)'}",
        "{'type': 'lognormal'}",
        "{'byName': {'c': {'type': 'log-laplace'}}}"
      })
  void aZeroAtTheStartCountsAsAGapAndStillMarksT0(String loss) {
    Evaluation found = evaluate(ramp(loss, "[2, 0, 3, 9]"));
    Evaluation withGap =
        evaluate(ramp(loss, "[2, null, 3, 9]").replace("'loss'", "'t0': 0, 'loss'"));

    assertThat(found.loss()).isEqualTo(withGap.loss());
    assertThat(found.gradient()).isEqualTo(withGap.gradient());
    assertThat(found.warnings())
        .first()
        .asString()
        .startsWith("Left out 1 reading of c: row 2 (time 0).");
  }

  @Test
  void theEstimateAndTheCountsAreThoseOfTheOtherRows() {
    String json = ramp("{'type': 'lognormal', 'sd': 0.1}", "[2, 0, 3, 9]");
    Fitted fit = Fitted.of(json.substring(1, json.length() - 1));

    assertThat(fit.estimate("parameters.a")).isCloseTo(Math.cbrt(2 * 1.5 * 2.25), within(1e-6));
    assertThat(fit.uncertainty().degreesOfFreedom()).isEqualTo(2);
    assertThat(fit.uncertainty().goodnessOfFit().get("c").count()).isEqualTo(3);
    assertThat(fit.uncertainty().residuals().get(0).times()).containsExactly(1.0, 2.0, 4.0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"{}", "{'type': 'gaussian', 'sd': '0.01 + 0.1*c'}", "{'type': 'poisson'}"})
  void aLossThatHasAValueAtZeroKeepsTheRow(String loss) {
    Problem problem = Requests.job(ramp(loss, "[2, 0, 3, 9]"));

    assertThat(fittedTimes(problem)).hasSize(4);
    assertThat(problem.warnings()).isEmpty();
  }

  @Test
  void aContinuousMeasureAndASimulationKeepTheRow() {
    String json = ramp(PROPORTIONAL, "[2, 0, 3, 9]");
    Problem simulated = Translator.simulation(Requests.read(json), Limits.DEFAULT).problem();
    String continuous = json.replace("'loss'", "'measure': {'type': 'continuous'}, 'loss'");

    assertThat(Simulation.of(simulated, null, Requests.watchdog()).times()).hasSize(4);
    assertThat(fittedTimes(Requests.job(continuous))).hasSize(4);
  }

  @Test
  void aStatedSdOfZeroGoesWithItsZeroAndAPositiveOneKeepsIt() {
    String json =
        ramp(PROPORTIONAL, "[2, 0, 3, 9]")
            .replace("'values'", "'sd': {'c': [1, %s, 1, 1]}, 'values'");

    assertThat(fittedTimes(Requests.job(json.formatted(0)))).hasSize(3);
    assertThat(fittedTimes(Requests.job(json.formatted(0.5)))).hasSize(4);
  }

  /** Zeros at 0, 0.3, 1 and 2, and a reading at 9. The columns are what moves c, and the rest. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          3 | gut | 'events': [{'at': 1, 'set': {'gut': 'gut + a'}}] | 1 |
          3 | gut | 'events': [{'at': 'lag', 'every': 12, 'set': {'gut': 'a'}}] | 1 |
          3 | gut | 'events': [{'when': 't >= lag', 'set': {'gut': 'a'}}] | 1 |
          3 | gut | 'events': [{'at': 'lag', 'set': {'gut': 'a'}}] | {'guess': 3, 'min': 1} |
          1 | gut | 'events': [{'at': 'lag', 'set': {'gut': 'a'}}] | {'guess': 3} |
          2 | gut | 'events': [{'at': 'lag', 'set': {'c': 'a'}}] | 1 |
          1 | gut | 'events': [{'at': '3*lag', 'set': {'c': 'a'}}] | 0.1 |
          0 | gut | 'events': [{'at': 'lag', 'set': {'c': 'a'}}] | 0 |
          3 | gut | 'events': [{'at': 0, 'set': {'gut': 'gut + 0*a'}}, {'at': 1, 'set': {'gut': 1}}] | 1 |
          3 | if(t < lag, 0, a) | 'events': [] | 1 |
          3 | a*(t >= lag) | 'events': [] | 1 |
          3 | a*max(0, t - lag) | 'events': [] | 1 |
          3 | if(lag <= t < lag + a, 1, 0) | 'events': [] | 1 |
          1 | if(t < lag, 0, a) | 'events': [] | {'guess': 3, 'min': 0} |
          3 | a*u | 'inputs': {'u': {'times': [0, 1], 'values': [0, 2], 'interpolation': 'previous'}} | 1 |
          1 | a*u | 'inputs': {'u': {'times': [0, 1], 'values': [0, 2]}} | 1 |
          2 | a | 'events': [] | 1 | 't0': {'guess': 0.6, 'min': 0.5},
          0 | a | 'events': [] | 1 | 't0': {'guess': 0.6},
          3 | gut | 'events': [{'at': 11, 'set': {'gut': 'a'}}] | 1 | 't0': 10, 'clock': 'relative',
          1 | gut | 'events': [{'at': 11, 'set': {'gut': 'a'}}] | 1 | 't0': {'guess': 8}, 'clock': 'relative',
          3 | gut | 'events': [{'at': 1, 'set': {'gut': 'a'}}] | 1 | 'steadyState': {},
          0 | a - c | 'events': [] | 1 | 'steadyState': {},
          """)
  void onlyTheRowsThatNoUnknownCanReachAreLeftOut(
      int leftOut, String rate, String model, String lag, String more) {
    Problem problem =
        Requests.job(
            """
            {'model': {'equations': {'c': '%s', 'gut': '-gut'}, %s}, %s
             'parameters': {'a': {'guess': 1}, 'lag': %s}, 'initial': {'c': 0, 'gut': 0}, 'loss': %s,
             'measurements': {'times': [0, 0.3, 1, 2, 9], 'values': {'c': [0, 0, 0, 0, 5]}}}"""
                .formatted(rate, model, more == null ? "" : more, lag, PROPORTIONAL));

    assertThat(fittedTimes(problem)).hasSize(5 - leftOut);
    assertThat(problem.warnings())
        .anySatisfy(
            warning ->
                assertThat(warning)
                    .startsWith("Kept " + (4 - leftOut) + " reading")
                    .contains("row " + (leftOut + 1) + " (", "floor"));
  }

  private static final String BOLUS =
      """
      {'model': {'equations': {'x': '-x'}, 'observables': {'c': 'x/V'},
                 'events': [{'at': 0, 'set': {'x': 'x + 1'}}]},
       'parameters': {'V': {'guess': 1}}, 'initial': {'x': 0}, 'loss': {'type': 'lognormal'},
       'measurements': {'times': [0, 1], 'values': {'c': [0, 0.4]}%s}}""";

  @Test
  void aZeroAtABolusIsLeftOutOnlyIfItPrecedesIt() {
    List<Fault> faults = Requests.faults(BOLUS.formatted(""));

    assertThat(faults).extracting(Fault::pointer).containsExactly("/measurements/values/c/0");
    assertThat(faults.get(0).detail()).contains("row 1", "Write null", "beforeEvents");
    assertThat(fittedTimes(Requests.job(BOLUS.formatted(", 'beforeEvents': true"))))
        .containsExactly(1);
  }

  @Test
  void aClosedFormIsZeroAtItsStart() {
    Problem problem =
        Requests.job(
            """
            {'model': {'observables': {'c': 'a*(exp(-k*t) - exp(-a*t))/(a - k)'}}, 'loss': %s,
             'parameters': {'a': {'guess': 1}, 'k': {'guess': 0.1}},
             'measurements': {'times': [0, 1], 'values': {'c': [0, 0.4]}}}"""
                .formatted(PROPORTIONAL));

    assertThat(fittedTimes(problem)).containsExactly(1);
  }

  @Test
  void aFittedInitialValueIsNotZeroEvenIfItsGuessIs() {
    String json =
        ramp("{'type': 'lognormal'}", "[2, 0, 3, 9]").replace("'c': 0", "'c': {'guess': 0}");

    assertThat(Requests.faults(json))
        .extracting(Fault::pointer)
        .containsExactly("/measurements/values/c/1");
  }

  @Test
  void eachExperimentsRowsAreNamedAndAReadingThatIsNotZeroStandsApart() {
    Problem problem =
        Requests.job(
            """
            {'model': {'equations': {'c': 'a'}}, 'parameters': {'a': {'guess': 1}}, 'initial': {'c': 0},
             'loss': %s, 'experiments': [
              {'name': 'p', 'measurements': {'times': [0, 1], 'values': {'c': [0, 1]}}},
              {'name': 'q', 'measurements': {'times': [0, 1], 'values': {'c': [0.7, 1]}}},
              {'name': 'r', 'initial': {'c': 1}, 'measurements': {'times': [0, 1], 'values': {'c': [1, 2]}}},
              {'name': 's', 'measurements': {'times': [1, 0], 'values': {'c': [1, 0]}}}]}"""
                .formatted(PROPORTIONAL));

    assertThat(problem.divisor()).isEqualTo(5);
    assertThat(problem.warnings())
        .satisfiesExactly(
            zeros ->
                assertThat(zeros)
                    .contains(
                        "row 1 (time 0) of experiment \"p\", row 2 (time 0) of experiment \"s\"."),
            other ->
                assertThat(other)
                    .contains("cannot explain: row 1 (time 0) of experiment \"q\".", "baseline"));
  }

  @Test
  void aCircleOfDefinitionsIsStillReportedAsOne() {
    String json =
        ramp("{'type': 'gaussian', 'sd': 'c*p'}", "[2, 0, 3, 9]")
            .replace("{'c': 'a'}", "{'c': 'p'}, 'definitions': {'p': 'q', 'q': 'p + a'}");

    assertThat(Requests.faults(json)).singleElement().asString().contains("depends on itself");
  }
}
