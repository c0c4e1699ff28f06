package org.costate.imports.petab;

import static org.costate.formula.Formula.number;
import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.imports.petab.Protocol.Change;
import org.costate.imports.sbml.SbmlModel;
import org.costate.imports.sbml.SbmlSystem;
import org.costate.request.EventSpec;
import org.costate.request.ExperimentSpec;
import org.costate.request.Limits;
import org.costate.request.RequestTooLarge;
import org.costate.request.SteadyStateSpec;
import org.costate.request.Value;

/**
 * Turns protocols into the experiments of a request. PEtab applies the changes of a protocol's
 * first period before the model's initial assignments, so they become overrides of parameters.
 * Those of each later period set states.
 */
final class ProtocolTranslator {
  private final SbmlModel model;
  private final IdResolver scope;
  private final int version;
  private final SbmlSystem system;

  ProtocolTranslator(
      SbmlModel model, IdResolver scope, List<Protocol> protocols, int version, Limits limits) {
    this.model = model;
    this.scope = scope;
    this.version = version;
    if (protocols.size() > limits.experiments()) {
      throw new RequestTooLarge(
          limits.breach("experiments", "The problem has " + protocols.size() + " experiments"));
    }
    Set<String> changed = new HashSet<>();
    protocols.forEach(protocol -> changed.addAll(changedDuring(protocol)));
    if (version == 1 && protocols.stream().anyMatch(Protocol::settlesFirst)) {
      // Even a species that no reaction changes keeps the value at which it settled.
      Set<String> targets = new HashSet<>();
      protocols.forEach(p -> p.periods().values().forEach(period -> targets.addAll(names(period))));
      model.variables().stream()
          .filter(id -> model.isSpecies(id) && !model.hasRule(id))
          .filter(
              id ->
                  targets.contains(id)
                      || !(model.start(id).orElse(null) instanceof Formula.Literal))
          .forEach(changed::add);
    }
    system = new SbmlSystem(model, changed, limits);
    Set<String> alwaysSet = firstTargets(protocols.get(0));
    protocols.forEach(protocol -> alwaysSet.retainAll(firstTargets(protocol)));
    alwaysSet.forEach(system::supply);
  }

  SbmlSystem system() {
    return system;
  }

  /** The names to which a protocol gives a value before its first measurement can be taken. */
  Set<String> targetsAtStart(Protocol protocol) {
    Set<String> targets = names(protocol.periods().getOrDefault(protocol.startTime(), List.of()));
    if (version > 1) {
      targets.addAll(names(protocol.periods().firstEntry().getValue()));
    }
    return targets;
  }

  ExperimentSpec translate(Protocol protocol) {
    Map<String, Formula> first = firstPeriod(protocol.periods().firstEntry().getValue());
    Map<String, Formula> parameters = new LinkedHashMap<>(first);
    Map<String, Formula> initial = new LinkedHashMap<>();
    List<EventSpec> events = new ArrayList<>();
    double start = protocol.startTime();
    for (var period : protocol.periods().tailMap(protocol.periods().firstKey(), false).entrySet()) {
      Map<String, Formula> values = values(period.getValue());
      if (version == 1) {
        // The simulation condition replaces the parameters of the pre-equilibration.
        parameters.keySet().removeIf(name -> !model.isCompartment(name));
        values.replaceAll((name, value) -> system.atStart(value));
        values.forEach((name, value) -> parameters.put(system.startParameter(name), value));
        values.keySet().removeIf(name -> !system.varies(name));
      }
      Map<String, Formula> states = system.setKeepingConcentrations(values);
      if (period.getKey() == start && states.values().stream().allMatch(this::isConstant)) {
        initial.putAll(states);
      } else if (!states.isEmpty()) {
        String at = system.text(number(period.getKey()));
        events.add(EventSpec.EMPTY.withAt(List.of(at)).withSet(system.texts(states)));
      }
    }
    if (start != 0 && !protocol.settlesFirst()) {
      system.startTime().ifPresent(name -> parameters.put(name, number(start)));
    }
    return ExperimentSpec.EMPTY
        .withName(protocol.name())
        .withParameters(system.values(parameters))
        .withInitial(system.values(initial))
        .withT0(start == 0 ? null : Value.of(start))
        .withEvents(events)
        .withSteadyState(
            protocol.settlesFirst() ? new SteadyStateSpec(system.values(first), Map.of()) : null);
  }

  /** The ids that must be states because a period after the first sets them. */
  private Set<String> changedDuring(Protocol protocol) {
    Set<String> changed = new HashSet<>();
    for (var period : protocol.periods().entrySet()) {
      if (version > 1 && period.getKey() > protocol.periods().firstKey()) {
        changed.addAll(names(period.getValue()));
      }
    }
    return changed;
  }

  private Set<String> firstTargets(Protocol protocol) {
    Set<String> targets = names(protocol.periods().firstEntry().getValue());
    if (version == 1) {
      Set<String> later = targetsAtStart(protocol);
      targets.removeIf(name -> !system.varies(name) && !later.contains(name));
    }
    return targets;
  }

  /** Overrides of the parameters that hold each target's first value. */
  private Map<String, Formula> firstPeriod(List<Change> changes) {
    Map<String, Formula> values = values(changes);
    Map<String, Formula> overrides = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          // As in "A + 5", a target's own name means the value that the model gives it.
          Map<String, Formula> own = new HashMap<>();
          model.start(name).ifPresent(start -> own.put(name, start));
          overrides.put(system.startParameter(name), system.atStart(value.substitute(own)));
        });
    return overrides;
  }

  private Map<String, Formula> values(List<Change> changes) {
    Map<String, Formula> values = new LinkedHashMap<>();
    for (Change change : changes) {
      TsvRow row = change.row();
      String column = change.valueColumn();
      Formula value = PetabMath.parse(row, column, id -> scope.meaning(id, row, column));
      if (values.put(name(change), value) != null) {
        throw change.setTwice();
      }
    }
    return values;
  }

  private Set<String> names(List<Change> changes) {
    Set<String> names = new HashSet<>();
    changes.forEach(change -> names.add(name(change)));
    return names;
  }

  private String name(Change change) {
    String name = scope.inModel(change.target()).orElse(change.target());
    if (model.hasRule(name)) {
      throw change.fault(
          "a condition cannot set " + quote(name) + ", which an assignment rule fixes.");
    }
    return name;
  }

  private boolean isConstant(Formula formula) {
    return formula.names().stream().noneMatch(name -> system.varies(name.name()));
  }
}
