package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.formula.Formula;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Losses and sensitivities at the tolerances of a descent, where the multistep method runs. */
class MultistepTest {
  private static Solved solved(String fields, String method, double rtol) {
    Solved solved =
        Solved.of(
            "{%s, 't0': 0, 'solver': {'rtol': %s, 'method': '%s', 'gradient': 'forward'}}"
                .formatted(fields, rtol, method));
    solved.objective().allowMultistep();
    return solved;
  }

  /** The sensitivities of a formula at one time, by the order of the unknowns. */
  private static double[] slopes(Solved solved, String formula, double time) {
    return solved
        .objective()
        .predict(
            0,
            solved.problem().guesses(),
            new double[] {time},
            List.of(Formula.parse(formula)),
            true)
        .sensitivities()[0][0];
  }

  private static double loss(Solved solved) {
    return solved.objective().value(solved.problem().guesses());
  }

  /** The unknown that moves only the last state comes first, so the columns must be reordered. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-6})
  void aCascadeHasTheSensitivitiesOfItsClosedForm(double rtol) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-b*x', 'y': 'a*x'}}, 'initial': {'x': 1, 'y': 0},
        'parameters': {'a': {'guess': 3}, 'b': {'guess': 0.5}},
        'measurements': {'times': [2], 'values': {'y': [0]}}""",
            "stiff",
            rtol);
    double left = Math.exp(-1);

    assertThat(slopes(solved, "x", 2))
        .containsExactly(new double[] {0, -2 * left}, within(10 * rtol));
    assertThat(slopes(solved, "y", 2))
        .containsExactly(new double[] {2 * (1 - left), 12 * (2 * left - 1)}, within(30 * rtol));
  }

  /** Its jumps come a little late under the multistep method, which the gradient magnifies. */
  @Test
  void aRelaxationOscillatorKeepsItsDigitsUnlessTheMethodIsAllowed() {
    String request =
        """
        {'model': {'equations': {'x': 'v', 'v': 'mu*((1 - x*x)*v - a*x)'}}, 'initial': {'x': 2, 'v': 0}, 't0': 0,
         'parameters': {'mu': {'guess': 1000}, 'a': {'guess': 1}},
         'measurements': {'times': [0.5, 1, 1.3, 2, 3], 'values': {'x': [0, 0, 0, 0, 0]}},
         'solver': {'gradient': '%s', 'method': 'stiff', 'rtol': %s}}""";

    assertThat(Solved.of(request.formatted("forward", 1e-6)).gradient()[1])
        .isCloseTo(
            Solved.of(request.formatted("adjoint", 1e-11)).gradient()[1], withinPercentage(0.01));
  }

