package org.costate.fit.curves;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import org.costate.formula.Formula;
import org.costate.model.Dosing;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/** The model times at which an experiment's doses start and end, for drawing its curves. */
final class DoseTimes {
  /** A longer chain of definitions is left without a value, to bound the stack. */
  private static final int DEEPEST = 100;

  private final Setup setup;
  private final IntToDoubleFunction unknowns;
  private final Map<String, Double> known;

  private DoseTimes(Setup setup, IntToDoubleFunction unknowns, Map<String, Double> covariates) {
    this.setup = setup;
    this.unknowns = unknowns;
    this.known = new HashMap<>(covariates);
  }

  /** Those of the first {@code most} doses and restarts that start by the last time. */
  static DoubleStream upTo(double last, int most, Setup setup, IntToDoubleFunction unknowns) {
    DoubleStream.Builder found = DoubleStream.builder();
    DoseTimes common = new DoseTimes(setup, unknowns, Map.of());
    int count = 0;
    for (Dosing.Entry entry : setup.dosing().entries()) {
      double earliest = common.of(entry.at(), 0);
      if (entry instanceof Dosing.Restart && count++ < most) {
        found.add(earliest);
      }
      for (Dosing.Dose dose : count < most ? entry.doses() : List.<Dosing.Dose>of()) {
        DoseTimes own =
            dose.covariates().isEmpty()
                ? common
                : new DoseTimes(setup, unknowns, dose.covariates());
        double start = own.of(dose.at(), 0) + own.of(dose.lag(), 0);
        double every = own.of(dose.every(), 0);
        double duration = own.duration(dose);
        boolean reachesBack = entry instanceof Dosing.Restart && every > 0;
        long k = reachesBack ? (long) Math.floor((earliest - start - duration) / every) : 0;
        for (;
            k < dose.count() && start + (double) k * every <= last && count < most;
            k++, count++) {
          found.add(start + (double) k * every).add(start + (double) k * every + duration);
        }
      }
    }
    return found.build();
  }

  private double duration(Dosing.Dose dose) {
    return switch (dose.delivery()) {
      case OVER_DURATION -> of(dose.pace(), 0);
      case AT_RATE -> of(dose.amount(), 0) * of(dose.fraction(), 0) / of(dose.pace(), 0);
      case BOLUS, CONSTANT_UNTIL -> 0;
    };
  }

  private double of(Quantity quantity, int depth) {
    if (quantity instanceof Quantity.Derived derived) {
      return depth > DEEPEST
          ? Double.NaN
          : derived.formula().evaluate(name -> ofName(name, depth + 1));
    }
    return quantity instanceof Quantity.Unknown unknown
        ? unknowns.applyAsDouble(unknown.index())
        : ((Quantity.Known) quantity).value();
  }

  private double ofName(String name, int depth) {
    Double value = known.get(name);
    if (value == null) {
      Formula definition = setup.equations().definitions().get(name);
      Quantity quantity =
          definition == null ? setup.parameters().get(name) : new Quantity.Derived(definition);
      // The one name that needs no declaration is pi.
      value = quantity == null ? Math.PI : of(quantity, depth);
      known.put(name, value);
    }
    return value;
  }
}
