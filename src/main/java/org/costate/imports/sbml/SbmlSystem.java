package org.costate.imports.sbml;

import static org.costate.formula.Formula.number;
import static org.costate.formula.Formula.variable;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.request.EventSpec;
import org.costate.request.Limits;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.RequestTooLarge;
import org.costate.request.Value;

/**
 * An SBML model sorted into the states, definitions and parameters of a request. The PEtab importer
 * builds on it; it is not part of the library's stable interface.
 *
 * <p>An id under an assignment rule is a definition, one that never changes is a parameter, and any
 * other is a state. But a concentration in a changing compartment is defined from a state that
 * holds its amount. Where an initial assignment reads a changing id, it reads a generated parameter
 * that holds that id's first value.
 */
public final class SbmlSystem {
  private final SbmlModel model;
  private final Set<String> varying;
  private final Map<String, Formula> rates = new LinkedHashMap<>();
  private final Map<String, Formula> definitions = new LinkedHashMap<>();
  private final Map<String, String> amountNames = new LinkedHashMap<>();
  private final Map<String, String> startNames = new HashMap<>();
  private final Deque<String> startsToWrite = new ArrayDeque<>();
  private final Map<String, Formula> parameters = new LinkedHashMap<>();
  private final Map<String, Formula> firstValues = new HashMap<>();
  private final Set<String> supplied = new HashSet<>();
  private final Set<String> used = new HashSet<>();
  private final FormulaPrinter writer;

  /** Sorts the model, given the ids that something outside it sets during a run. */
  public SbmlSystem(SbmlModel model, Set<String> changedOutside, Limits limits) {
    this.model = model;
    this.writer = new FormulaPrinter(limits);
    this.varying = varying(model, changedOutside);
    model.variables.forEach(this::sort);
    if (rates.size() > limits.states()) {
      throw new RequestTooLarge(
          limits.breach("states", "The model has " + rates.size() + " states"));
    }
    if (model.events.size() > limits.events()) {
      throw new RequestTooLarge(
          limits.breach("events", "The model has " + model.events.size() + " events"));
    }
    model.rateNames.forEach((id, name) -> definitions.put(name, rateOf(id)));
    for (String id : model.variables) {
      Formula start = model.starts.get(id);
      if (start != null && !model.hasRule(id)) {
        (varies(id) ? firstValues : parameters).put(id, atStart(start));
      }
    }
    writeStarts();
  }

  /** Whether a name's value can change during a run. */
  public boolean varies(String name) {
    return varying.contains(name);
  }

  /** A name like the wanted one that nothing else has. */
  public String freshName(String wanted) {
    return model.names.fresh(wanted);
  }

  /** Says that the caller gives an id its first value, so that the model need not. */
  public void supply(String id) {
    supplied.add(id);
  }

  /** The parameter that holds an id's first value. */
  public String startParameter(String id) {
    if (!varies(id)) {
      return id;
    }
    return startNames.computeIfAbsent(
        id,
        key -> {
          startsToWrite.add(key);
          return freshName(key + "_initial");
        });
  }

  /** The parameter that holds the initial time, if an initial value depends on it. */
  public Optional<String> startTime() {
    writeStarts();
    return Optional.ofNullable(startNames.get(model.timeName));
  }

  /** A formula's first value, as a formula of parameters. */
  public Formula atStart(Formula formula) {
    Map<String, Formula> replacements = new HashMap<>();
    for (Formula.Name name : formula.names()) {
      replacements.put(name.name(), variable(startParameter(name.name())));
    }
    return formula.substitute(replacements);
  }

  /** The states' new values when ids are set at once and every other concentration is kept. */
  public Map<String, Formula> setKeepingConcentrations(Map<String, Formula> values) {
    return new StateAssignments(model, amountNames, definitions, values, false).states();
  }

  public String text(Formula formula) {
    formula.names().forEach(name -> used.add(name.name()));
    return writer.write(formula);
  }

  public Map<String, String> texts(Map<String, Formula> formulas) {
    Map<String, String> texts = new LinkedHashMap<>();
    formulas.forEach((name, formula) -> texts.put(name, text(formula)));
    return texts;
  }

  public Map<String, Value> values(Map<String, Formula> formulas) {
    Map<String, Value> values = new LinkedHashMap<>();
    formulas.forEach(
        (name, formula) ->
            values.put(
                name,
                formula instanceof Formula.Literal literal && Double.isFinite(literal.value())
                    ? Value.of(literal.value())
                    : Value.of(text(formula))));
    return values;
  }

