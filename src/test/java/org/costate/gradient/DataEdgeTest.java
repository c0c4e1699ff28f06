package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.costate.measure.Posed;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Errors that jump where the data meet the model, so that the unknowns move the jump. */
class DataEdgeTest {
  private static final List<String> SOLVERS =
      List.of(
          "'gradient': 'adjoint', 'method': 'explicit'",
          "'gradient': 'forward', 'method': 'explicit'",
          "'gradient': 'adjoint', 'method': 'stiff'",
          "'gradient': 'forward', 'method': 'stiff'");

  /**
   * With x = v·t and y = 3 + t on [0, 10], x meets y + p at τ = (3 + p)/(v − 1). At v = 2 and p = 1
   * that is 4, where a row lies and a step ends.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      x > data(x) + p                                   | 0.6     | 0.4     | -0.1
      if(x - p <= data(x), 0, 1)                        | 0.6     | 0.4     | -0.1
      (x > data(x) + p) + 3*(x >= data(x) + p)          | 2.4     | 1.6     | -0.4
      (x > data(x) + p)*(x/(data(x) + p) > 1)           | 0.6     | 0.4     | -0.1
      sign(x - data(x) - p)                             | 0.2     | 0.8     | -0.2
      if(x > data(x) + p, x, 0)                         | 8.4     | 7.4     | -0.8
      if(data(x) > 5*p, 1, 0)                           | 0.8     | 0       | -0.5
      if(data(x) > 7*p and t > 1, x, 0)                 | 8.4     | 4.2     | -5.6
      1e3*(abs(x - data(x) - 1.3) < p/1e3)              | 0.2     | -0.2    | 0.2
      1e3*((x - data(x) - 1.3)^2 < p/1e6)               | 0.2     | -0.2    | 0.1
      1e3*(1.3 < x - data(x) < 1.3 + p/1e3)             | 0.1     | -0.1    | 0.1
      floor(x - data(x) - p/2)                          | 1       | 5       | -0.5
      ceil(x - data(x) - p/2)                           | 2       | 5       | -0.5
      mod(x - data(x) - p/2, 1)                         | 0.5     | 0       | 0
      max(x, data(x) + 2, 0) > 9*p                      | 0.6     | 0       | -0.9
      """)
  void theGradientFollowsTheEdge(String error, double loss, double byV, double byP) {
    for (String solver : SOLVERS) {
      for (String data :
          List.of(
              "'functions': {'x': '3 + t'}",
              "'times': [0, 2, 4, 5, 10], 'values': {'x': [3, 5, 7, 8, 13]}")) {
        for (String events : List.of("", "{'at': [4], 'set': {'x': 'x'}}")) {
          String request =
              """
              {'model': {'equations': {'x': 'v'}, 'events': [%s]}, 'initial': {'x': 0}, 't0': 0,
               'parameters': {'v': {'guess': 2}, 'p': {'guess': 1}}, 'measurements': {%s},
               'measure': {'type': 'continuous', 'to': 10}, 'loss': {'expression': '%s'}, 'solver': {%s}}"""
                  .formatted(events, data, error, solver);

          assertThat(Posed.lossAndSlopes(request, "parameters.v", "parameters.p"))
              .as(request)
              .containsExactly(new double[] {loss, byV, byP}, within(1e-7));
        }
      }
    }
  }

  /** Here x = v·t meets the data at 8, where the model has a switch or a corner of its own. */
  @ParameterizedTest
  @ValueSource(strings = {"(x > 8)*(x > data(x))", "(x > data(x)) + 0*abs(x - 8)"})
  void anEdgeOnASwitchOfTheModelCountsOnce(String error) {
    for (String solver : SOLVERS) {
      String request =
          """
          {'model': {'equations': {'x': 'v'}}, 'initial': {'x': 0}, 't0': 0, 'parameters': {'v': {'guess': 2}},
           'measurements': {'functions': {'x': '8'}}, 'measure': {'type': 'continuous', 'to': 10},
           'loss': {'expression': '%s'}, 'solver': {%s}}"""
              .formatted(error, solver);

      assertThat(Posed.lossAndSlopes(request, "parameters.v"))
          .containsExactly(new double[] {0.6, 0.2}, within(1e-7));
    }
  }

  static Stream<Arguments> measuresAndLosses() {
    return Stream.of(
            "'type': 'continuous'",
            "'type': 'continuous', 'interpolation': 'previous'",
            "'type': 'continuous', 'interpolation': 'spline', 'density': 'exp(-(t - 3)^2)'",
            "'type': 'uncertain', 'timeSd': 0.2",
            "'type': 'uncertain', 'timeSd': 0.2, 'marginal': true")
        .flatMap(
            measure ->
                Stream.of(
                        "'expression': 'if(x > data(x), 1 + y^2, p*(x - data(x))^2)'",
                        "'expression': 'if(abs(x - data(x)) < p, (x - data(x))^2, 1)'",
                        "'expression': 'if(x + (t > 2.2) > data(x) + p*sin(t), 2, x^2)'")
                    .map(loss -> Arguments.of(measure, loss)));
  }

  /** The event moves too, and takes the state across the data. */
  @ParameterizedTest
  @MethodSource("measuresAndLosses")
  void theGradientAgreesWithDifferencesOfTheLoss(String measure, String loss) {
    SplittableRandom random = new SplittableRandom((measure + loss).hashCode());
    double[] values = random.doubles(13, -1, 1).toArray();
    for (String solver : SOLVERS) {
      Solved solved =
          Solved.of(
              """
              {'model': {'equations': {'x': 'y', 'y': '-k*x + cos(t)'}, 'events': [{'at': '8*p', 'set': {'x': 'x - 1'}}]},
               'initial': {'x': {'guess': 0.4}, 'y': 1}, 't0': {'guess': 0.1}, 'clock': 'relative',
               'parameters': {'k': {'guess': 5}, 'p': {'guess': 0.42}}, 'measure': {%s}, 'loss': {%s},
               'measurements': {'times': [0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5, 5, 5.5, 6, 6.5], 'values': {'x': %s}},
               'solver': {'rtol': 1e-11, %s}}"""
                  .formatted(measure, loss, Arrays.toString(values), solver));
      double[] gradient = solved.gradient();
      for (int k = 0; k < gradient.length; k++) {
        double[] point = solved.problem().guesses().clone();
        point[k] += 1e-5;
        double above = solved.objective().value(point);
        point[k] -= 2e-5;
        double difference = (above - solved.objective().value(point)) / 2e-5;

        assertThat(gradient[k])
            .as("unknown %d, %s", k, solver)
            .isCloseTo(difference, within(1e-5 * (1 + Math.abs(difference))));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"v, 1 + 2*t", "v*x, exp(2*t)"})
  void anExactFitWhoseResidualIsAllNoiseHasNoGradient(String rate, String curve) {
    double[] found =
        Posed.lossAndSlopes(
            """
            {'model': {'equations': {'x': '%s'}}, 'initial': {'x': 1}, 't0': 0, 'parameters': {'v': {'guess': 2}},
             'measurements': {'functions': {'x': '%s'}}, 'measure': {'type': 'continuous', 'to': 1},
             'loss': {'expression': 'if(x > data(x), 9, 1)*(x - data(x))^2'}, 'solver': {'rtol': 1e-12}}"""
                .formatted(rate, curve),
            "parameters.v");

    assertThat(found).containsExactly(new double[] {0, 0}, within(1e-8));
  }
}
