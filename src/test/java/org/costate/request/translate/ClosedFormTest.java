package org.costate.request.translate;

import static java.lang.Math.exp;
import static java.lang.Math.log;
import static java.lang.Math.max;
import static java.lang.Math.min;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.fit.Evaluation;
import org.costate.fit.Problem;
import org.costate.request.Requests;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Doses, switches, inputs and steady states from JSON to a gradient, against their solutions in
 * closed form. Each case has the unknowns a = 0.7 and b = 1.3, and x is measured as 1.
 */
class ClosedFormTest {
  private static final double A = 0.7;
  private static final double B = 1.3;
  private static final double[] TIMES = {0.5, 1, 2, 3, 4};
  private static final GaussIntegratorFactory GAUSS = new GaussIntegratorFactory();

  private interface Solution {
    double at(double a, double b, double t);
  }

  private interface Kinks {
    double[] of(double a, double b);
  }

  private record Case(String name, String fields, Solution x, Kinks kinks) {
    @Override
    public String toString() {
      return name;
    }
  }

  private static final List<Case> EVENTS =
      List.of(
          new Case(
              "regular doses at t0 and at measurements",
              model("-a*x", "'events': [{'at': 0, 'every': 1, 'set': {'x': 'x + b'}}]", 0),
              (a, b, t) -> b * doses(a, t, 0, 1, 2, 3, 4),
              (a, b) -> new double[0]),
          new Case(
              "an unknown first dose and interval, with a count",
              model(
                  "-x",
                  "'events': [{'at': 'a', 'every': 'b/2', 'count': 2, 'set': {'x': 'x + 2'}}]",
                  0),
              (a, b, t) -> 2 * doses(1, t, a, a + b / 2),
              (a, b) -> new double[] {a, a + b / 2}),
          new Case(
              "two daily doses until a last time",
              model(
                  "-a*x",
                  "'events': [{'at': [0, 0.5], 'every': 2, 'until': 2, 'set': {'x': 'x + b'}}]",
                  0),
              (a, b, t) -> b * doses(a, t, 0, 0.5, 2),
              (a, b) -> new double[0]),
          new Case(
              "events at one moment act in their order",
              model(
                  "0",
                  "'events': [{'at': 1, 'set': {'x': 'x + a'}}, {'at': 1, 'set': {'x': 'x*b'}}]",
                  1),
              (a, b, t) -> t < 1 ? 1 : (1 + a) * b,
              (a, b) -> new double[0]),
          new Case(
              "a refill at an unknown threshold",
              model("-a*x", "'events': [{'when': 'x < b', 'set': {'x': 3}}]", 3),
              (a, b, t) -> 3 * exp(-a * (t % (log(3 / b) / a))),
              (a, b) -> DoubleStream.of(1, 2, 3).map(n -> n * log(3 / b) / a).toArray()),
          new Case(
              "a condition that holds at t0 fires only if asked",
              model(
                  "-a*x",
                  "'events': [{'when': 't >= 0', 'fireAtStart': true, 'set': {'x': 'x + b'}}, {'when': 't >= 0', 'set': {'x': 100}}]",
                  1),
              (a, b, t) -> (1 + b) * exp(-a * t),
              (a, b) -> new double[0]),
          new Case(
              "a dose sets off a triggered event",
              model(
                  "-x",
                  "'events': [{'at': 'b', 'set': {'x': 'x + 5'}}, {'when': 'x > 4', 'set': {'x': 'a*x'}}]",
                  0),
              (a, b, t) -> 5 * a * doses(1, t, b),
              (a, b) -> new double[] {b}));

  private static final List<Case> SWITCHES =
      List.of(
          new Case(
              "an infusion between unknown times",
              model("if(a < t < a + b + 0.2, 2, 0)", "'observables': {}", 0),
              (a, b, t) -> 2 * max(0, min(t - a, b + 0.2)),
              (a, b) -> new double[] {a, a + b + 0.2}),
          new Case(
              "a rate that jumps at a level of the state",
              model("if(x < b, a, 3)", "'observables': {}", 0),
              (a, b, t) -> t < b / a ? a * t : b + 3 * (t - b / a),
              (a, b) -> new double[] {b / a}),
          new Case(
              "elimination capped by min",
              model("-a*min(x, b)", "'observables': {}", 3),
              (a, b, t) -> t < (3 - b) / a / b ? 3 - a * b * t : b * exp(-a * t + (3 - b) / b),
              (a, b) -> new double[] {(3 - b) / a / b}),
          new Case(
              "abs of the time, through a definition",
              model("a*gap", "'definitions': {'gap': 'abs(t - b)'}", 0),
              (a, b, t) -> a * (b * b + (t - b) * Math.abs(t - b)) / 2,
              (a, b) -> new double[] {b}),
          new Case(
              "a stepped input",
              model("a*w + b", input("[0.25, 1.5, 2.5]", "[1, -2, 4]", "previous"), 0),
              (a, b, t) -> b * t + a * (t - 3 * max(0, t - 1.5) + 6 * max(0, t - 2.5)),
              (a, b) -> new double[] {1.5, 2.5}),
          new Case(
              "a linear input, constant past its end",
              model("a*w + b", input("[0, 1, 2.5]", "[0, null, 2.5]", "linear"), 0),
              (a, b, t) -> b * t + a * (t * t - Math.pow(max(0, t - 2.5), 2)) / 2,
              (a, b) -> new double[] {2.5}),
          new Case(
              "a spline input through a cubic",
              model("a*w/10 + b", input("[0, 1, 2, 3, 4]", "[0, 1, 8, 27, 64]", "spline"), 0),
              (a, b, t) -> b * t + a * Math.pow(t, 4) / 40,
              (a, b) -> new double[0]));

