package org.costate.request.notation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.Function;
import org.costate.fit.Fit;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.request.Fault;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.Requests;
import org.costate.request.Translator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Equations as people type them. In these requests a backtick stands for a prime. */
class NotationTest {
  private static Request request(String equations, String rest) {
    String json = "{'model': {'equations': {%s}}, %s}".formatted(equations, rest);
    return Requests.read(json.replace("`", "\\u0027"));
  }

  private static double solved(String equations, String rest, String state, double time) {
    Problem problem =
        Translator.simulation(
                request(equations, rest + ", 'times': [" + time + "]"), Limits.DEFAULT)
            .problem();
    return problem
        .objective(() -> {})
        .predict(0, problem.guesses(), new double[] {time}, List.of(Formula.variable(state)), false)
        .values()[0][0];
  }

  private static List<String> faults(String equations, String rest) {
    try {
      Translator.simulation(request(equations, rest + ", 'times': [1]"), Limits.DEFAULT);
      return List.of();
    } catch (InvalidRequest refusal) {
      return refusal.faults().stream().map(Fault::toString).toList();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "N",
        "N`",
        "N′",
        "N’(t)",
        "N`(t)",
        "dN/dt",
        "d N / dt",
        "dN(t)/dt",
        "d[N]/dt",
        "d(N)/dt",
        "d/dt(N)",
        "d/dt N",
        "d/dt [N]",
        "d/dt N(t)",
        "[N]",
        "[N]`",
        " N "
      })
  void everySpellingOfADerivativeIsOneEquation(String key) {
    assertThat(solved("'" + key + "': '–[N(t)]² × k', 'N(0)': 5", "'parameters': {'k': 2}", "N", 1))
        .isCloseTo(5.0 / 11, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"x``", "x″", "x′′(t)", "d²x/dt²", "d^2x/dt^2", "d2x/dt2", "d²/dt²(x)"})
  void aSecondOrderEquationHasItsVelocityAsAState(String key) {
    String equation = "'" + key + "': '-5*x - x′(t) - dx/dt'";
    String start = "'t0': 0, 'initial': {'x': 0, 'x`': 2}";

    assertThat(solved(equation, start, "x", 1)).isCloseTo(Math.exp(-1) * Math.sin(2), within(1e-7));
    assertThat(solved(equation, start, "x'", 1))
        .isCloseTo(Math.exp(-1) * (2 * Math.cos(2) - Math.sin(2)), within(1e-7));
  }

  @Test
  void aVelocityCanBeFittedMeasuredAndSetByAnEvent() {
    // A ball dropped from 5 under g = 10 lands at t = 1, and leaves at half its speed.
    String json =
        """
        {'model': {'equations': {'h``': '-g'}, 'events': [{'when': 'h < 0 and h` < 0', 'set': {'h`': '-e*h`'}}]},
         'parameters': {'g': {'guess': 9.5}, 'e': {'guess': 0.6}}, 'initial': {'h': 5, 'h`': {'guess': 0.1}}, 't0': 0,
         'measurements': {'times': [0.2, 0.6, 1.3, 1.6], 'values': {'h': [4.8, 3.2, 1.05, 1.2], 'h`': [-2, -6, 2, -1]}}}""";
    Problem problem = Requests.job(json.replace("`", "\\u0027"));

    double[] estimates = problem.flatten(Fit.run(problem, 1).estimates());

    assertThat(problem.unknowns().get(0).dottedName()).isEqualTo("initial.h'");
    assertThat(estimates).containsExactly(new double[] {0, 10, 0.5}, within(1e-6));
  }

