package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.costate.fit.Unknown.Place;
import org.costate.model.Equations;
import org.costate.model.Event;
import org.costate.model.Piecewise;
import org.costate.model.Quantity;
import org.costate.model.Setup;
import org.costate.request.ExperimentSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.SteadyStateSpec;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;
import org.costate.request.fields.Defaults;
import org.jspecify.annotations.Nullable;

/** Translates the model and the top-level values once, and lays each run's overrides over them. */
final class SetupTranslator {
  /** What the limit on the model's size counts, in the words of its message. */
  static final String SIZE = "names, uses of names and events over all experiments";

  private final FormulaChecker formulas;
  private final SymbolTable names;
  private final UnknownTranslator unknowns;
  private final FaultCollector faults;
  private final Setup shared;
  private final DoseTranslator doses;
  private final boolean hasT0;
  private final Map<SteadyStateSpec, Setup> equilibrations = new HashMap<>();
  private Set<String> neededByAll = Set.of();

  SetupTranslator(
      Request request,
      ModelSpec model,
      List<ExperimentRun> runs,
      FormulaChecker formulas,
      UnknownTranslator unknowns,
      FaultCollector faults) {
    this.formulas = formulas;
    this.names = formulas.names();
    this.unknowns = unknowns;
    this.faults = faults;
    long size = (long) runs.size() * (names.all().size() + model.events().size());
    faults.spend("modelSize", size, runs.size() > 1 ? "/experiments" : "/model", SIZE);
    EquationTranslator reader = new EquationTranslator(formulas, faults);
    Equations equations = reader.translate(model);
    Value t0 = request.t0();
    this.hasT0 = t0 != null;
    boolean t0InForce = runs.stream().anyMatch(run -> run.spec().t0() == null);
    Quantity start =
        t0 == null
            ? new Quantity.Known(0)
            : unknowns.quantity(
                t0, new UnknownTranslator.Slot(null, Place.T0, "t0", "/t0"), t0InForce);
    Map<String, Quantity> initial =
        values(
            request.initial(),
            null,
            Place.INITIAL,
            "",
            name -> runs.stream().anyMatch(run -> takesInitial(run, name)));
    Map<String, Quantity> parameters =
        values(
            request.parameters(),
            null,
            Place.PARAMETERS,
            "",
            name -> runs.stream().anyMatch(run -> takesParameter(run, name)));
    new DependencyOrder(equations.definitions(), parameters, faults)
        .order(parameters.keySet(), reader::pointer);
    this.doses = new DoseTranslator(request, model, equations, runs, formulas, faults);
    this.shared =
        new Setup(
            equations,
            parameters,
            initial,
            start,
            "relative".equals(request.clock()),
            InputTranslator.translate(model.inputs(), "/model/inputs", faults),
            new EventTranslator(formulas, faults).translate(model.events(), "/model/events"),
            null);
  }

  /**
   * Call this after the model and the loss are translated. Each name that they use and that has no
   * top-level value must then be given by every run.
   */
  void endSharedFormulas() {
    neededByAll = names.takeLocalUses();
  }

  /**
   * A run's setup. Where the request gives no t0 it stands at 0 until the measurements are known.
   */
  DraftSetup draft(ExperimentRun run) {
    ExperimentSpec spec = run.spec();
    Value t0 = spec.t0();
    Quantity start =
        t0 == null
            ? shared.t0()
            : unknowns.quantity(
                t0, new UnknownTranslator.Slot(run.name(), Place.T0, "t0", run.at() + "/t0"), true);
    Map<String, Quantity> ownInitial =
        values(spec.initial(), run.name(), Place.INITIAL, run.at(), name -> true);
    Map<String, Quantity> own =
        values(spec.parameters(), run.name(), Place.PARAMETERS, run.at(), name -> true);
    List<Event> events = shared.events();
    if (!spec.events().isEmpty()) {
      events = new ArrayList<>(events);
      events.addAll(
          new EventTranslator(formulas, faults).translate(spec.events(), run.at() + "/events"));
      faults.requireWithin("events", events.size(), run.at() + "/events", "events");
    }
    Map<String, Piecewise> inputs =
        over(
            shared.inputs(),
            InputTranslator.translate(spec.inputs(), run.at() + "/inputs", faults));
    DoseSchedule schedule = doses.schedule(run);
    Map<String, Quantity> parameters = over(shared.parameters(), own);
    checkOverrides(own, parameters, inputs, run.at());
    SteadyStateSpec steady = run.steadyState();
    Setup equilibration = steady == null ? null : equilibration(run, steady, own, inputs);
    Map<String, Quantity> initial =
        steady == null ? over(shared.initial(), ownInitial) : ownInitial;
    if (steady == null) {
      requireInitial(initial, run.at());
    }
    Setup setup =
        new Setup(
            shared.equations(),
            parameters,
            initial,
            start,
            shared.relativeClock(),
            inputs,
            events,
            equilibration,
            run.beforeEvents());
    String t0At = t0 != null ? run.at() + "/t0" : hasT0 ? "/t0" : null;
    return new DraftSetup(setup, schedule, t0At, unknowns, faults);
  }