  private static final List<Case> STARTS =
      List.of(
          new Case(
              "a start from the steady state under another inflow",
              model("u - a*x", "'observables': {}", 0)
                  + ", 'steadyState': {'parameters': {'u': 'b'}}",
              (a, b, t) -> b / a * exp(-a * t),
              (a, b) -> new double[0]),
          new Case(
              "a steady state with a conserved total",
              """
              'model': {'equations': {'x': 'b*y - (a + 1 - u)*x', 'y': '(a + 1 - u)*x - b*y'}},
              'initial': {'x': 'b', 'y': 0}, 'steadyState': {'parameters': {'u': 1}}""",
              (a, b, t) ->
                  b
                      * b
                      * (1 / (a + b + 1) + (1 / (a + b) - 1 / (a + b + 1)) * exp(-(a + b + 1) * t)),
              (a, b) -> new double[0]),
          new Case(
              "an unknown onset with a later dose",
              model("-x", "'events': [{'at': 2.5, 'set': {'x': 'x + b'}}]", 2) + ", 't0': 'a'",
              (a, b, t) -> 2 * exp(-max(0, t - a)) + b * doses(1, t, 2.5),
              (a, b) -> new double[] {a, 2.5}),
          new Case(
              "a dose in model time on the relative clock",
              model("-x", "'events': [{'at': 2.5, 'set': {'x': 'x + b'}}]", 2)
                  + ", 't0': 'a', 'clock': 'relative'",
              (a, b, t) -> 2 * exp(-t) + b * doses(1, t, 2.5 - a),
              (a, b) -> new double[] {2.5 - a}));

  static Stream<Arguments> everyWay() {
    return Stream.of(EVENTS, SWITCHES, STARTS)
        .flatMap(List::stream)
        .flatMap(
            one ->
                Stream.of("explicit", "stiff")
                    .flatMap(
                        method ->
                            Stream.of("adjoint", "forward")
                                .map(way -> Arguments.of(one, method, way))));
  }

  @ParameterizedTest
  @MethodSource("everyWay")
  void pointsGiveTheClosedForm(Case one, String method, String gradient) {
    check(
        one,
        method,
        gradient,
        "points",
        (a, b) -> Arrays.stream(TIMES).map(error(one, a, b)).average().orElseThrow());
  }

  @ParameterizedTest
  @MethodSource("everyWay")
  void aDensityGivesTheClosedForm(Case one, String method, String gradient) {
    check(one, method, gradient, "continuous", (a, b) -> meanOverTime(one, a, b));
  }

  private static void check(
      Case one, String method, String gradient, String measure, DoubleBinaryOperator loss) {
    Problem problem =
        Requests.job(
            Requests.decayWith(
                """
                'parameters': {'a': {'guess': %s}, 'b': {'guess': %s}, 'u': 0},
                'measurements': {'times': %s, 'values': {'x': [1, 1, 1, 1, 1]}}, 'measure': {'type': '%s'},
                'solver': {'method': '%s', 'gradient': '%s', 'rtol': 1e-9}, %s"""
                    .formatted(
                        A, B, Arrays.toString(TIMES), measure, method, gradient, one.fields())));
    Evaluation found = Evaluation.of(problem, false, () -> {});

    double h = 1e-6;
    double[] expected = {
      (loss.applyAsDouble(A + h, B) - loss.applyAsDouble(A - h, B)) / (2 * h),
      (loss.applyAsDouble(A, B + h) - loss.applyAsDouble(A, B - h)) / (2 * h)
    };
    assertThat(found.loss())
        .isCloseTo(loss.applyAsDouble(A, B), within(1e-6 * loss.applyAsDouble(A, B)));
    assertThat(problem.flatten(found.gradient()))
        .containsExactly(expected, within(1e-6 * Math.hypot(expected[0], expected[1])));
  }

  private static DoubleUnaryOperator error(Case one, double a, double b) {
    return t -> Math.pow(one.x().at(a, b, t) - 1, 2);
  }

  private static double meanOverTime(Case one, double a, double b) {
    double[] ends =
        DoubleStream.concat(Arrays.stream(TIMES), Arrays.stream(one.kinks().of(a, b)))
            .filter(t -> t >= 0.5 && t <= 4)
            .sorted()
            .toArray();
    double sum = 0;
    for (int i = 1; i < ends.length; i++) {
      if (ends[i] > ends[i - 1] + 1e-12) {
        sum += GAUSS.legendre(12, ends[i - 1], ends[i]).integrate(error(one, a, b)::applyAsDouble);
      }
    }
    return sum / 3.5;
  }

  /** What is left at t of unit doses that decay at this rate. */
  private static double doses(double rate, double t, double... times) {
    return Arrays.stream(times)
        .filter(dose -> dose <= t)
        .map(dose -> exp(-rate * (t - dose)))
        .sum();
  }

  private static String model(String rate, String more, double start) {
    return "'model': {'equations': {'x': '%s'}, %s}, 'initial': {'x': %s}"
        .formatted(rate, more, start);
  }

  private static String input(String times, String values, String interpolation) {
    return "'inputs': {'w': {'times': %s, 'values': %s, 'interpolation': '%s'}}"
        .formatted(times, values, interpolation);
  }
}