  /** The model as a request. Call it last, as it checks that every name in use has a value. */
  public Request request(Map<String, String> observables) {
    List<EventSpec> events = model.events.stream().map(this::event).toList();
    Map<String, Value> initial = values(initial());
    writeStarts();
    for (String id : model.variables) {
      if (supplied.contains(id) && !varies(id)) {
        parameters.putIfAbsent(id, number(0));
      }
    }
    Request request =
        Request.EMPTY
            .withName(model.title().isEmpty() ? null : model.title())
            .withModel(
                ModelSpec.EMPTY
                    .withEquations(texts(rates))
                    .withDefinitions(texts(definitions))
                    .withObservables(observables)
                    .withEvents(events)
                    .withTimeName(model.timeName.equals("t") ? null : model.timeName))
            .withParameters(values(parameters))
            .withInitial(initial)
            .withT0(Value.of(0));
    List<String> missing =
        model.variables.stream()
            .filter(id -> !model.hasRule(id) && !model.starts.containsKey(id))
            .filter(id -> !supplied.contains(id) && (varies(id) || used.contains(id)))
            .map(id -> "The model gives " + Refusal.quote(id) + " no value. Give it one.")
            .toList();
    if (!missing.isEmpty()) {
      throw Refusal.of(missing);
    }
    return request;
  }

  private static Set<String> varying(SbmlModel model, Set<String> changedOutside) {
    Map<String, List<String>> readers = new HashMap<>();
    model.rules.forEach(
        (id, rule) ->
            rule.names()
                .forEach(
                    read -> readers.computeIfAbsent(read.name(), k -> new ArrayList<>()).add(id)));
    model.compartments.forEach(
        (species, home) -> readers.computeIfAbsent(home, k -> new ArrayList<>()).add(species));
    Deque<String> reached = new ArrayDeque<>(changedOutside);
    reached.add(model.timeName);
    reached.addAll(model.rateRules.keySet());
    reached.addAll(model.fluxes.keySet());
    reached.addAll(model.rateNames.values());
    model.events.forEach(event -> reached.addAll(event.assignments().keySet()));
    Set<String> varying = new HashSet<>();
    while (!reached.isEmpty()) {
      String name = reached.pop();
      if (varying.add(name)) {
        reached.addAll(readers.getOrDefault(name, List.of()));
      }
    }
    return varying;
  }

  private void sort(String id) {
    String home = model.compartments.get(id);
    Formula flux = Maths.sum(model.fluxes.getOrDefault(id, List.of()));
    if (model.hasRule(id)) {
      definitions.put(id, Objects.requireNonNull(model.rules.get(id)));
    } else if (model.rateRules.containsKey(id)) {
      rates.put(id, model.rateRules.get(id));
    } else if (home != null && varies(home)) {
      String amount = freshName(id + "_amount");
      amountNames.put(id, amount);
      rates.put(amount, flux);
      definitions.put(id, Maths.over(variable(amount), variable(home)));
    } else if (varies(id)) {
      rates.put(id, home == null || Maths.is(flux, 0) ? flux : Maths.over(flux, variable(home)));
    }
  }

  private Formula rateOf(String id) {
    String amount = amountNames.get(id);
    if (amount != null) {
      String home = Objects.requireNonNull(model.compartments.get(id));
      Formula dilution = Maths.times(variable(id), rateOf(home));
      return Maths.over(Maths.minus(rateOf(amount), dilution), variable(home));
    }
    if (varies(id) && !rates.containsKey(id)) {
      throw Refusal.of(
          "rateOf needs the rate of "
              + Refusal.quote(id)
              + ", which SBML does not define under an assignment rule.");
    }
    return rates.getOrDefault(id, number(0));
  }

  private void writeStarts() {
    while (!startsToWrite.isEmpty()) {
      String id = startsToWrite.pop();
      boolean defined = definitions.containsKey(id) && !amountNames.containsKey(id);
      parameters.put(
          startParameter(id),
          defined
              ? atStart(Objects.requireNonNull(definitions.get(id)))
              : firstValues.getOrDefault(id, number(0)));
    }
  }

  private Map<String, Formula> initial() {
    Map<String, Formula> initial = new LinkedHashMap<>();
    for (String id : model.variables) {
      String amount = amountNames.get(id);
      Formula first =
          startNames.containsKey(id)
              ? atStart(variable(id))
              : firstValues.getOrDefault(id, number(0));
      if (amount != null) {
        String home = Objects.requireNonNull(model.compartments.get(id));
        initial.put(amount, Maths.times(first, atStart(variable(home))));
      } else if (rates.containsKey(id)) {
        initial.put(id, first);
      }
    }
    return initial;
  }

  private EventSpec event(SbmlModel.Reset reset) {
    StateAssignments jump =
        new StateAssignments(model, amountNames, definitions, reset.assignments(), true);
    return EventSpec.EMPTY
        .withName(reset.name())
        .withWhen(text(reset.trigger()))
        .withFireAtStart(reset.fireAtStart() ? Boolean.TRUE : null)
        .withValuesAtTrigger(reset.valuesAtTrigger() ? Boolean.TRUE : null)
        .withPersistent(reset.persistent() ? null : Boolean.FALSE)
        .withSet(texts(jump.states()));
  }
}
