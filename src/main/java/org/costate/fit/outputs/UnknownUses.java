package org.costate.fit.outputs;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.jspecify.annotations.Nullable;

/** Which unknowns the formulas of one experiment read. */
final class UnknownUses {
  /** A longer chain of definitions is taken to read every unknown, to bound the stack. */
  private static final int MOST_DEPTH = 100;

  private final Setup setup;
  private final int unknowns;
  private final Map<String, BitSet> byName = new HashMap<>();

  UnknownUses(Setup setup, int unknowns) {
    this.setup = setup;
    this.unknowns = unknowns;
  }

  /** Those on which the states depend. */
  BitSet ofStates() {
    List<Formula> formulas = new ArrayList<>(setup.equations().rates().values());
    List<Quantity> quantities = new ArrayList<>(setup.initial().values());
    quantities.add(setup.t0());
    setup.dosing().quantities().forEach(quantities::add);
    for (Event event : setup.events()) {
      formulas.addAll(event.assignments().values());
      if (event instanceof Event.Timed timed) {
        quantities.addAll(timed.times());
        quantities.add(timed.every());
      } else if (event instanceof Event.Triggered triggered) {
        formulas.add(triggered.condition());
      }
    }
    Setup before = setup.equilibration();
    BitSet all = before == null ? new BitSet() : new UnknownUses(before, unknowns).ofStates();
    formulas.forEach(formula -> all.or(of(formula, 0)));
    quantities.forEach(quantity -> all.or(of(quantity, 0)));
    return all;
  }

  BitSet of(Formula formula) {
    return of(formula, 0);
  }

  /** What a name stands for: an unknown, a formula, or null for anything else. */
  @Nullable Quantity meaning(String name) {
    Formula definition = setup.equations().definitions().get(name);
    return definition == null ? setup.parameters().get(name) : new Quantity.Derived(definition);
  }

  private BitSet of(Formula formula, int depth) {
    BitSet all = new BitSet();
    if (depth > MOST_DEPTH) {
      all.set(0, unknowns);
      return all;
    }
    for (Formula.Name name : formula.names()) {
      BitSet own = byName.get(name.name());
      if (own == null) {
        own = of(meaning(name.name()), depth + 1);
        byName.put(name.name(), own);
      }
      all.or(own);
    }
    return all;
  }

  private BitSet of(@Nullable Quantity quantity, int depth) {
    BitSet all =
        quantity instanceof Quantity.Derived derived ? of(derived.formula(), depth) : new BitSet();
    if (quantity instanceof Quantity.Unknown unknown) {
      all.set(unknown.index());
    }
    return all;
  }
}