  @Test
  void theSensitivityOfAStateAtRestIsFollowed() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': 'v', 'v': 'a - 25*x - 0.1*v'}}, 'initial': {'x': 1, 'v': 0},
        'parameters': {'a': {'guess': 25}},
        'measurements': {'times': [3], 'values': {'x': [0]}}""",
            "stiff",
            1e-6);
    double pace = Math.sqrt(25 - 0.0025);
    double swing = Math.exp(-0.15) * (Math.cos(3 * pace) + 0.05 / pace * Math.sin(3 * pace));

    assertThat(slopes(solved, "x", 3)[0]).isCloseTo((1 - swing) / 25, within(1e-5));
  }

  /** In the Jacobian, the slow rate is lost in the rounding of the fast one. */
  @ParameterizedTest
  @ValueSource(doubles = {1e4, 1e10, 1e14})
  void aSlowLossBesideAFastExchangeKeepsItsSensitivity(double fast) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-%1$s*(x - y) - k*x', 'y': '%1$s*(x - y)'}}, 'initial': {'x': 1, 'y': 1},
        'parameters': {'k': {'guess': 0.3}},
        'measurements': {'times': [10], 'values': {'y': [0]}}"""
                .formatted(fast),
            "stiff",
            1e-5);

    assertThat(slopes(solved, "y", 10)[0]).isCloseTo(-5 * Math.exp(-1.5), within(2e-4));
  }

  @Test
  void manyDosesDoNotEachCostARestartFromOrderOne() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-k*x'}, 'events': [{'at': 0.5, 'every': 1, 'count': 400, 'set': {'x': 'x + 1'}}]},
        'initial': {'x': 0}, 'parameters': {'k': {'guess': 0.1}},
        'measurements': {'times': [400], 'values': {'x': [0]}}""",
            "stiff",
            1e-5);

    double slope = slopes(solved, "x", 400)[0];

    assertThat(slope)
        .isCloseTo(-Math.cosh(0.05) / Math.pow(2 * Math.sinh(0.05), 2), withinPercentage(0.01));
    assertThat(solved.objective().lastSteps()).isLessThan(1000);
  }

  /** The mode −20 ± 1000i lies outside the region in which the orders 3 to 5 are stable. */
  @Test
  void aWeaklyDampedModeDoesNotHoldTheStepsShort() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-20*(x - 1) + 1000*(y - 1)', 'y': '-1000*(x - 1) - 20*(y - 1)', 'z': 'k*(x - z)'}},
        'initial': {'x': 1.1, 'y': 1, 'z': 0}, 'parameters': {'k': {'guess': 0.001}},
        'measurements': {'times': [1000], 'values': {'z': [1]}}""",
            "stiff",
            1e-4);

    assertThat(loss(solved)).isCloseTo(Math.exp(-2), within(1e-4));
    assertThat(solved.objective().lastSteps()).isLessThan(3000);
  }

  /** The fast process settles long before the slow one has moved by a loose tolerance. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-3, 1e-5, 1e-8})
  void aLooseToleranceDoesNotTakeASlowProcessForRest(double rtol) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '1 - x', 'y': 'k*(2 - y)'}}, 'initial': {'x': 0, 'y': 1},
        'parameters': {'k': {'guess': 1e-8}},
        'measurements': {'times': ['steady'], 'values': {'y': [0]}}""",
            "auto",
            rtol);

    assertThat(loss(solved)).isCloseTo(4, within(1e-6));
  }

  /** It is half-way up when e·eᵗ is 1, so an error in the seed's digits moves the whole rise. */
  @ParameterizedTest
  @CsvSource({
    "auto, 1e-8",
    "auto, 1e-10",
    "auto, 1e-14",
    "stiff, 1e-8",
    "stiff, 1e-10",
    "stiff, 1e-14"
  })
  void aStateThatGrowsFromATraceRisesOnTime(String method, double inflow) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': 'e + k*x*(1 - x)', 'y': '-0.01*y'}}, 'initial': {'x': 0, 'y': 1},
        'parameters': {'e': %s, 'k': {'guess': 1}},
        'measurements': {'times': [%s, 100], 'values': {'x': [0, 1]}}"""
                .formatted(inflow, -Math.log(inflow)),
            method,
            1e-5);

    assertThat(solved.at("x", -Math.log(inflow), 100)[0]).isCloseTo(0.5, within(2e-3));
    assertThat(loss(solved)).isCloseTo(0.25, within(2e-3));
  }

  @Test
  void manyUnknownsDoNotMakeEquationsCountAsStiff() {
    String rate = IntStream.range(0, 9).mapToObj(k -> "k" + k).collect(Collectors.joining(" + "));
    String guesses =
        IntStream.range(0, 9)
            .mapToObj(k -> "'k" + k + "': {'guess': 0.1}")
            .collect(Collectors.joining(", "));
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': '-(%s)*x'}}, 'initial': {'x': 1}, 'parameters': {%s},
        'measurements': {'times': [2], 'values': {'x': [0]}}"""
                .formatted(rate, guesses),
            "auto",
            1e-5);

    assertThat(slopes(solved, "x", 2)[8]).isCloseTo(-2 * Math.exp(-1.8), within(1e-4));
    assertThat(solved.objective().wasStiff()).isFalse();
  }

  @Test
  void aStepAllocatesNothing() {
    Solved solved =
        solved(
            """
        'model': {'equations': {'x': 'v', 'v': '-w^2*x - c*v'}}, 'initial': {'x': 1, 'v': 0},
        'parameters': {'w': {'guess': 3}, 'c': {'guess': 0.001}},
        'measurements': {'times': [1, 400], 'values': {'x': [0, 1]}}""",
            "stiff",
            1e-6);
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    solved.gradient();
    solved.gradient();

    long before = threads.getCurrentThreadAllocatedBytes();
    solved.gradient();

    assertThat(threads.getCurrentThreadAllocatedBytes() - before)
        .isLessThan(solved.objective().lastSteps());
  }
}
