package org.costate.request.translate;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.formula.Formula;
import org.costate.model.Equations;

/** Tells from their formulas whether a model's rates are linear in the states. */
final class LinearRates {
  private static final int NONLINEAR = 2;

  /** A longer chain of definitions counts as nonlinear, to bound the stack. */
  private static final int DEEPEST = 400;

  private final Equations equations;
  private final Map<String, Integer> degrees = new HashMap<>();

  private LinearRates(Equations equations) {
    this.equations = equations;
  }

  static boolean holdFor(Equations equations) {
    LinearRates rates = new LinearRates(equations);
    return equations.rates().values().stream().allMatch(rate -> rates.degree(rate, 0) < NONLINEAR);
  }

  private int degree(Formula formula, int depth) {
    if (depth > DEEPEST) {
      return NONLINEAR;
    }
    if (formula instanceof Formula.Name use) {
      Formula definition = equations.definitions().get(use.name());
      if (definition == null) {
        return equations.rates().containsKey(use.name()) ? 1 : 0;
      }
      Integer known = degrees.get(use.name());
      int degree = known == null ? degree(definition, depth + 1) : known;
      degrees.put(use.name(), degree);
      return degree;
    }
    if (!(formula instanceof Formula.Call call)) {
      return 0;
    }
    int[] parts = call.arguments().stream().mapToInt(part -> degree(part, depth + 1)).toArray();
    int highest = IntStream.of(parts).max().orElse(0);
    return switch (call.operator()) {
      case ADD, NEGATE -> highest;
      case MULTIPLY -> Math.min(NONLINEAR, IntStream.of(parts).sum());
      case IF -> parts[0] == 0 ? highest : NONLINEAR;
      default -> highest == 0 ? 0 : NONLINEAR;
    };
  }
}
