package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.costate.measure.Posed;
import org.costate.ode.SolveFailure;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Smooth pulses far shorter than the steps around them, against their areas in closed form. */
class PulseTest {
  /** A pulse in u = (t − c)/w, and its integral over u. */
  record Shape(String formula, double area) {}

  private static final double ROOT_PI = Math.sqrt(Math.PI);

  private static final List<Shape> SHAPES =
      List.of(
          new Shape("exp(-u^2)", ROOT_PI),
          new Shape("exp(-u^4)", 2 * Gamma.gamma(1.25)),
          new Shape("2^(-u*u)", ROOT_PI / Math.sqrt(Math.log(2))),
          new Shape("1/(1 + u^2)^2", Math.PI / 2),
          new Shape("1/(1 + u^8)", Math.PI / 4 / Math.sin(Math.PI / 8)),
          new Shape("(1 + u^2)^(-2.5)", 4.0 / 3),
          new Shape("(1 + u^2)^(-50)", ROOT_PI * Gamma.gamma(49.5) / Gamma.gamma(50)),
          new Shape("1/cosh(u)^2", 2),
          new Shape("1/cosh(u)", Math.PI),
          new Shape("2/(exp(u) + exp(-u))", Math.PI),
          new Shape("1 - tanh(u)^2", 2),
          new Shape("tanh(u + 2) - tanh(u - 2)", 8),
          new Shape("erf(u + 2) - erf(u - 2)", 8),
          new Shape("1/(1 + exp(-u)) - 1/(1 + exp(3 - u))", 3),
          new Shape("1/(1 + exp(-u))/(1 + exp(u - 3))", 3 / -Math.expm1(-3)),
          new Shape("1/((1 + exp(-u))*(1 + exp(u - 3)))", 3 / -Math.expm1(-3)),
          new Shape("exp(-u - exp(-u))", 1),
          new Shape("exp(-abs(u))", 2),
          new Shape("if(u > 0, u^3*exp(-u), 0)", 6),
          new Shape("max(u, 0)^2.5*exp(-max(u, 0))", Gamma.gamma(3.5)),
          new Shape("if(u > 0, u/(1 + u)^6, 0)", 0.05),
          new Shape("if(exp(-u^2) > 0.5, 1, 0)", 2 * Math.sqrt(Math.log(2))));

  static Stream<Arguments> shapes() {
    return SHAPES.stream()
        .flatMap(shape -> Stream.of("explicit", "stiff").map(way -> Arguments.of(shape, way)));
  }

  private static Solved fed(String input, String more) {
    return Solved.of(
        """
        {'model': {'equations': {'x': '%s'}}, 'initial': {'x': 1}, 't0': 0, 'parameters': {'p': {'guess': 1}},
         'measurements': {'times': [100], 'values': {'x': [0]}}%s}"""
            .formatted(input, more));
  }

