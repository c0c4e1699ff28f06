package org.costate.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The classic stiff problems, with no solver named. The reference values are from SciPy's LSODA at
 * rtol 1e-13. The error must follow the tolerance, and the steps may grow only as a method of high
 * order lets them.
 */
class StiffProblemsTest {
  private static Solved solved(String model, String state, double rtol) {
    return Solved.of(
        "{%s, 't0': 0, 'solver': {'rtol': %s}, 'measurements': {'times': [1], 'values': {'%s': [0]}}}"
            .formatted(model, rtol, state));
  }

  private static void assertSolves(
      Solved solved, String state, double time, double expected, double rtol, int steps) {
    assertThat(solved.at(state, time)[0]).isCloseTo(expected, withinPercentage(100 * 10 * rtol));
    assertThat(solved.objective().wasStiff()).isTrue();
    assertThat(solved.objective().lastSteps()).isLessThan(steps);
  }

  @ParameterizedTest
  @CsvSource({"1e-4, 100", "1e-7, 200", "1e-10, 500"})
  void robertson(double rtol, int steps) {
    Solved solved =
        solved(
            """
        'model': {'equations': {'A': '-0.04*A + 1e4*B*C', 'B': '0.04*A - 1e4*B*C - 3e7*B^2', 'C': '3e7*B^2'}},
        'initial': {'A': 1, 'B': 0, 'C': 0}""",
            "A",
            rtol);

    assertSolves(solved, "A", 1e7, 0.000207609343904, rtol, steps);
    assertSolves(solved, "B", 40, 9.18553476457e-06, rtol, steps);
  }

  @ParameterizedTest
  @CsvSource({"1e-4, 100", "1e-7, 250", "1e-10, 900"})
  void hires(double rtol, int steps) {
    Solved solved =
        solved(
            """
        'model': {'equations': {
          'a': '-1.71*a + 0.43*b + 8.32*c + 0.0007', 'b': '1.71*a - 8.75*b',
          'c': '-10.03*c + 0.43*d + 0.035*e', 'd': '8.32*b + 1.71*c - 1.12*d',
          'e': '-1.745*e + 0.43*f + 0.43*g', 'f': '-280*f*h + 0.69*d + 1.71*e - 0.43*f + 0.69*g',
          'g': '280*f*h - 1.81*g', 'h': '-280*f*h + 1.81*g'}},
        'initial': {'a': 1, 'b': 0, 'c': 0, 'd': 0, 'e': 0, 'f': 0, 'g': 0, 'h': 0.0057}""",
            "a",
            rtol);

    assertSolves(solved, "f", 321.8122, 0.00623896825276, rtol, steps);
  }

  @ParameterizedTest
  @CsvSource({"1e-4, 400", "1e-7, 700", "1e-10, 1500"})
  void vanDerPolAtMu1000(double rtol, int steps) {
    Solved solved =
        solved(
            "'model': {'equations': {'x': 'v', 'v': '1000*(1 - x^2)*v - x'}}, 'initial': {'x': 2, 'v': 0}",
            "x",
            rtol);

    assertSolves(solved, "x", 2000, 1.70616773217, rtol, steps);
  }

  /**
   * Prothero and Robinson's problem, on which an estimate from the nodes alone takes huge steps.
   */
  @ParameterizedTest
  @CsvSource({"1e-5, 200", "1e-9, 400"})
  void theOutputBetweenTheNodesOfAStiffStepIsAccurate(double rtol, int steps) {
    Solved solved =
        solved(
            "'model': {'equations': {'s': '1', 'x': '-1e8*(x - 2 - sin(s)) + cos(s)'}}, 'initial': {'s': 0, 'x': 2}",
            "x",
            rtol);

    assertThat(solved.at("x", 7.7, 40)[0])
        .isCloseTo(2 + Math.sin(7.7), withinPercentage(100 * 10 * rtol));
    assertThat(solved.objective().lastSteps()).isLessThan(steps);
  }
}
