package org.costate.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormulaTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      -x^2                       | -9
      2^x^2                      | 512
      2**-x                      | 0.125
      12/x/2                     | 2
      10 - x - 2                 | 5
      1 < x < 2                  | 0
      1 < x <= 3                 | 1
      not x > 5 and x == 3       | 1
      0 and 1 or x != 3          | 0
      if(x, 7, 8)                | 7
      mod(-x, 5)                 | 2
      min(5, x, 4) + max(x, -1)  | 6
      ceil(x/2) + floor(-x/2)    | 0
      factorial(x + 2)           | 120
      log2(x + 5)                | 3
      2×x − 1e-1                 | 5.9
      """)
  void operatorsBindAsInMathematics(String text, double expected) {
    Formula formula = Formula.parse(text);

    assertThat(formula.evaluate(name -> 3)).isCloseTo(expected, within(1e-13));
    assertThat(formula.compile("x").applyAsDouble(3)).isCloseTo(expected, within(1e-13));
  }

  @Test
  void onlyABracketMakesANameAFunction() {
    Formula formula = Formula.parse("exp*exp(gamma) + (not) - and + β");

    assertThat(formula.names())
        .extracting(Formula.Name::name)
        .containsExactly("exp", "gamma", "not", "and", "β");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      2 x       | unexpected "x" at column 3
      (x + 1    | A ")" is missing
      sqr(x)    | Did you mean "sqrt"?
      k(1 - x)  | write * before the bracket
      if(x, 1)  | if takes 3 arguments but has 2
      x = 1     | compare with ==
      x.getClass() | unexpected "." at column 2
      """)
  void aFaultNamesItsPlaceAndCause(String text, String message) {
    assertThatThrownBy(() -> Formula.parse(text))
        .isInstanceOf(FormulaException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aLongSumIsNotNestingButBracketsAre() {
    assertThat(Formula.parse("x" + " + x".repeat(20_000)).compile("x").applyAsDouble(1))
        .isEqualTo(20_001);
    assertThatThrownBy(() -> Formula.parse("(".repeat(500) + "x" + ")".repeat(500)))
        .hasMessageContaining("nesting limit");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "abs",
        "exp",
        "expm1",
        "log",
        "log1p",
        "log2",
        "log10",
        "sqrt",
        "sin",
        "cos",
        "tan",
        "asin",
        "acos",
        "atan",
        "sinh",
        "cosh",
        "tanh",
        "asinh",
        "atanh",
        "erf",
        "lgamma",
        "factorial"
      })
  void eachFunctionsDerivativeMatchesADifference(String function) {
    assertDerivative(function + "(x*x + 0.1)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "acosh(1 + x)",
        "x^x",
        "2^x",
        "x^2.5",
        "x^-3",
        "(1 + x)/(2 - x)",
        "mod(7*x, 1 + x)",
        "min(x, 2*x) * max(x, x^2)"
      })
  void compoundDerivativesMatchADifference(String text) {
    assertDerivative(text);
  }

  private static void assertDerivative(String text) {
    DoubleUnaryOperator value = Formula.parse(text).compile("x");
    double difference = (value.applyAsDouble(0.6 + 1e-6) - value.applyAsDouble(0.6 - 1e-6)) / 2e-6;

    assertThat(Formula.parse(text).compileDerivative("x").applyAsDouble(0.6))
        .isCloseTo(difference, within(1e-7));
  }

  @Test
  void aMisspeltWordFindsItsNearestAndAStrangeOneNothing() {
    List<String> known = List.of("beta", "gamma", "optimizer");

    assertThat(Spelling.nearest("gama", known)).contains("gamma");
    assertThat(Spelling.nearest("Optimiser", known)).contains("optimizer");
    assertThat(Spelling.nearest("k", known)).isEmpty();
  }
}
