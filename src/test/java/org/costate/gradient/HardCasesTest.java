package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.costate.ode.SolveFailure;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince853Integrator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The places where a solver returns a wrong number without a word, unless it takes care. */
class HardCasesTest {
  /** A request whose loss is (x(end) − 1)². */
  private static Solved solved(String model, double end, String solver) {
    return Solved.of(
        "{%s, 't0': 0, 'solver': {%s}, 'measurements': {'times': [%s], 'values': {'x': [1]}}}"
            .formatted(model, solver, end));
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff"})
  void aStateAtRestStillResolvesAForcingThatOnlyItsGradientFeels(String method) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'s': '1', 'x': 'A*sin(50*s) - k*x'}}, 'initial': {'s': 0, 'x': 0},
        'parameters': {'A': {'guess': 0}, 'k': {'guess': 0.1}}""",
            10,
            "'gradient': 'adjoint', 'method': '" + method + "'");
    double response = (0.1 * Math.sin(500) - 50 * Math.cos(500) + 50 * Math.exp(-1)) / 2500.01;

    assertThat(solved.gradient()[0]).isCloseTo(-2 * response, withinPercentage(1e-4));
  }

  @Test
  void aFastModeThatNothingExcitesDoesNotBlowUpTheAdjoint() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-k*x + 500*(y - x) + (y - x)', 'y': '-k*y + 500*(x - y)'}},
        'initial': {'x': 3, 'y': 3}, 'parameters': {'k': {'guess': 0.05}}""",
            10,
            "'gradient': 'adjoint'");
    double x = 3 * Math.exp(-0.5);

    assertThat(solved.gradient()[0]).isCloseTo(2 * (x - 1) * -10 * x, withinPercentage(1e-4));
  }

  @Test
  void anUnstableModeThatNothingExcitesIsNoFailure() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-k*x + y', 'y': '100*y'}},
        'initial': {'x': 3, 'y': 0}, 'parameters': {'k': {'guess': 0.05}}""",
            10,
            "'gradient': 'adjoint'");
    double x = 3 * Math.exp(-0.5);

    assertThat(solved.gradient()[0]).isCloseTo(2 * (x - 1) * -10 * x, withinPercentage(1e-4));
  }

  @Test
  void aStateThatFallsByTwentyDecadesAndGrowsBackKeepsItsDigits() {
    Solved solved =
        solved("'model': {'equations': {'x': '(t - 10)*x'}}, 'initial': {'x': 1}", 20, "");

    assertThat(solved.at("x", 20)[0]).isCloseTo(1, within(1e-6));
  }

  @ParameterizedTest
  @CsvSource({"explicit, adjoint", "explicit, forward", "stiff, adjoint", "stiff, forward"})
  void regrowthIsSeenEvenWhereTheStepperHasDampedItAway(String method, String gradient) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': 'if(t < 30, -k, 3)*x'}}, 'initial': {'x': 2}, 'parameters': {'k': {'guess': 3}}""",
            60,
            "'rtol': 1e-10, 'method': '%s', 'gradient': '%s'".formatted(method, gradient));

    assertThat(solved.gradient()[0]).isCloseTo(2 * -30 * 2, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff"})
  void twoStatesThatRegrowOnlyTogetherKeepTheirDigits(String method) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': 'b*y - 3*x', 'y': 'b*x - 3*y'}, 'definitions': {'b': 'if(t < 30, 1, 5)'}},
        'initial': {'x': 1, 'y': 1}""",
            60,
            "'method': '" + method + "'");

    assertThat(solved.at("x", 60)[0]).isCloseTo(1, within(1e-5));
  }

  @Test
  void aChainThatOnlyEmptiesIsNotFollowedIntoItsNoise() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'a': '-50*a', 'b': '50*a - 1e4*b + 1e4*c', 'c': '1e4*b - 1.1e4*c', 'x': '1e3*c - 0.01*x'}},
        'initial': {'a': 1, 'b': 0, 'c': 0, 'x': 0}""",
            100,
            "");

    solved.at("x", 100);

    assertThat(solved.objective().lastSteps()).isLessThan(200);
  }

  @Test
  void aTinyStateThatStartsAtZeroBesideALargeOneKeepsItsDigits() {
    Solved solved =
        solved(
            "'model': {'equations': {'big': '0', 'x': '1e-12*(1 + cos(30*t)) - x'}}, 'initial': {'big': 1e6, 'x': 0}",
            3,
            "");
    double exact = 1 - Math.exp(-3) + (Math.cos(90) + 30 * Math.sin(90) - Math.exp(-3)) / 901;

    assertThat(solved.at("x", 3)[0]).isCloseTo(1e-12 * exact, withinPercentage(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"45, 1e-19", "90, 1e-40", "400, 1e-170"})
  void aLogarithmicLossSeesTheDigitsOfADecayedState(double time, double value) {
    Solved solved =
        Solved.of(
            """
        {'model': {'equations': {'x': '-k*x'}}, 'parameters': {'k': {'guess': 1}}, 'initial': {'x': 1}, 't0': 0,
         'loss': {'type': 'lognormal'}, 'measurements': {'times': [%s], 'values': {'x': [%s]}}}"""
                .formatted(time, value));

    assertThat(solved.gradient()[0])
        .isCloseTo(time * (time + Math.log(value)), withinPercentage(1e-3));
  }

  @ParameterizedTest
  @CsvSource({"explicit, 1e-5", "explicit, 1e-9", "stiff, 1e-5", "stiff, 1e-8"})
  void narrowPeriodicPulsesAreAllFound(String method, double rtol) {
    for (double speed : new double[] {7, 26.2, 111, 1234}) {
      Solved solved =
          solved(
              "'model': {'equations': {'x': 'if(sin(%s*t) > 0.9999, 1, 0)'}}, 'initial': {'x': 0}"
                  .formatted(speed),
              3,
              "'method': '%s', 'rtol': %s".formatted(method, rtol));
      double pulses = Math.floor(3 * speed / (2 * Math.PI) + 0.75);

      assertThat(solved.at("x", 3)[0])
          .isCloseTo(pulses * 2 * Math.acos(0.9999) / speed, withinPercentage(1e-6));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"sqrt(x)", "sqrt(max(x, 0))", "if(x > 0, x^0.5, 0)"})
  void aTankDrainsAndStaysEmpty(String outflow) {
    Solved solved =
        solved(
            "'model': {'equations': {'x': '-%s'}}, 'initial': {'x': 1}".formatted(outflow), 5, "");

    assertThat(solved.at("x", 1, 5)).containsExactly(new double[] {0.25, 0}, within(1e-7));
  }

  @Test
  void aDoseAtThreeTenthsIsSeenByTheMeasurementAtThreeTenths() {
    Solved solved =
        solved(
            "'model': {'equations': {'x': '0'}, 'events': [{'at': 0, 'every': 0.1, 'count': 9, 'set': {'x': 'x + 1'}}]}, 'initial': {'x': 0}",
            1,
            "");

    assertThat(solved.at("x", 0, 0.3, 0.7)).containsExactly(1, 4, 8);
  }

  @Test
  void aStrictConditionInTimeDoesNotYetHoldAtItsThreshold() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '0'}, 'events': [{'when': 't >= 1', 'set': {'x': 'x + 1'}},
          {'when': 't > 1', 'set': {'x': 'x + 10'}}, {'when': 't == 2', 'set': {'x': 'x + 100'}}]},
        'initial': {'x': 0}""",
            1,
            "");

    assertThat(solved.at("x", 1, 1.5, 2)).containsExactly(1, 11, 111);
  }

  @ParameterizedTest
  @ValueSource(strings = {"adjoint", "forward"})
  void triggersThatCoincideEachMoveWithTheirOwnUnknown(String gradient) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'u': 'a', 'v': 'b', 'rate': '0', 'x': 'rate'},
          'events': [{'when': 'u > 1', 'set': {'rate': 'rate + 3'}}, {'when': 'v > 1', 'set': {'rate': 'rate + 1'}}]},
        'initial': {'u': 0, 'v': 0, 'rate': 0, 'x': 0}, 'parameters': {'a': {'guess': 1}, 'b': {'guess': 1}}""",
            2,
            "'gradient': '" + gradient + "'");

    // x(2) = 3·(2 − 1/a) + (2 − 1/b) = 4.
    assertThat(solved.gradient()).containsExactly(new double[] {18, 6}, within(1e-6));
  }

  @Test
  void aResetDoesNotSwallowAnotherEventOfTheSameMoment() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'u': '1', 'x': '0'},
          'events': [{'when': 'u > 1', 'set': {'u': '0'}}, {'when': '2*u > 2', 'set': {'x': 'x + 1'}}]},
        'initial': {'u': 0, 'x': 0}""",
            1,
            "");

    assertThat(solved.at("x", 3.5)).containsExactly(3);
  }

  @Test
  void resetsThatPileUpAndThenEndArePassed() {
    Solved solved =
        solved(
            "'model': {'equations': {'a': '-1', 'x': '1'}, 'events': [{'when': 'x > a', 'set': {'x': '0'}}]}, 'initial': {'a': 1, 'x': 0}",
            2,
            "");

    assertThat(solved.at("x", 2)[0]).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      {'x': 'if(x > 0, -1, 1)', 'v': '0'}                                      | CHATTERING     | t = 1 (x
      {'x': 'v', 'v': '-2'}, 'events': [{'when': 'x < 0', 'set': {'v': '-v/2'}}] | CHATTERING     | t = 3 (x
      {'x': 'x^2', 'v': '0'}                                                   | BLOW_UP        | t = 1 (x
      {'x': '-1', 'v': 'log(x)'}                                               | NOT_A_NUMBER   | t = 1 (
      {'x': '1e11*v', 'v': '-1e11*x'}                                          | TOO_MANY_STEPS | solver-steps
      """)
  void aSolveThatCannotEndSaysWhenAndWhy(
      String equations, SolveFailure.Reason reason, String words) {
    Solved solved =
        solved(
            "'model': {'equations': %s}, 'initial': {'x': 1, 'v': 0}".formatted(equations), 9, "");

    assertThatThrownBy(() -> solved.at("x", 9))
        .isInstanceOfSatisfying(
            SolveFailure.class, failure -> assertThat(failure.reason()).isEqualTo(reason))
        .hasMessageContaining(words);
  }

  @ParameterizedTest
  @ValueSource(strings = {"explicit", "stiff"})
  void theSolutionAgreesWithAnIndependentIntegrator(String method) {
    OrdinaryDifferentialEquation pendulum =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return 2;
          }

          @Override
          public double[] computeDerivatives(double t, double[] y) {
            return new double[] {y[1], Math.cos(t) - 0.2 * y[1] - 4 * Math.sin(y[0])};
          }
        };
    double expected =
        new DormandPrince853Integrator(1e-9, 1, 1e-13, 1e-13)
            .integrate(pendulum, new ODEState(0, new double[] {2, 0}), 15)
            .getPrimaryState()[0];
    Solved solved =
        solved(
            "'model': {'equations': {'x': 'v', 'v': 'cos(t) - 0.2*v - 4*sin(x)'}}, 'initial': {'x': 2, 'v': 0}",
            15,
            "'rtol': 1e-11, 'method': '" + method + "'");

    assertThat(solved.at("x", 15)[0]).isCloseTo(expected, within(1e-9));
  }
}
