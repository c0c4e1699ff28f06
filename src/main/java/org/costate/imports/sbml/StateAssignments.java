package org.costate.imports.sbml;

import static org.costate.formula.Formula.variable;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.formula.Formula;

/**
 * Turns assignments to ids, all made at once, into assignments to states. When a compartment's size
 * jumps, an SBML event keeps the amounts in it, and a PEtab condition keeps the concentrations.
 */
final class StateAssignments {
  private final SbmlModel model;
  private final Map<String, String> amountNames;
  private final Map<String, Formula> definitions;
  private final Map<String, Formula> assigned;
  private final boolean keepAmounts;
  private final Map<String, Formula> afterwards = new HashMap<>();
  private int depth;

  /**
   * Where a rule computes a size from assigned ids, its new value is added to {@code definitions}.
   */
  StateAssignments(
      SbmlModel model,
      Map<String, String> amountNames,
      Map<String, Formula> definitions,
      Map<String, Formula> assigned,
      boolean keepAmounts) {
    this.model = model;
    this.amountNames = amountNames;
    this.definitions = definitions;
    this.assigned = assigned;
    this.keepAmounts = keepAmounts;
  }

  Map<String, Formula> states() {
    Map<String, Formula> states = new LinkedHashMap<>(assigned);
    states.keySet().removeAll(amountNames.keySet());
    model.compartments.forEach(
        (species, home) -> {
          String amount = amountNames.get(species);
          if (amount == null) {
            if (model.rateRules.containsKey(species) && changes(species)) {
              states.put(species, after(species));
            }
          } else if (assigned.containsKey(species) || (!keepAmounts && changes(home))) {
            Formula size = keepAmounts ? variable(home) : after(home);
            states.put(amount, Maths.times(given(species), size));
          }
        });
    return states;
  }

  private Formula given(String id) {
    return assigned.getOrDefault(id, variable(id));
  }

  private boolean changes(String id) {
    return !after(id).equals(variable(id));
  }

  /** An id's value after the jump, as a formula of the values before it. */
  private Formula after(String id) {
    Formula value = afterwards.get(id);
    if (value != null) {
      return value;
    }
    if (++depth > Formula.DEFAULT_MAX_DEPTH) {
      throw Refusal.of("The rules for " + Refusal.quote(id) + " are circular or nest too deeply.");
    }
    Formula rule = model.rules.get(id);
    String home = model.compartments.get(id);
    if (rule != null) {
      value = afterRule(id, rule);
    } else if (keepAmounts && home != null && changes(home)) {
      value = Maths.over(Maths.times(given(id), variable(home)), after(home));
    } else {
      value = given(id);
    }
    depth--;
    afterwards.put(id, value);
    return value;
  }

  private Formula afterRule(String id, Formula rule) {
    Map<String, Formula> changed = new HashMap<>();
    for (Formula.Name read : rule.names()) {
      if (changes(read.name())) {
        changed.put(read.name(), named(read.name(), after(read.name())));
      }
    }
    return changed.isEmpty() ? variable(id) : named(id, rule.substitute(changed));
  }

  /**
   * Makes the value a definition, so that its users share a name and do not each copy the formula.
   */
  private Formula named(String id, Formula value) {
    if (!(value instanceof Formula.Call)) {
      return value;
    }
    String name = model.names.fresh(id + "_after");
    definitions.put(name, value);
    afterwards.put(id, variable(name));
    return variable(name);
  }
}
