package org.costate.imports.sbml;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.request.Limits;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MathMlTest {
  private static double value(String mathMl) {
    var model = Solved.request(new Sbml().parameter("y", 0).rule("y", mathMl)).model();
    String text = Objects.requireNonNull(Objects.requireNonNull(model).definitions().get("y"));
    return Formula.parse(text).evaluate(name -> Double.NaN);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          (plus)                                            | 0
          (times)                                           | 1
          (minus 5 (minus 3 (minus 1)))                     | 1
          (divide 8 (divide 4 2))                           | 4
          (power -2 2)                                      | 4
          (power (power 2 3) 2)                             | 64
          (minus (power 2 2))                               | -4
          (root 16)                                         | 4
          (root (degree 3) 27)                              | 3
          (log 1000)                                        | 3
          (log (logbase 2) 32)                              | 5
          (ln #exponentiale)                                | 1
          (quotient -7 2)                                   | -3
          (rem -7 2)                                        | -1
          (rem 7 -2)                                        | 1
          (plus (floor -1.5) (ceiling 4.2) (abs -3))        | 6
          (factorial 5)                                     | 120
          (max 1 (min 5 3 4) 2)                             | 3
          (lt 1 2 3)                                        | 1
          (lt 1 3 2)                                        | 0
          (eq (gt 2 1) (geq 3 3) #true)                     | 1
          (xor #true #true 5)                               | 1
          (xor #true #true)                                 | 0
          (plus (and) (or) (and 7))                         | 2
          (implies #true #false)                            | 0
          (not (or (neq 1 1) (leq 2 1)))                    | 1
          (piecewise (piece 1 #false) (piece 2 #true) (piece 3 #true)) | 2
          (sec (divide #pi 3))                              | 2
          (csc (divide #pi 6))                              | 2
          (divide #pi (arccot -1))                          | -4
          (divide #pi (arcsec 2))                           | 3
          (coth (ln 3))                                     | 1.25
          (exp (arccoth 1.25))                              | 3
          (exp (arcsech 0.6))                               | 3
          (exp (arccsch 0.75))                              | 3
          (divide @avogadro 1e23)                           | 6.02214179
          (divide 1 (minus #infinity))                      | 0
          <cn type='integer'>5000000000</cn>                | 5e9
          <cn type='rational'>1<sep/>8</cn>                 | 0.125
          <cn type='e-notation'> 2.5 <sep/> -2 </cn>        | 0.025
          <semantics><cn>2</cn><annotation>3</annotation></semantics> | 2
          """)
  void eachOperatorHasItsMathMlValue(String mathMl, double expected) {
    assertThat(value(mathMl)).isCloseTo(expected, within(1e-12));
  }

  @Test
  void aPiecewiseInWhichNoPieceHoldsIsNotANumber() {
    assertThat(value("(piecewise (piece 1 #false))")).isNaN();
  }

  @Test
  void aPiecewiseOfMorePiecesThanTheNestingLimitTakesTheFirstThatHolds() {
    for (int first : new int[] {0, 149, 150, 299, 300}) {
      StringBuilder pieces = new StringBuilder("(piecewise");
      for (int i = 0; i < 300; i++) {
        pieces.append(" (piece %d (geq %d %d))".formatted(i, i, first));
      }
      assertThat(value(pieces + " (otherwise 300))")).isEqualTo(first);
    }
  }

  @Test
  void aLongSumWrittenInPairsIsNotNesting() {
    assertThat(value("(plus 1 ".repeat(400) + "0" + ")".repeat(400))).isEqualTo(400);
  }

  @Test
  void anyFormulaKeepsItsValueWhenWrittenAndParsed() {
    Random random = new Random(1);
    for (int trial = 0; trial < 2000; trial++) {
      Formula formula = randomFormula(random, 4);
      String text = new FormulaPrinter(Limits.DEFAULT).write(formula);
      double expected = formula.evaluate(name -> name.length() + 0.37);
      if (Math.abs(expected) < 1e6) {
        assertThat(Formula.parse(text).evaluate(name -> name.length() + 0.37))
            .as(text)
            .isCloseTo(expected, within(1e-9 * (1 + Math.abs(expected))));
      }
    }
  }

  private static Formula randomFormula(Random random, int depth) {
    if (depth == 0) {
      return random.nextBoolean()
          ? Formula.number(random.nextGaussian())
          : Formula.variable(List.of("x", "not", "or").get(random.nextInt(3)));
    }
    List<Operator> unary =
        List.of(Operator.NEGATE, Operator.RECIPROCAL, Operator.NOT, Operator.ABS);
    List<Operator> binary =
        List.of(
            Operator.ADD,
            Operator.MULTIPLY,
            Operator.POW,
            Operator.LESS,
            Operator.AND,
            Operator.OR);
    int count = 1 + random.nextInt(2);
    List<Formula> arguments = new ArrayList<>();
    while (arguments.size() < count) {
      arguments.add(randomFormula(random, random.nextInt(depth)));
    }
    List<Operator> choices = count == 1 ? unary : binary;
    return new Formula.Call(choices.get(random.nextInt(choices.size())), arguments);
  }
}
