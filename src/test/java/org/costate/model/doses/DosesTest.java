package org.costate.model.doses;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.costate.fit.Fit;
import org.costate.fit.Problem;
import org.costate.measure.Posed;
import org.costate.ode.SolveFailure;
import org.costate.request.Requests;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Doses into x′ = −kx, against closed forms. */
class DosesTest {
  private static final double K = 0.3;
  private static final String STARTED = "'t0': 0";

  private static String request(String dosing, String doses, String rest) {
    return """
        {'model': {'equations': {'x': '-k*x'}, 'dosing': {%s}}, 'initial': {'x': 0},
         'parameters': {'k': {'guess': 0.3}, 'F': {'guess': 0.8}, 'lag': {'guess': 0.5, 'min': 0.2}},
         'doses': [%s], %s}"""
        .formatted(dosing, doses, rest);
  }

  private static double bolus(double amount, double start, double time) {
    return time < start ? 0 : amount * Math.exp(-K * (time - start));
  }

  private static double infusion(double rate, double start, double duration, double time) {
    double infused = Math.max(0, Math.min(duration, time - start));
    return -rate
        / K
        * Math.expm1(-K * infused)
        * Math.exp(-K * Math.max(0, time - start - duration));
  }

  private static void assertCurve(String dosing, String doses, DoubleUnaryOperator expected) {
    double[] times = {0, 0.25, 0.7, 1.9, 2.6, 4.1, 5.3, 9, 14};
    assertThat(Dosed.of(request(dosing, doses, STARTED)).at("x", times))
        .containsExactly(Arrays.stream(times).map(expected).toArray(), within(1e-8));
  }

  @Test
  void bolusesRepeatAtEachListedTime() {
    assertCurve(
        "",
        "{'into': 'x', 'amount': 10, 'at': [0, 1], 'every': 4, 'count': 2}",
        t -> DoubleStream.of(0, 1, 4, 5).map(at -> bolus(10, at, t)).sum());
  }

  @Test
  void aFractionScalesTheRateOverADurationAndTheDurationAtARate() {
    String dosing = "'x': {'lag': 'lag', 'fraction': 'F'}";
    assertCurve(
        dosing, "{'into': 'x', 'amount': 10, 'at': 0, 'duration': 2}", t -> infusion(4, 0.5, 2, t));
    assertCurve(
        dosing, "{'into': 'x', 'amount': 10, 'at': 0, 'rate': 5}", t -> infusion(5, 0.5, 1.6, t));
  }

  @Test
  void theModelsDurationOrRateHoldsUnlessTheDoseSaysOtherwise() {
    String dose = "{'into': 'x', 'amount': 10, 'at': 0%s}";
    assertCurve("'x': {'duration': '5*F'}", dose.formatted(""), t -> infusion(2.5, 0, 4, t));
    assertCurve("'x': {'rate': '5*F'}", dose.formatted(""), t -> infusion(4, 0, 2.5, t));
    assertCurve("'x': {'rate': 1}", dose.formatted(", 'duration': 2"), t -> infusion(5, 0, 2, t));
    assertCurve("'x': {'rate': 1}", dose.formatted(", 'modelled': 'none'"), t -> bolus(10, 0, t));
  }

  @Test
  void overlappingInfusionsAddUp() {
    assertCurve(
        "",
        "{'into': 'x', 'amount': 10, 'at': 0, 'every': 1, 'count': 3, 'duration': 2.5}",
        t -> DoubleStream.of(0, 1, 2).map(at -> infusion(4, at, 2.5, t)).sum());
  }

