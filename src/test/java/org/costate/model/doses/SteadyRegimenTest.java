package org.costate.model.doses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.Stream;
import org.costate.gradient.SolverOptions.Differentiation;
import org.costate.ode.SolveFailure;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Steady regimens, against closed forms and against the same doses given for long enough. */
class SteadyRegimenTest {
  private static final String ORAL = "'g': '-a*g', 'x': 'a*g - k*x'";
  private static final String EMPTY = "'g': 0, 'x': 0";

  /** The data are there to give the loss a slope by every unknown. */
  private static String request(String model, String initial, String doses, String t0) {
    return """
        {'model': {%s}, 'initial': {%s}, 'doses': [%s], 't0': %s,
         'parameters': {'a': {'guess': 1.3}, 'k': {'guess': 0.2}, 'p': {'guess': 0.7}, 'tau': {'guess': 6}},
         'measurements': {'times': [0.4, 1.7, 3.3, 5.2, 8.9, 13.1], 'values': {'x': [1, 2, 3, 1, 2, 3]}}}"""
        .formatted(model, initial, doses, t0);
  }

  private static Dosed steady(String equations, String initial, String dose) {
    return Dosed.of(
        request(
            "'equations': {" + equations + "}",
            initial,
            "{'at': 0, 'steady': true, " + dose + "}",
            "0"));
  }

  static Stream<Arguments> regimens() {
    String tablet = "'into': 'g', 'amount': '10*p'";

    return Stream.of(
        Arguments.of("linear", ORAL, "", EMPTY, tablet),
        Arguments.of(
            "a lag of several intervals",
            ORAL,
            "'dosing': {'g': {'lag': '20*p', 'fraction': 'k'}}",
            EMPTY,
            tablet),
        Arguments.of(
            "infusions that overlap",
            ORAL,
            "'dosing': {'x': {'lag': 'p', 'duration': '11*a'}}",
            EMPTY,
            "'into': 'x', 'amount': 10"),
        Arguments.of(
            "a rate and a fraction",
            ORAL,
            "'dosing': {'x': {'fraction': 'p', 'rate': 'a'}}",
            EMPTY,
            "'into': 'x', 'amount': 20"),
        Arguments.of(
            "saturated",
            "'g': '-a*g', 'x': 'a*g - 10*k*x/(p + x)'",
            "",
            EMPTY,
            "'into': 'g', 'amount': 10"));
  }