  /** The loss is (1 + A·w·area)², so it does not depend on the centre. */
  @ParameterizedTest
  @MethodSource("shapes")
  void everyShapeGivesItsAreaAndItsGradient(Shape shape, String method) {
    SplittableRandom random = new SplittableRandom(shape.formula.hashCode());
    for (String gradient : List.of("adjoint", "forward", "adjoint", "forward")) {
      double centre = random.nextDouble(5, 95);
      double width = Math.pow(10, random.nextDouble(-5, -2));
      String request =
          """
          {'model': {'equations': {'x': 'A*pulse'}, 'definitions': {'u': '(t - c)/w', 'pulse': '%s'}},
           'parameters': {'A': {'guess': %s}, 'c': {'guess': %s}, 'w': {'guess': %s}},
           'initial': {'x': 1}, 't0': 0, 'measurements': {'times': [100], 'values': {'x': [0]}},
           'solver': {'method': '%s', 'gradient': '%s', 'rtol': 1e-9}}"""
              .formatted(shape.formula, 1 / width, centre, width, method, gradient);
      double x = 1 + shape.area;
      Solved solved = Solved.of(request);

      double[] slopes = solved.gradient();

      assertThat(solved.objective().fellBackOnSensitivities()).isFalse();
      assertThat(solved.at("x", 100)[0]).as(request).isCloseTo(x, withinPercentage(1e-5));
      assertThat(new double[] {slopes[0] / width, slopes[1] * width, slopes[2] * width})
          .as(request)
          .containsExactly(
              new double[] {2 * x * shape.area, 0, 2 * x * shape.area}, within(2e-6 * x * x));
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void aLooseToleranceLosesNoPulseEither(Shape shape, String method) {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'x': '(%s)/w'}, 'definitions': {'u': '(t - c)/w'}},
             'parameters': {'c': {'guess': 50}, 'w': {'guess': 0.001}}, 'initial': {'x': 1}, 't0': 0,
             'measurements': {'times': [100], 'values': {'x': [0]}}, 'solver': {'method': '%s', 'rtol': 1e-4}}"""
                .formatted(shape.formula, method));
    SplittableRandom random = new SplittableRandom(1);
    for (int draw = 0; draw < 40; draw++) {
      double[] point = {random.nextDouble(5, 95), Math.pow(10, random.nextDouble(-7, -2))};

      assertThat(Math.sqrt(solved.objective().value(point)))
          .isCloseTo(1 + shape.area, withinPercentage(0.5));
    }
  }

  @ParameterizedTest
  @MethodSource("shapes")
  void aPulseInTheErrorIsIntegrated(Shape shape, String method) {
    double[] found =
        Posed.lossAndSlopes(
            """
            {'model': {'equations': {'x': '0*x'}, 'definitions': {'u': '(t - 41.3)/w'}},
             'parameters': {'w': {'guess': 1e-4}}, 'initial': {'x': {'guess': 3}}, 't0': 0,
             'measurements': {'functions': {'x': '1'}}, 'measure': {'type': 'continuous', 'to': 100},
             'loss': {'expression': '(1 + 1e6*(%s))*(x - data(x))^2'}, 'solver': {'method': '%s'}}"""
                .formatted(shape.formula, method),
            "initial.x",
            "parameters.w");
    double mean = 1 + shape.area;

    assertThat(new double[] {found[0], found[1], found[2] * 1e-4})
        .containsExactly(new double[] {4 * mean, 4 * mean, 4 * shape.area}, within(1e-6 * mean));
  }

  /** Over whole periods the mean of sinⁿ is Γ((n + 1)/2) / (√π·Γ(n/2 + 1)). */
  @ParameterizedTest
  @CsvSource({
    "sin(pi*t/20)^40, 40",
    "sin(pi*t/20)^200, 200",
    "sin(pi*t/20)^200000, 200000",
    "(((sin(pi*t/20)^16)^16)^16)^16, 65536",
    "((1 - cos(pi*t/10))/2)^50000, 100000",
    "abs(sin(pi*t/20))^99999.5, 99999.5"
  })
  void aTrainOfHighPowersGivesItsMean(String train, double n) {
    double mean = Math.exp(Gamma.logGamma((n + 1) / 2) - Gamma.logGamma(n / 2 + 1)) / ROOT_PI;
    for (String method : List.of("explicit", "stiff")) {
      assertThat(fed("p*" + train, ", 'solver': {'method': '" + method + "'}").at("x", 2000)[0])
          .isCloseTo(1 + 2000 * mean, withinPercentage(1e-4));
    }
  }

  /** The mean is e⁻ᵏ·I₀(k), here by its asymptotic series. */
  @ParameterizedTest
  @CsvSource({"exp(1e6*(cos(pi*t/10 - 1) - 1)), 1e6", "exp(600*cos(pi*t/10 - 1))/exp(600), 600"})
  void aTrainOfExponentialsGivesItsMean(String train, double k) {
    double mean = (1 + 1 / (8 * k) + 9 / (128 * k * k)) / Math.sqrt(2 * Math.PI * k);

    assertThat(fed("p*" + train, "").at("x", 2000)[0])
        .isCloseTo(1 + 2000 * mean, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1e3*exp(-((t - 20)*1e3)^2) + 1e5*exp(-((t - 70.1)*1e5)^2)  | 4.544907701811
      1e3*exp(-((mod(t, 24) - 7)*1e3)^2)                         | 8.089815403622
      1e3*x*exp(-((t - 42)*1e3)^2)                               | 5.885277250018
      100*exp(-(t*t - 84*t + 1764)*1e4)                          | 2.772453850906
      1e-3/(1e-6 + (t - 42)^2)                                   | 4.141551602687
      1e4*(t*1e4)^3*exp(-t*1e4)                                  | 7
      exp(1e6*log(t/40 + 1e-9) - 1e6*(t/40 - 1))                 | 1.100365454000
      """)
  void pulsesWrittenInOtherWaysAreFound(String input, double expected) {
    assertThat(fed("p*(" + input + ")", "").at("x", 100)[0])
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      "'s': '1'"                     | s - 42         | 0  | 1
      "'s': 'p/2'"                   | s - 42         | 0  | 2
      "'s': 'if(t < 10, 0, -4)'"     | s + 42         | 0  | 0.25
      "'s': '2*t'"                   | (s - 1764)/84  | 0  | 1
      "'s': '2*q'"                   | (s - 1764)/84  | 0  | 1
      "'s': '0'"                     | t - s          | 42 | 1
      "'s': '-(s - 42)'"             | t - s          | 7  | 1
      """)
  void aPulseMayReadAClockOrASlowState(String clock, String offset, double start, double stretch) {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {%s, 'q': '1', 'x': 'p*1e3*exp(-((%s)*1e3)^2)'}}, 'initial': {'q': 0, 's': %s, 'x': 1}, 't0': 0,
             'parameters': {'p': {'guess': 1}}, 'measurements': {'times': [100], 'values': {'x': [0]}}}"""
                .formatted(clock, offset, start));

    assertThat(solved.at("x", 100)[0]).isCloseTo(1 + stretch * ROOT_PI, withinPercentage(1e-4));
  }

  /** The centre s = 50 + 10·cos(t/40) passes the time at the relative speed 1 + sin(t/40)/4. */
  @ParameterizedTest
  @MethodSource("shapes")
  void aPulseWhoseCentreIsAStateGivesItsArea(Shape shape, String method) {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'s': 'v', 'v': '(50 - s)/1600', 'x': 'p*1e4*(1 - v)*(%s)'}, 'definitions': {'u': '(t - s)*1e4'}},
             'initial': {'s': 60, 'v': 0, 'x': 1}, 't0': 0, 'parameters': {'p': {'guess': 1}},
             'measurements': {'times': [100], 'values': {'x': [0]}}, 'solver': {'method': '%s', 'rtol': 1e-10}}"""
                .formatted(shape.formula, method));

    assertThat(solved.at("x", 100)[0]).isCloseTo(1 + shape.area, withinPercentage(1e-3));
  }

  /** Far past its kink the held branch overflows, which must not leave the kink unlocated. */
  @Test
  void aKinkIsLocatedAfterAnOverflowInARejectedStep() {
    for (int k = 0; k < 40; k++) {
      Solved solved =
          Solved.of(
              """
              {'model': {'equations': {'s': 'v', 'v': '(50 - s)/1600', 'x': 'p*1e4*(1 - v)*exp(-abs((t - s)*1e4))'}},
               'initial': {'s': %s, 'v': 0, 'x': 1}, 't0': 0, 'parameters': {'p': {'guess': 1}},
               'measurements': {'times': [100], 'values': {'x': [0]}}, 'solver': {'method': 'stiff', 'rtol': 1e-10}}"""
                  .formatted(60 + 0.037 * k));

      assertThat(solved.at("x", 100)[0]).isCloseTo(3, within(1e-7));
    }
  }

  @Test
  void aNamedLossMayHaveAPulseInItsNoiseLevel() {
    double[] found =
        Posed.lossAndSlopes(
            """
            {'model': {'equations': {'s': 'v', 'x': '0'}}, 'parameters': {'v': {'guess': 1}}, 'initial': {'s': 0, 'x': 1},
             't0': 0, 'measurements': {'functions': {'x': '0'}}, 'measure': {'type': 'continuous', 'to': 100},
             'loss': {'type': 'squared', 'sd': '1/sqrt(1 + 1e5*exp(-((s - 41.3)*1e3)^2))'}}""",
            "parameters.v");

    assertThat(found).containsExactly(new double[] {1 + ROOT_PI, -ROOT_PI}, within(1e-5));
  }

  @Test
  void aClockThatEventsResetGivesAPulseEachTime() {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'s': '1', 'x': 'p*1e3*exp(-((s - 7)*1e3)^2)'}, 'events': [{'when': 's > 30', 'set': {'s': 0}}]},
             'initial': {'s': 0, 'x': 0}, 't0': 0, 'parameters': {'p': {'guess': 1}},
             'measurements': {'times': [100], 'values': {'x': [0]}}}""");

    assertThat(solved.at("x", 100)[0]).isCloseTo(4 * ROOT_PI, withinPercentage(1e-4));
  }

  /** Then x(end) = √π·exp(−k·(end − 42) + k²/4e6), where the model time ends at t0 + 50. */
  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void anUnknownStartMovesThePulseOnTheRelativeClock(String gradient) {
    double[] found =
        Posed.lossAndSlopes(
            """
            {'model': {'equations': {'x': '1e3*exp(-((t - 42)*1e3)^2) - 0.1*x'}}, 'initial': {'x': 0},
             't0': {'guess': 3}, 'clock': 'relative', 'measurements': {'times': [50], 'values': {'x': [0]}},
             'solver': {'gradient': '%s', 'rtol': 1e-10}}"""
                .formatted(gradient),
            "t0");
    double loss = Math.PI * Math.exp(-2.2);

    assertThat(found).containsExactly(new double[] {loss, -0.2 * loss}, within(1e-6));
  }

  @Test
  void aPulseOfHeightZeroPullsOnItsHeightWhereverItMoves() {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'x': 'A*1e3*exp(-((t - c)*1e3)^2)'}}, 'initial': {'x': 1}, 't0': 0,
             'parameters': {'A': {'guess': 0}, 'c': {'guess': 42}}, 'solver': {'gradient': 'adjoint'},
             'measurements': {'times': [100], 'values': {'x': [0]}}}""");
    double[] gradient = new double[2];
    for (double centre : new double[] {42, 42.1, 42.13, 41.9}) {
      solved.objective().gradient(new double[] {0, centre}, gradient);

      assertThat(gradient[0]).isCloseTo(2 * ROOT_PI, withinPercentage(1e-4));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e7", "1e11"})
  void aSteadyStateWaitsForALatePulse(String centre) {
    Solved solved =
        Solved.of(
            """
            {'model': {'equations': {'a': 'p*exp(-((t - %s)/100)^2)/100 - a + x', 'x': 'a - x'}}, 'initial': {'a': 2, 'x': 0},
             't0': 0, 'parameters': {'p': {'guess': 1}}, 'measurements': {'times': ['steady'], 'values': {'x': [0]}}}"""
                .formatted(centre));

    assertThat(solved.at("x", Double.POSITIVE_INFINITY)[0])
        .isCloseTo(1 + ROOT_PI / 2, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"p*(1 - x)*(2 + sin(t))", "p + exp(-t) - x", "p + 1/(1 + t^2) - x"})
  void forcingThatTheStateDoesNotFeelLeavesItSteady(String rate) {
    assertThat(fed(rate, "").at("x", Double.POSITIVE_INFINITY)[0]).isCloseTo(1, within(1e-7));
  }

  @Test
  void aNarrowPeakOfTheErrorInTheStateIsIntegrated() {
    double[] found =
        Posed.lossAndSlopes(
            """
            {'model': {'equations': {'x': 'v'}}, 'parameters': {'v': {'guess': 2}}, 'initial': {'x': 0}, 't0': 0,
             'measurements': {'functions': {'x': '7.7'}}, 'measure': {'type': 'continuous', 'to': 10},
             'loss': {'expression': '1 + 1e5*exp(-((x - data(x))*1e4)^2)'}}""",
            "parameters.v");

    assertThat(found).containsExactly(new double[] {1 + ROOT_PI / 2, -ROOT_PI / 4}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1e20*exp(-((t - 41.7)*1e20)^2)", "1e-20/(1e-40 + (t - 41.7)^2)"})
  void aPulseNarrowerThanRoundingIsAFailure(String input) {
    assertThatThrownBy(() -> fed("p*" + input, "").at("x", 100))
        .isInstanceOf(SolveFailure.class)
        .hasMessageContaining("near t = 41.7");
    assertThatThrownBy(
            () ->
                fed(
                        "0*p",
                        ", 'measure': {'type': 'continuous', 'to': 200, 'interpolation': 'previous'}, 'loss': {'expression': 'data(x) + x*%s'}"
                            .formatted(input.replace("41.7", "141.7")))
                    .gradient())
        .isInstanceOf(SolveFailure.class)
        .hasMessageContaining("as narrow as the rounding of the time near t = 141.7");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      tanh(1e30*(t - 41))                      | 19
      (t - 41)/sqrt(1e-40 + (t - 41)^2)        | 19
      1.5*sqrt(t)                              | 1001
      1.5*sqrt(abs(t - 36))                    | 729
      (t - 41.3)^2/((t - 41.3)*(t - 41.3))     | 101
      if(t < 0, sin(1e12*t), 1)                | 101
      """)
  void edgesAndSingularPointsArePassed(String input, double expected) {
    assertThat(fed("p*(" + input + ")", "").at("x", 100)[0])
        .isCloseTo(expected, withinPercentage(1e-4));
  }

  /**
   * The reference reads the time from a state that is no clock, so error control alone steps it.
   */
  @ParameterizedTest
  @CsvSource({
    "p*sin(3*T) - x, explicit",
    "p*sin(3*T) - x, stiff",
    "p*exp(-T) - x/3, explicit",
    "p*tanh(1e3*(sin(T)/2 - x)), stiff"
  })
  void smoothForcingCostsNoMoreStepsThanErrorControlTakes(String rate, String method) {
    long[] steps = new long[2];
    for (int k = 0; k < 2; k++) {
      Solved solved =
          Solved.of(
              """
              {'model': {'equations': {'s': '1 + 1e-300*s', 'x': '%s'}}, 'initial': {'s': 0, 'x': 1}, 't0': 0,
               'parameters': {'p': {'guess': 1}}, 'measurements': {'times': [100], 'values': {'x': [0]}},
               'solver': {'method': '%s'}}"""
                  .formatted(rate.replace("T", k == 0 ? "t" : "s"), method));
      solved.at("x", 100);
      steps[k] = solved.objective().lastSteps();
    }

    assertThat((double) steps[0]).isLessThan(1.2 * steps[1]);
  }
}