  @Test
  void aResetEndsInfusionsRepeatsAndLaggedDoses() {
    assertCurve(
        "'x': {'lag': 'lag'}",
        "{'into': 'x', 'amount': 10, 'at': 0, 'every': 2, 'duration': 5}, {'into': 'x', 'amount': 7, 'at': 2.2, 'reset': true}",
        t -> t < 2.2 ? infusion(2, 0.5, 5, t) : bolus(7, 2.7, t));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      false |                     | 10
      true  |                     | 0
      false | 'sampled': 'before' | 0
      true  | 'sampled': 'after'  | 10
      """)
  void aSampleAtADoseSeesTheSideThatIsAskedFor(boolean before, @Nullable String own, double seen) {
    String dose =
        "{'into': 'x', 'amount': 10, 'at': 0, 'every': 2%s}"
            .formatted(own == null ? "" : ", " + own);
    String data =
        "'measurements': {'times': [0, 2], 'values': {'x': [1, 1]}, 'beforeEvents': %s}"
            .formatted(before);

    assertThat(Dosed.of(request("", dose, data)).at("x", 0, 2))
        .containsExactly(new double[] {seen, bolus(10, 0, 2) + (before ? 0 : 10)}, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSampleAtADoseOfUnstatedSideIsAFinding(boolean found) {
    String side = found ? "" : ", 'sampled': 'after'";
    String json =
        """
        {'model': {'equations': {'x': '-k*x'}}, 'initial': {'x': 0}, 'parameters': {'k': {'guess': 1}},
         'doses': [{'into': 'x', 'amount': 10, 'at': [0, 2]%s}],
         'measurements': {'times': [1, 2, 3, 4], 'values': {'x': [7.4, 15.5, 11.4, 8.5]}}}"""
            .formatted(side);

    assertThat(
            Fit.run(Requests.job(json), 1).findings().stream()
                .anyMatch(one -> one.code().equals("sample-at-event")))
        .isEqualTo(found);
  }

  @Test
  void withoutT0TheModelStartsAtTheFirstDose() {
    String data = "'measurements': {'times': [3], 'values': {'x': [1]}}";

    assertThat(Dosed.of(request("", "{'into': 'x', 'amount': 10, 'at': 1}", data)).at("x", 3)[0])
        .isCloseTo(bolus(10, 1, 3), within(1e-8));
  }

  @Test
  void zerosAreLeftOutOnlyUntilADoseCanHaveArrived() {
    String data =
        "'loss': {'type': 'gaussian', 'sd': '0.1*x'}, 'measurements': {'times': [0, 0.1, 1], 'values': {'x': [0, 0, 7]}}";
    String json = request("'x': {'lag': 'lag'}", "{'into': 'x', 'amount': 10, 'at': 0}", data);

    assertThat(Posed.evaluate(json).warnings())
        .anyMatch(warning -> warning.startsWith("Left out 2 readings"));
  }

  @Test
  void aCatalogueModelGivesNoDoseOfItsOwnBesideDoses() {
    Dosed dosed =
        Dosed.of(
            "{'model': {'id': 'one-compartment-oral'}, 'doses': [{'into': 'gut', 'amount': 10, 'at': 1}]}");

    assertThat(dosed.at("gut", 0, 1)).containsExactly(0, 10);
    assertThat(dosed.warnings()).isEmpty();
  }

  @Test
  void aDateIsATimeOnTheAxisOfTheMeasurements() {
    String data = "'measurements': {'csv': 'date,x\\n2024-03-01,0\\n2024-03-05,4\\n'}";

    assertThat(
            Dosed.of(request("", "{'into': 'x', 'amount': 10, 'at': '2024-03-03'}", data))
                .at("x", 4)[0])
        .isCloseTo(bolus(10, 2, 4), within(1e-8));
  }

  @Test
  void aFitFindsALagThatLiesSeveralSamplesFromItsGuess() {
    double[] times = {0.5, 1, 1.5, 2, 3, 4, 6, 8};
    String data =
        "'measurements': {'times': %s, 'values': {'x': %s}}"
            .formatted(
                Arrays.toString(times),
                Arrays.toString(Arrays.stream(times).map(t -> infusion(3, 2.4, 2, t)).toArray()));
    Problem problem =
        Requests.job(
            request(
                "'x': {'lag': 'lag', 'fraction': 'F'}",
                "{'into': 'x', 'amount': 10, 'at': 0, 'duration': 2}",
                data));

    assertThat(problem.flatten(Fit.run(problem, 1).estimates()))
        .containsExactly(new double[] {K, 0.6, 2.4}, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'x': {'lag': '-lag'}      | has the lag -0.5, which must be 0 or more
      'x': {'duration': 'F - 1'} | has the duration -0.2, which must be positive
      'x': {'fraction': 'log(-F)'} | has the fraction NaN
      """)
  void aSolveNamesTheNumberThatMakesNoDose(String dosing, String message) {
    Dosed dosed = Dosed.of(request(dosing, "{'into': 'x', 'amount': 10, 'at': 1}", STARTED));

    assertThatThrownBy(() -> dosed.at("x", 2))
        .isInstanceOf(SolveFailure.class)
        .hasMessageContaining("The dose into x at t = 1 " + message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      | {'into': 'y', 'amount': 1, 'at': 0} | /doses/0/into | is not a state
      | {'amount': 1, 'at': 0} | /doses/0/into | needs
      | {'into': 'x', 'at': 0, 'rate': 2} | /doses/0/amount | needs
      | {'into': 'x', 'amount': 1} | /doses/0/at | needs
      | {'into': 'x', 'amount': 1, 'at': -1} | /doses/0/at | before t0
      | {'into': 'x', 'amount': '2*x', 'at': 0} | /doses/0/amount | a state
      | {'into': 'x', 'amount': 1, 'at': 0, 'count': 3} | /doses/0/count | every
      | {'into': 'x', 'amount': 1, 'at': 0, 'every': 0} | /doses/0/every | positive
      | {'into': 'x', 'amount': 1, 'at': 0, 'steady': true} | /doses/0/every | steady
      | {'into': 'x', 'amount': 1, 'at': 0, 'rate': -2} | /doses/0/rate | modelled
      | {'into': 'x', 'amount': 1, 'at': 0, 'rate': 1, 'duration': 1} | /doses/0 | only one
      | {'into': 'x', 'amount': 1, 'at': 0, 'superpose': true} | /doses/0/superpose | steady
      | {'into': 'x', 'amount': 1, 'at': 0, 'modelled': 'rate'} | /model/dosing/x/rate | formula
      | {'into': 'x', 'amount': 1, 'at': 0, 'covariates': {'F': 1}} | /doses/0/covariates/F | not an input
      'x': {'fraction': 'exp(-t)'} | {'into': 'x', 'amount': 1, 'at': 0} | /model/dosing/x/fraction | the time
      'x': {'rate': 1, 'duration': 1} | {'into': 'x', 'amount': 1, 'at': 0} | /doses/0/modelled | both
      """)
  void aWrongDoseIsRefusedAtItsPlace(
      @Nullable String dosing, String dose, String pointer, String cause) {
    assertThat(Dosed.fault(request(dosing == null ? "" : dosing, dose, STARTED), null))
        .startsWith(pointer + ": ")
        .contains(cause);
  }
}