  static Stream<Arguments> models() {
    String tablet = "'into': 'g', 'amount': '10*p'";
    String bound =
        "'g': '-a*g', 'x': 'a*g - k*x - 1e4*p*x*r + 1e4*c', 'r': '%s', 'c': '1e4*p*x*r - 1e4*c'";
    return Stream.of(
        Arguments.of(
            "stiff",
            bound.formatted("0.5 - 0.3*r - 1e4*p*x*r + 1e4*c"),
            "",
            EMPTY + ", 'r': 1, 'c': 0",
            tablet),
        Arguments.of(
            "stiff with a conserved total",
            bound.formatted("1e4*c - 1e4*p*x*r"),
            "",
            EMPTY + ", 'r': '2*p', 'c': 0",
            tablet),
        Arguments.of(
            "a total that is weighted by an unknown",
            "'g': '-a*g', 'x': 'k*(y - x) - 0.1*g*x', 'y': '(k*(x - y) + 0.1*g*x)/p'",
            "",
            "'g': 0, 'x': 3, 'y': 1",
            tablet),
        Arguments.of(
            "a state that stands still",
            "'g': '-a*g', 'x': 'a*g - k*w*x', 'w': 0",
            "",
            EMPTY + ", 'w': '2*p'",
            tablet),
        Arguments.of(
            "growth from a trace",
            "'g': '-a*g', 'x': 'x*(p - 0.2*x - k*g)'",
            "",
            "'g': 0, 'x': 1e-4",
            tablet),
        Arguments.of(
            "a rhythm of the same period",
            "'g': '-a*g', 'x': 'a*g - k*x*(1 + p*sin(2*pi*t/tau))'",
            "",
            EMPTY,
            tablet),
        Arguments.of(
            "a switch on the state",
            "'g': '-a*g', 'x': 'a*g - k*x - if(g > p, 0.3*x, 0)'",
            "",
            EMPTY,
            tablet),
        Arguments.of(
            "a triggered event",
            ORAL,
            "'events': [{'when': 'g < p', 'set': {'x': '0.8*x'}}]",
            EMPTY,
            tablet));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource({"regimens", "models"})
  void theLossAndBothGradientsAreThoseAfterManyDoses(
      String name, String equations, String more, String initial, String dose) {
    String model = "'equations': {" + equations + "}" + (more.isEmpty() ? "" : ", " + more);
    Dosed steady =
        Dosed.of(
            request(
                model,
                initial,
                "{%s, 'at': 0, 'every': 'tau', 'count': 2, 'steady': true}".formatted(dose),
                "0"));
    Dosed given =
        Dosed.of(
            request(
                model,
                initial,
                "{%s, 'at': '-150*tau', 'every': 'tau', 'count': 152}".formatted(dose),
                "'-150*tau'"));

    double[] expected = given.lossAndSlopes(Differentiation.ADJOINT);

    double size = Arrays.stream(expected).map(Math::abs).max().orElseThrow();
    assertThat(steady.lossAndSlopes(Differentiation.ADJOINT))
        .containsExactly(expected, within(1e-6 * size));
    assertThat(steady.lossAndSlopes(Differentiation.FORWARD))
        .containsExactly(expected, within(1e-6 * size));
  }

  @ParameterizedTest
  @CsvSource({"1, 100", "1e-6, 100", "20, 100", "1, 1e-12", "1, 1e12"})
  void theTroughIsTheClosedFormForAnyHalfLifeAndUnit(double speed, double amount) {
    String json =
        """
        {'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': 0}, 'parameters': {'k': {'guess': %s}},
         'doses': [{'into': 'x', 'amount': %s, 'at': 0, 'every': 6, 'steady': true}], 'loss': {'type': 'lognormal'},
         'measurements': {'times': [0], 'values': {'x': [%s]}, 'beforeEvents': true}}""";
    double k = 0.2 * speed;
    double trough = amount / Math.expm1(6 * k);

    double[] found =
        Dosed.of(json.formatted(k, amount, trough / Math.E)).lossAndSlopes(Differentiation.ADJOINT);

    // The residual of the logarithm is 1, so the slope is that of the trough's logarithm.
    assertThat(found[1]).isCloseTo(6 * k / Math.expm1(-6 * k), withinPercentage(1e-4));
  }

  @Test
  void aConstantInfusionEndsAtItsTime() {
    Dosed dosed =
        Dosed.of(
            request(
                "'equations': {'x': '-3*x/(p + x)'}",
                "'x': 0",
                "{'into': 'x', 'rate': 2, 'at': 5, 'steady': true}",
                "0"));

    double[] values = dosed.at("x", 0, 5, 50);

    assertThat(values).containsExactly(new double[] {1.4, 1.4, 0}, within(1e-8));
  }

  @Test
  void regimensThatStartWithinAnIntervalShareOneSteadyState() {
    String model = "'equations': {'g': '-a*g', 'x': 'a*g - 20*k*x/(p + x)'}";
    String doses =
        "{'into': 'g', 'amount': 8, 'at': %s, 'every': 6%s}, {'into': 'x', 'amount': 5, 'at': %s, 'every': 4, 'rate': 'a'%2$s}";
    Dosed steady = Dosed.of(request(model, EMPTY, doses.formatted(1, ", 'steady': true", 3), "0"));
    Dosed given = Dosed.of(request(model, EMPTY, doses.formatted(-599, "", -597), "-600"));

    assertThat(steady.lossAndSlopes(Differentiation.ADJOINT))
        .containsExactly(given.lossAndSlopes(Differentiation.FORWARD), within(1e-5));
  }

  @Test
  void afterOtherDosesTheSteadyStateReplacesTheStateAtItsTime() {
    String doses =
        "{'into': 'x', 'amount': 10, 'at': 60, 'every': 6, 'steady': true}, {'into': 'x', 'amount': 4, 'at': 0, 'every': 7}";
    Dosed dosed = Dosed.of(request("'equations': {'x': '-k*x'}", "'x': 0", doses, "0"));

    assertThat(dosed.at("x", 1, 65))
        .containsExactly(
            new double[] {4 * Math.exp(-0.2), -10 * Math.exp(-1) / Math.expm1(-1.2)}, within(1e-8));
    assertThat(dosed.warnings())
        .anyMatch(warning -> warning.contains("takes the place of earlier doses"));
  }

  @Test
  void superposingAddsNoSecondBaseline() {
    String doses =
        "{'into': 'x', 'amount': 10, 'at': 0, 'every': 6, 'steady': true}, {'into': 'x', 'amount': 4, 'at': 2, 'every': 6, 'steady': true%s}";
    String model = "'equations': {'x': 'k*(3 - x)'}";

    assertThat(
            Dosed.of(request(model, "'x': 3", doses.formatted(", 'superpose': true"), "0"))
                .at("x", 3, 9))
        .containsExactly(
            Dosed.of(request(model, "'x': 3", doses.formatted(""), "0")).at("x", 3, 9),
            within(1e-8));
  }

  @Test
  void superposingInANonlinearModelIsWarnedOf() {
    String dose = "'into': 'g', 'amount': 1, 'every': 6, 'superpose': true";

    assertThat(steady(ORAL, EMPTY, dose).warnings())
        .noneMatch(warning -> warning.contains("linear"));
    assertThat(steady("'g': '-a*g', 'x': 'a*g - x/(k + x)'", EMPTY, dose).warnings())
        .anyMatch(warning -> warning.contains("linear"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'x': '-k*x', 'y': 'x' | y rises from each interval
      'x': '-k*x', 'y': '-1e-6*x' | y falls from each interval
      'x': '-x/(p + x)', 'y': '-y' | x rises from each interval
      'x': 'k*x', 'y': '-y' | x rises from each interval
      'x': 0, 'y': '-y' | x rises from each interval
      'x': '-k*x*(1 + 0.5*sin(t))', 'y': '-y' | the equations change with the time
      'x': 'y', 'y': '2*(1 - (x/30)^2)*y - 0.01*x' | no steady state
      """)
  void aRegimenWithoutASteadyStateFailsWithTheCause(String equations, String cause) {
    Dosed dosed = steady(equations, "'x': 0, 'y': 1", "'into': 'x', 'amount': 10, 'every': 6");

    assertThatThrownBy(() -> dosed.at("x", 1))
        .isInstanceOfSatisfying(
            SolveFailure.class,
            failure -> assertThat(failure.reason()).isEqualTo(SolveFailure.Reason.NO_STEADY_STATE))
        .hasMessageContaining(cause);
  }

  @Test
  void jointRegimensWithoutACommonPeriodAreRefused() {
    String doses =
        "{'into': 'x', 'amount': 1, 'at': 0, 'every': 'tau', 'steady': true}, {'into': 'x', 'amount': 1, 'at': 1, 'every': 6, 'steady': true}";

    assertThat(Dosed.fault(request("'equations': {'x': '-k*x'}", "'x': 0", doses, "0"), null))
        .startsWith("/doses/1/every: ");
  }
}
