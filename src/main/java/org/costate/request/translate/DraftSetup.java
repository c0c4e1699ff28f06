package org.costate.request.translate;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.formula.Formula;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;

/**
 * A run's setup before its initial time is settled.
 *
 * @param doses not yet in the setup, as a steady regimen reaches back to t0
 * @param t0At where the request gives t0, or null if it gives none
 */
record DraftSetup(
    Setup setup,
    DoseSchedule doses,
    @Nullable String t0At,
    UnknownTranslator unknowns,
    FaultCollector faults) {

  /** A quantity's value at the guesses, and whether it stays at that value during a fit. */
  record Estimate(double value, boolean known) {}

  /**
   * Evaluates a quantity. The request must have no fault so far, as a circle or an unknown name has
   * no value.
   */
  Estimate estimate(Quantity quantity) {
    if (quantity instanceof Quantity.Derived derived) {
      List<String> roots = derived.formula().names().stream().map(Formula.Name::name).toList();
      Map<String, Estimate> found = new HashMap<>();
      new DependencyOrder(setup.equations().definitions(), setup.parameters(), faults)
          .order(roots, name -> "/parameters")
          .forEach((name, formula) -> found.put(name, estimate(formula, found)));
      return estimate(derived.formula(), found);
    }
    return quantity instanceof Quantity.Unknown unknown
        ? new Estimate(unknowns.list().get(unknown.index()).guess(), false)
        : new Estimate(((Quantity.Known) quantity).value(), true);
  }

  /** The draft with more parameters, and these inputs in place of its own. */
  DraftSetup with(Map<String, Quantity> more, Map<String, Piecewise> inputs) {
    Setup wider = copy(setup.withMoreParameters(more), setup.t0(), inputs, setup.equilibration());
    return new DraftSetup(wider, doses, t0At, unknowns, faults);
  }

  /** The setup with this t0, and with its steady state found under the inputs of that time. */
  Setup startingAt(Quantity t0, double time) {
    Setup settling = setup.equilibration();
    if (settling != null && (time != 0 || !setup.inputs().isEmpty())) {
      Map<String, Piecewise> held = new LinkedHashMap<>();
      setup
          .inputs()
          .forEach((name, input) -> held.put(name, InputTranslator.constant(input.at(time))));
      Map<String, Quantity> delayed = DelayTranslator.heldAt(time, setup, faults);
      held.keySet().removeAll(delayed.keySet());
      settling = copy(settling, new Quantity.Known(time), held, null);
      settling = delayed.isEmpty() ? settling : settling.withMoreParameters(delayed);
    }
    return copy(setup, t0, setup.inputs(), settling).withDosing(doses.from(t0, this));
  }

  /** What can be said of the solution from this t0 without solving, even if there are faults. */
  RestingStates resting(Quantity t0, Runnable watchdog) {
    return new RestingStates(
        copy(setup, t0, setup.inputs(), setup.equilibration()).withDosing(doses.from(t0, this)),
        unknowns.list(),
        watchdog);
  }

  private Estimate estimate(Formula formula, Map<String, Estimate> found) {
    return new Estimate(
        formula.evaluate(name -> ofName(name, found).value()),
        formula.names().stream().allMatch(use -> ofName(use.name(), found).known()));
  }

  private Estimate ofName(String name, Map<String, Estimate> found) {
    Estimate derived = found.get(name);
    Quantity parameter = setup.parameters().get(name);
    // The one name that needs no declaration is pi.
    return derived != null
        ? derived
        : parameter != null ? estimate(parameter) : new Estimate(Math.PI, true);
  }

  private static Setup copy(
      Setup of, Quantity t0, Map<String, Piecewise> inputs, @Nullable Setup settling) {
    return new Setup(
        of.equations(),
        of.parameters(),
        of.initial(),
        t0,
        of.relativeClock(),
        inputs,
        of.events(),
        settling,
        of.beforeEvents(),
        of.dosing());
  }
}
