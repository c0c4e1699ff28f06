package org.costate.model.inputs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.costate.fit.Fit;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.request.Requests;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Delayed inputs against closed forms, and against the same record written later. */
class DelayedInputsTest {
  private static String request(String rate, String input, double lag, String rest) {
    return """
        {'model': {'equations': {'x': '%s'}, 'inputs': {'u': {%s}}}, 'parameters': {'lag': {'guess': %s}, 'k': {'guess': 1}},
         'initial': {'x': 0}, 't0': 0, %s 'measurements': {'times': [4], 'values': {'x': [0]}}}"""
        .formatted(rate, input, lag, rest);
  }

  private static double loss(String json, double[] gradient) {
    Problem problem = Requests.job(json);
    return problem.objective(() -> {}).gradient(problem.guesses(), gradient);
  }

  @ParameterizedTest
  @CsvSource({"adjoint, 1.5", "forward, 1.5", "adjoint, 0", "forward, 0"})
  void aStepMovesWithItsLagEvenFromTheStart(String way, double lag) {
    double[] gradient = new double[2];
    double loss =
        loss(
            request(
                "delay(u, lag) - k*x",
                "'times': [-1, 0], 'values': [0, 3], 'interpolation': 'previous'",
                lag,
                "'solver': {'gradient': '" + way + "'},"),
            gradient);

    double x = 3 * (1 - Math.exp(lag - 4));
    assertThat(loss).isCloseTo(x * x, within(1e-6));
    assertThat(gradient[0]).isCloseTo(2 * x * (x - 3), within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"linear", "previous", "spline"})
  void aDelayIsTheRecordWrittenLater(String interpolation) {
    String record =
        "'times': %s, 'values': [1, 4, 2, 5, 3], 'interpolation': '" + interpolation + "'";
    for (String start : List.of("", "'steadyState': {'parameters': {'k': 2}},")) {
      double later =
          loss(
              request("u - k*x", record.formatted("[-1.25, 0.25, 0.75, 1.75, 3.75]"), 1, start),
              new double[2]);
      for (String lag : List.of("lag", "0.75")) {
        assertThat(
                loss(
                    request(
                        "delay(u, " + lag + ") - k*x",
                        record.formatted("[-2, -0.5, 0, 1, 3]"),
                        0.75,
                        start),
                    new double[2]))
            .isCloseTo(later, withinPercentage(1e-5));
      }
    }
  }

  @Test
  void eachExperimentHasItsOwnRecordAndLagWithItsError() {
    Problem problem =
        Requests.job(
            """
            {'model': {'equations': {'x': 'delay(u, lag)'}}, 'initial': {'x': 0}, 't0': 0,
             'loss': {'type': 'gaussian', 'sd': 0.1}, 'derived': {'dose': 'integral(delay(u, lag), 0, 9)'},
             'experiments': [
               {'name': 'a', 'parameters': {'lag': {'guess': 0.5}}, 'measurements': {'times': [5], 'values': {'x': [6]}},
                'inputs': {'u': {'times': [0, 1], 'values': [0, 2], 'interpolation': 'previous'}}},
               {'name': 'b', 'parameters': {'lag': {'guess': 0.5}}, 'measurements': {'times': [5], 'values': {'x': [4]}},
                'inputs': {'u': {'times': [0, 2], 'values': [0, 4]}}}]}""");

    FitResult result = Fit.run(problem, 1);

    assertThat(problem.flatten(result.estimates()))
        .containsExactly(new double[] {1, 3}, within(1e-5));
    assertThat(
            Requests.JSON
                .valueToTree(result)
                .at("/derived/experiments/a/dose/standardError")
                .asDouble())
        .isCloseTo(0.1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "delay(x, lag)     | needs the name of a recorded input at column 1",
        "2*delay(u)        | takes an input and a lag at column 3",
        "delay(u, lag*x)   | \"x\" at column 14 changes with time",
        "delay(u, -1)      | must be 0 or more",
        "delay(w, lag)     | unknown name \"w\" at column 7",
        "delay(u, lagg)    | unknown name \"lagg\" at column 10",
        "u(t - lag)        | use delay(INPUT, LAG)",
      })
  void aFaultSaysWhatToWrite(String rate, String words) {
    assertThat(Requests.faults(request(rate, "'times': [0], 'values': [1]", 1, "")))
        .singleElement()
        .satisfies(
            fault -> assertThat(fault.toString()).startsWith("/model/equations/x").contains(words));
  }

  @Test
  void aSteadyRegimenHoldsTheDelayedValueOrIsRefused() {
    String regimen = "'doses': [{'into': 'x', 'amount': 1, 'at': 0, 'every': 1, 'steady': true}],";
    String steps = "'times': %s, 'values': [1, 4], 'interpolation': 'previous'";

    assertThat(
            loss(
                request("delay(u, lag) - k*x", steps.formatted("[-2, -1]"), 1.5, regimen),
                new double[2]))
        .isCloseTo(
            loss(request("u - k*x", steps.formatted("[-0.5, 0.5]"), 1, regimen), new double[2]),
            withinPercentage(1e-5));
    assertThat(
            Requests.faults(
                    request(
                        "delay(u, lag) - k*x", "'times': [-2, 1], 'values': [1, 4]", 1, regimen))
                .toString())
        .contains("beside a steady regimen");
  }
}
