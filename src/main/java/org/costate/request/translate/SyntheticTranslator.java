package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.fit.Synthetic;
import org.costate.fit.Unknown;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.SyntheticSpec;
import org.costate.request.TruthSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.Defaults;
import org.jspecify.annotations.Nullable;

/** Checks and translates synthetic measurements. */
record SyntheticTranslator(SyntheticSpec spec, String at, FaultCollector faults) {
  /** This and the next are the defaults that the schema of {@code cells} states. */
  private static final int CONTINUOUS_CELLS = 100;

  private static final int DISCRETE_CELLS = 20;

  static List<String> names(SyntheticSpec spec, SymbolTable names) {
    return spec.names().isEmpty() ? names.states().stream().limit(1).toList() : spec.names();
  }

  Synthetic readings(SymbolTable declared) {
    List<String> names = names(spec, declared);
    for (int i = 0; i < spec.names().size(); i++) {
      declared.requireMeasurable(names.get(i), child(at + "/names", i));
    }
    boolean continuous = !"discrete".equals(spec.readings());
    int cells =
        Objects.requireNonNullElse(spec.cells(), continuous ? CONTINUOUS_CELLS : DISCRETE_CELLS);
    String things =
        "numbers in columns, as a synthetic one counts " + ColumnChecks.GENERATED_WEIGHT + " times";
    faults.spend(
        "cells",
        Math.max(0L, cells) * names.size() * ColumnChecks.GENERATED_WEIGHT,
        at + "/cells",
        things);
    return new Synthetic(
        names,
        continuous,
        Objects.requireNonNullElse(spec.from(), 0.0),
        Objects.requireNonNullElse(spec.to(), 1.0),
        cells,
        Objects.requireNonNullElse(spec.noise(), 0.0),
        spec.timeSd(),
        Objects.requireNonNullElse(spec.seed(), 1L));
  }

  /** The vector of unknowns at their true values. */
  double[] truth(Setup setup, List<Unknown> unknowns) {
    double[] point = unknowns.stream().mapToDouble(Unknown::guess).toArray();
    TruthSpec truth = Objects.requireNonNullElse(spec.truth(), TruthSpec.EMPTY);
    if (truth.t0() != null) {
      set(point, setup.t0(), "t0", truth.t0(), at + "/truth/t0");
    }
    Setup settling = Objects.requireNonNullElse(setup.equilibration(), setup);
    setAll(
        point,
        truth.initial(),
        Defaults.overridden(settling.initial(), setup.initial()),
        at + "/truth/initial");
    setAll(point, truth.parameters(), setup.parameters(), at + "/truth/parameters");
    return point;
  }

  private void setAll(
      double[] point, Map<String, Double> values, Map<String, Quantity> quantities, String parent) {
    values.forEach(
        (name, value) -> set(point, quantities.get(name), name, value, child(parent, name)));
  }

  private void set(
      double[] point, @Nullable Quantity quantity, String name, double value, String pointer) {
    if (quantity instanceof Quantity.Unknown unknown) {
      point[unknown.index()] = value;
    } else {
      faults.add(
          pointer,
          quote(name) + " is not an unknown, so it has no true value apart from the one given.");
    }
  }
}
