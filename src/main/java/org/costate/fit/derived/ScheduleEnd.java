package org.costate.fit.derived;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.model.Dosing;
import org.costate.model.Event;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/** How far an experiment's doses, timed events and recorded inputs reach. */
final class ScheduleEnd {
  private final SolvedCurves curves;
  private final Map<String, Double> constants = new HashMap<>();
  private double last = Double.NEGATIVE_INFINITY;
  private double endlessInterval;

  ScheduleEnd(SolvedCurves curves) {
    this.curves = curves;
    Setup setup = curves.series().setup();
    for (Dosing.Entry entry : setup.dosing().entries()) {
      note(value(entry.at(), Map.of()), 0, 1);
      for (Dosing.Dose dose : entry.doses()) {
        Map<String, Double> own = dose.covariates();
        double every = dose.count() > 1 ? value(dose.every(), own) : 0;
        note(value(dose.at(), own) + value(dose.lag(), own), every, dose.count());
      }
    }
    for (Event event : setup.events()) {
      if (event instanceof Event.Timed timed) {
        timed.times().forEach(time -> note(timed, value(time, Map.of())));
      }
    }
    for (Piecewise input : setup.inputs().values()) {
      Arrays.stream(input.knots()).forEach(knot -> note(knot, 0, 1));
    }
    last -= setup.relativeClock() ? value(setup.t0(), Map.of()) : 0;
  }

  /** The last time at which something starts, on the measurements' clock; −∞ if nothing does. */
  double last() {
    return last;
  }

  /** The longest interval of what repeats for ever, or 0. */
  double endlessInterval() {
    return endlessInterval;
  }

  private void note(Event.Timed event, double first) {
    double every = event.count() > 1 ? value(event.every(), Map.of()) : 0;
    if (Double.isFinite(event.until())) {
      note(Math.min(event.until(), first + every * (event.count() - 1.0)), 0, 1);
    } else {
      note(first, every, event.count());
    }
  }

  private void note(double first, double every, int count) {
    boolean isEndless = count == Integer.MAX_VALUE;
    double time = isEndless ? first : first + every * (count - 1.0);
    if (Double.isFinite(time)) {
      last = Math.max(last, time);
    }
    if (isEndless && Double.isFinite(every)) {
      endlessInterval = Math.max(endlessInterval, every);
    }
  }

  private double value(Quantity quantity, Map<String, Double> covariates) {
    if (quantity instanceof Quantity.Derived derived) {
      return derived.formula().evaluate(name -> covariates.getOrDefault(name, constant(name)));
    }
    return quantity instanceof Quantity.Unknown unknown
        ? curves.unknown(unknown.index())
        : ((Quantity.Known) quantity).value();
  }

  private double constant(String name) {
    return constants.computeIfAbsent(
        name, key -> curves.values(Formula.variable(key), -Double.MAX_VALUE)[0]);
  }
}
