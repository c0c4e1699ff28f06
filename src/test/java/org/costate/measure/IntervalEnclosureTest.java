package org.costate.measure;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class IntervalEnclosureTest {
  @ParameterizedTest
  @EnumSource(Operator.class)
  void everyValueOnATameStretchLiesWithinItsBounds(Operator operator) {
    SplittableRandom random = new SplittableRandom(operator.name().hashCode());
    int checked = 0;
    for (int draw = 0; draw < 100; draw++) {
      List<Formula> arguments = new ArrayList<>();
      for (int i = 0; i < arguments(operator); i++) {
        String line = "(%s)*t + (%s)".formatted(random.nextInt(-2, 3), random.nextInt(-3, 4));
        arguments.add(Formula.parse(line));
      }
      Formula formula = new Formula.Call(operator, arguments);
      double from = random.nextDouble(-2, 2);
      double to = from + random.nextDouble(0.3);
      IntervalEnclosure bounds = IntervalEnclosure.of(formula, from, to);
      double time = random.nextDouble(from, to);
      double value = formula.evaluate(name -> time);
      if (bounds.smooth() && Double.isFinite(value) && !Double.isNaN(bounds.low())) {
        double slack = 1e-12 * (1 + Math.abs(value));
        assertThat(value).as("%s", formula).isBetween(bounds.low() - slack, bounds.high() + slack);
        checked++;
      }
    }
    assertThat(checked).isGreaterThan(5);
  }

  private static int arguments(Operator operator) {
    return switch (operator) {
      case IF, ADD, MULTIPLY, MIN, MAX, AND, OR -> 3;
      case POW, MOD, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL, EQUAL, NOT_EQUAL -> 2;
      default -> 1;
    };
  }
}