  @Test
  void anInitialValueBringsItsTime() {
    assertThat(
            solved(
                "'x```': '6', 'x(2)': 1, 'x`(2)': 0, 'x``(t0)': 'a'",
                "'parameters': {'a': 2}",
                "x",
                4))
        .isCloseTo(1 + 4 + 8, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "'A -> B': 'k'                    | A | 2*exp(-3)",
        "'A → 2B': 'k'                    | B | 1 + 4*(1 - exp(-3))",
        "'B <- A': 'k'                    | A | 2*exp(-3)",
        "'2 A -> B': 'k'                  | A | 2/(1 + 12)",
        "'A + A –> B': 'k'                | B | 1 + (2 - 2/13)/2",
        "'A + B -> 2*B': 'k'              | B | 3/(1 + 2*exp(-9))",
        "'[A] + [B] --> [B]': 'k'         | A | 2*exp(-3)",
        "'A + B -> 0': 'k'                | B | 1/(2*exp(3) - 1)",
        "'A <-> B': 'k, min(1, k)'        | A | 0.75 + 1.25*exp(-4)",
        "'A ⇌ B': 'k,1', 'B -> A': 2      | A | 1.5 + 0.5*exp(-6)",
        "'-> A': 9, 'A ->': 'k', 'B': 0   | A | 3 - exp(-3)",
        "'∅ <=> A': '9, k', 'B': 'A'      | B | 4 - (1 - exp(-3))/3",
      })
  void reactionsFollowMassAction(String equations, String state, String exact) {
    assertThat(
            solved(
                equations,
                "'t0': 0, 'parameters': {'k': 3}, 'initial': {'A': 2, 'B': 1}",
                state,
                1))
        .isCloseTo(Formula.parse(exact).evaluate(name -> 0), within(1e-6));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "e^(-2*t) | 0.4323324",
        "e**-t² | 0.7468241",
        "log(e) | 1",
        "10⁻¹ + 2²·3 | 12.1",
        "[1 + [2 — 1]]÷4 | 0.5",
        "-2² + 1e–1 | -3.9"
      })
  void pastedFormulasMeanWhatTheyShow(String rate, double integral) {
    assertThat(solved("'x': '" + rate + "', 'x(0)': 0", "'seed': 1", "x", 1))
        .isCloseTo(integral, within(1e-6));
  }

  @Test
  void aDeclaredEIsNotEulersNumberAndABareOneIsPointedOut() {
    Function<String, List<String>> warnings =
        rate ->
            Translator.simulation(
                    request("'x': '" + rate + "', 'x(0)': 0", "'times': [1]"), Limits.DEFAULT)
                .warnings();

    assertThat(solved("'x': 'e^2 + e', 'x(0)': 0", "'parameters': {'e': 3}", "x", 1))
        .isCloseTo(12, within(1e-9));
    assertThat(warnings.apply("e^(-t)")).isEmpty();
    assertThat(warnings.apply("-e*x")).singleElement().asString().contains("Euler's number");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '§',
      value = {
        "'dA/dt': 'A² – [k × gama]'   | dA~1dt: unknown name \"gama\" at column 11",
        "'A <-> 0': 'k, 2*kof'        | A <-> 0: unknown name \"kof\" at column 6",
        "'A <-> 0': 'k'               | takes two rate constants",
        "'A -> 0': 'k, k'             | takes one rate constant",
        "'A': '(k + A]'               | \"]\" at column 7. A \")\" is missing",
        "'A': 'k[A]'                  | \"[\" at column 2. Is an operator such as * missing",
        "'A': 'k(A)'                  | is a parameter, not a function",
        "'A': 'A(t - 1)'              | does not hold just t at column 1",
        "'A': '-A`'                   | A derivative is a state only under an equation of higher order",
        "'A': '1', 'A`': '2'          | has an equation already",
        "'A': '1', 'A -> 0': 'k'      | both an equation and a reaction",
        "'dA/dz': '1'                 | the time is named \"t\"",
        "'A': '1', 'A(0)': 2          | A(0): \"A\" has an initial value already",
        "'A``': '1', 'A`(1)': 2       | the solution starts at another",
        "'A``': '1', 'A`(0)': '2*q'   | /model/equations/A'(0): unknown name \"q\" at column 3",
        "'A``': '1'                   | /initial/A': the state \"A'\" has no initial value",
        "'A': '1', 'A -> B, k': ''    | is the key's value",
        "'A': '1', 'B -> C -> D': 'k' | one arrow",
        "'A': '1', '0 B -> C': 'k'    | counts above 0",
        "'A': '1', 'B` = 2': ''       | what stands left of the =",
        "'A': '1', 'B(t)': 't'        | is no derivative",
        "'A': '1', 'B`````': '1'      | at most 4",
      })
  void aFaultPointsIntoWhatWasWritten(String equations, String words) {
    assertThat(faults(equations, "'t0': 0, 'parameters': {'k': 3}, 'initial': {'A': 2}"))
        .anySatisfy(fault -> assertThat(fault).contains(words));
  }

  @Test
  void aRateLawInPlaceOfAConstantIsPointedOut() {
    Request request = request("'A -> 0': '2*A', 'A(0)': 1", "'times': [1]");

    assertThat(Translator.simulation(request, Limits.DEFAULT).warnings())
        .singleElement()
        .asString()
        .contains("once more");
  }

  @Test
  void anySpellingOverridesTheCatalogue() {
    Request request =
        Requests.read(
            "{'model': {'id': 'logistic', 'equations': {'dx/dt': '2', 'x(0)': 3}}, 'times': [4]}");
    Problem problem = Translator.simulation(request, Limits.DEFAULT).problem();

    double[][] values =
        problem
            .objective(() -> {})
            .predict(0, problem.guesses(), new double[] {4}, List.of(Formula.variable("x")), false)
            .values();

    assertThat(values[0][0]).isCloseTo(11, within(1e-9));
  }
}
