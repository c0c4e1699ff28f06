package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.request.check.FaultCollector;
import org.costate.request.notation.LeftSide;
import org.costate.request.notation.LeftSides;

/** Turns derivatives of any order, and reactions, into one first-order equation for each state. */
final class RateTranslator {
  private final FormulaChecker formulas;
  private final FaultCollector faults;
  private final Map<String, List<Formula>> terms = new LinkedHashMap<>();

  /** The key of each state's first equation, and the states for which that is a reaction. */
  private final Map<String, String> keys = new HashMap<>();

  private final Set<String> species = new HashSet<>();

  RateTranslator(FormulaChecker formulas, FaultCollector faults) {
    this.formulas = formulas;
    this.faults = faults;
  }

  Map<String, Formula> translate(Map<String, String> equations) {
    equations.forEach(this::add);
    Map<String, Formula> rates = new LinkedHashMap<>();
    terms.forEach(
        (state, parts) ->
            rates.put(state, parts.isEmpty() ? Formula.number(0) : joined(Operator.ADD, parts)));
    return rates;
  }

  private void add(String key, String text) {
    String at = child("/model/equations", key);
    LeftSide left = LeftSides.read(key);
    left.states().forEach(state -> claim(state, key, left instanceof LeftSide.Reaction, at));
    if (left instanceof LeftSide.Derivative derivative) {
      addDerivative(derivative, text, at);
    } else if (left instanceof LeftSide.Reaction reaction) {
      addReaction(reaction, text, key, at);
    } else if (left instanceof LeftSide.Unreadable unreadable) {
      faults.add(at, unreadable.cause());
      formulas.names().missFormula();
    }
  }

  private void claim(String state, String key, boolean reacts, String at) {
    String earlier = keys.putIfAbsent(state, key);
    if (earlier == null) {
      terms.put(state, new ArrayList<>());
      if (reacts) {
        species.add(state);
      }
    } else if (reacts != species.contains(state)) {
      faults.add(
          at,
          "%s has both an equation and a reaction; see %s. Write an inflow as \"0 -> %s\" and a loss as \"%3$s -> 0\"."
              .formatted(quote(state), quote(earlier), state));
    } else if (!reacts) {
      faults.add(
          at,
          "%s has an equation already, under %s. For a second-order equation, the one key %s'' is enough."
              .formatted(quote(state), quote(earlier), state.replace("'", "")));
    }
  }

  private void addDerivative(LeftSide.Derivative derivative, String text, String at) {
    String variable = derivative.variable();
    String time = formulas.names().time();
    if (variable != null && !variable.equals(time)) {
      faults.add(
          at,
          "the derivative is by %s, but the time is named %s. Write that, or set model.timeName."
              .formatted(quote(variable), quote(time)));
    }
    List<String> states = derivative.states();
    for (int k = 0; k < states.size(); k++) {
      termsOf(states.get(k))
          .add(
              k + 1 < states.size()
                  ? Formula.variable(states.get(k + 1))
                  : formulas.ofModel(text, at));
    }
  }

  private void addReaction(LeftSide.Reaction reaction, String text, String key, String at) {
    List<String> constants = LeftSides.formulas(text);
    if (constants.size() != (reaction.reversible() ? 2 : 1) || text.isBlank()) {
      faults.add(
          at,
          reaction.reversible()
              ? "a reversible reaction takes two rate constants, the forward one first: \"kon, koff\"."
              : "a reaction with this arrow takes one rate constant. For two, write <->.");
      formulas.names().missFormula();
      return;
    }
    addStep(reaction.reactants(), reaction.products(), constants.get(0), key, at);
    if (reaction.reversible()) {
      addStep(reaction.products(), reaction.reactants(), constants.get(1), key, at);
    }
  }

  /** The flux is the constant times each reactant to the power of its count. */
  private void addStep(
      Map<String, Double> from, Map<String, Double> to, String text, String key, String at) {
    Formula constant = formulas.ofModel(text, at);
    constant.names().stream()
        .filter(use -> from.containsKey(use.name()))
        .findFirst()
        .ifPresent(
            use ->
                faults.warn(
                    "The rate constant of %s uses %s, and mass action multiplies by %2$s once more. If it is the whole rate, divide it by the reactants."
                        .formatted(quote(key), use.name())));
    List<Formula> factors = new ArrayList<>(List.of(constant));
    from.forEach(
        (name, count) -> {
          Formula amount = Formula.variable(name);
          factors.add(
              count == 1
                  ? amount
                  : new Formula.Call(Operator.POW, List.of(amount, Formula.number(count))));
        });
    Formula flux = joined(Operator.MULTIPLY, factors);
    Map<String, Double> changes = new LinkedHashMap<>(to);
    from.forEach((name, count) -> changes.merge(name, -count, Double::sum));
    changes.forEach(
        (name, change) -> {
          if (change != 0) {
            formulas.copy(constant, at);
            Formula size =
                Math.abs(change) == 1
                    ? flux
                    : joined(Operator.MULTIPLY, List.of(Formula.number(Math.abs(change)), flux));
            termsOf(name).add(change > 0 ? size : new Formula.Call(Operator.NEGATE, List.of(size)));
          }
        });
  }

  private List<Formula> termsOf(String state) {
    return Objects.requireNonNull(terms.get(state));
  }

  private static Formula joined(Operator operator, List<Formula> parts) {
    return parts.size() == 1 ? parts.get(0) : new Formula.Call(operator, parts);
  }
}
