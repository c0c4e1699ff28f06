package org.costate.fit.outputs;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.model.Quantity;

/**
 * Writes formulas as c + Σ θᵢ·gᵢ in some unknowns θ, and strikes out those that enter otherwise.
 */
final class LinearForms {
  /** The key of c. */
  static final int REST = -1;

  /** The parts of one formula that are looked at: definitions may share parts many times over. */
  private static final int MOST_PARTS = 200;

  private final UnknownUses uses;
  private final BitSet linear;
  private int parts;

  /**
   * Forms in the unknowns of {@code linear}, which it changes. Earlier forms are then out of date.
   */
  LinearForms(UnknownUses uses, BitSet linear) {
    this.uses = uses;
    this.linear = linear;
  }

  /** Each g by its unknown, and c unless it is 0. */
  Map<Integer, Formula> of(Formula formula) {
    parts = 0;
    return split(formula);
  }

  Map<Integer, Formula> whole(Formula formula) {
    linear.andNot(uses.of(formula));
    return Map.of(REST, formula);
  }

  private Map<Integer, Formula> split(Formula formula) {
    if (!uses.of(formula).intersects(linear) || ++parts > MOST_PARTS) {
      return whole(formula);
    }
    if (formula instanceof Formula.Name name) {
      Quantity meaning = uses.meaning(name.name());
      if (meaning instanceof Quantity.Unknown unknown) {
        return Map.of(unknown.index(), Formula.number(1));
      }
      return meaning instanceof Quantity.Derived derived
          ? split(derived.formula())
          : whole(formula);
    }
    if (!(formula instanceof Formula.Call call)) {
      return whole(formula);
    }
    return switch (call.operator()) {
      case ADD -> sum(call.arguments());
      case MULTIPLY -> product(call.arguments());
      case NEGATE -> product(List.of(Formula.number(-1), call.arguments().get(0)));
      default -> whole(formula);
    };
  }

  private Map<Integer, Formula> sum(List<Formula> terms) {
    Map<Integer, List<Formula>> gathered = new TreeMap<>();
    terms.forEach(
        term ->
            split(term)
                .forEach(
                    (key, part) ->
                        gathered.computeIfAbsent(key, k -> new ArrayList<>()).add(part)));
    Map<Integer, Formula> form = new TreeMap<>();
    gathered.forEach((key, all) -> form.put(key, new Formula.Call(Operator.ADD, all)));
    return form;
  }

  /** Only one factor can be linear. In s·(x + b) that is the bare s. */
  private Map<Integer, Formula> product(List<Formula> factors) {
    int chosen =
        IntStream.range(0, factors.size())
            .boxed()
            .filter(k -> uses.of(factors.get(k)).intersects(linear))
            .min(Comparator.comparing(k -> factors.get(k) instanceof Formula.Call))
            .orElse(0);
    List<Formula> others = new ArrayList<>(factors);
    others.remove(chosen);
    others.forEach(this::whole);
    Map<Integer, Formula> form = new TreeMap<>();
    split(factors.get(chosen))
        .forEach(
            (key, part) ->
                form.put(
                    key,
                    new Formula.Call(
                        Operator.MULTIPLY,
                        Stream.concat(others.stream(), Stream.of(part)).toList())));
    return form;
  }
}