  private Map<String, Quantity> values(
      Map<String, Value> given,
      @Nullable String experiment,
      Place place,
      String parent,
      Predicate<String> inForce) {
    Map<String, Quantity> values = new LinkedHashMap<>();
    given.forEach(
        (name, value) -> {
          String at = child(parent + "/" + place.field(), name);
          if (place == Place.INITIAL) {
            names.requireState(name, at);
          }
          boolean counts = value instanceof Value.Unknown && inForce.test(name);
          values.put(
              name,
              unknowns.quantity(
                  value, new UnknownTranslator.Slot(experiment, place, name, at), counts));
        });
    return values;
  }

  private static boolean takesInitial(ExperimentRun run, String state) {
    SteadyStateSpec steady = run.steadyState();
    return !(steady == null ? run.spec().initial() : steady.initial()).containsKey(state);
  }

  private static boolean takesParameter(ExperimentRun run, String name) {
    SteadyStateSpec steady = run.steadyState();
    return !run.spec().parameters().containsKey(name)
        || (steady != null && !steady.parameters().containsKey(name));
  }

  /** The run to the steady state. Its t0 and inputs are set once the experiment's t0 is known. */
  private Setup equilibration(
      ExperimentRun run,
      SteadyStateSpec steady,
      Map<String, Quantity> own,
      Map<String, Piecewise> inputs) {
    String at = run.steadyStateAt();
    Map<String, Quantity> overrides = new LinkedHashMap<>();
    own.forEach(
        (name, quantity) -> {
          if (names.isLocal(name)) {
            overrides.put(name, quantity);
          } else if (quantity instanceof Quantity.Unknown
              && !steady.parameters().containsKey(name)) {
            faults.warn(
                ("A steady state is found under the top-level %s, not an experiment's own. To use its"
                        + " own, leave that name out of the top-level parameters.")
                    .formatted(quote(name)));
          }
        });
    boolean shareable = overrides.isEmpty() && run.spec().inputs().isEmpty();
    Setup known = shareable ? equilibrations.get(steady) : null;
    if (known != null) {
      return known;
    }
    overrides.putAll(settings(steady.parameters(), Place.PARAMETERS, at));
    Map<String, Quantity> initial =
        over(shared.initial(), settings(steady.initial(), Place.INITIAL, at));
    Map<String, Quantity> parameters = over(shared.parameters(), overrides);
    checkOverrides(overrides, parameters, inputs, at);
    requireInitial(initial, "");
    List<Event> triggered =
        shared.events().stream().filter(Event.Triggered.class::isInstance).toList();
    Setup setup =
        new Setup(
            shared.equations(),
            parameters,
            initial,
            new Quantity.Known(0),
            false,
            Map.of(),
            triggered,
            null);
    if (shareable) {
      equilibrations.put(steady, setup);
    }
    return setup;
  }

  private Map<String, Quantity> settings(Map<String, Value> given, Place place, String at) {
    given.forEach(
        (name, value) -> {
          if (value instanceof Value.Unknown) {
            faults.add(
                child(at + "/" + place.field(), name),
                "an unknown cannot stand here. Declare it as a parameter, and give that parameter's name here.");
          }
        });
    return values(given, null, place, at, name -> false);
  }

  private void checkOverrides(
      Map<String, Quantity> own,
      Map<String, Quantity> parameters,
      Map<String, Piecewise> inputs,
      String at) {
    Set<String> needed = names.takeLocalUses();
    needed.addAll(neededByAll);
    for (String name : needed) {
      if (!parameters.containsKey(name) && !inputs.containsKey(name)) {
        String field = names.kind(name) == SymbolTable.Kind.INPUT ? "/inputs" : "/parameters";
        faults.add(
            at + field,
            quote(name) + " has no value here. Give it one, or give it a top-level default.");
      }
    }
    if (!faults.anyUnder("/parameters") && !faults.anyUnder("/model")) {
      new DependencyOrder(shared.equations().definitions(), parameters, faults)
          .order(
              own.keySet(),
              name -> own.containsKey(name) ? child(at + "/parameters", name) : at + "/parameters");
    }
  }

  private void requireInitial(Map<String, Quantity> initial, String run) {
    for (String state : names.states()) {
      if (!initial.containsKey(state)) {
        faults.add(
            child(run + "/initial", state), "the state " + quote(state) + " has no initial value.");
      }
    }
  }

  private static <V> Map<String, V> over(Map<String, V> defaults, Map<String, V> overrides) {
    return overrides.isEmpty() ? defaults : Defaults.overridden(defaults, overrides);
  }
}
