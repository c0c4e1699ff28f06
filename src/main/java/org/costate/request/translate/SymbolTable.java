package org.costate.request.translate;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.quote;

import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.request.Catalogue;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.SteadyStateSpec;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.costate.request.notation.LeftSides;
import org.jspecify.annotations.Nullable;

/** What each name of a request means, and which of them its formulas use. */
final class SymbolTable {
  enum Kind {
    TIME("the time"),
    STATE("a state"),
    DEFINITION("a definition"),
    OBSERVABLE("an observable"),
    INPUT("an input"),
    PARAMETER("a parameter");

    final String phrase;

    Kind(String phrase) {
      this.phrase = phrase;
    }
  }

  private final FaultCollector faults;
  private final String time;
  private final Map<String, Kind> kinds = new LinkedHashMap<>();
  private final Set<String> states;
  private final Set<String> measurable = new LinkedHashSet<>();
  private final Set<String> used = new HashSet<>();

  /** Names without a top-level value, and where each is first given. */
  private final Map<String, String> local = new LinkedHashMap<>();

  private Set<String> localUses = new LinkedHashSet<>();
  private boolean allFormulasRead = true;

  SymbolTable(ModelSpec model, Request request, List<ExperimentRun> runs, FaultCollector faults) {
    this.faults = faults;
    this.time = Objects.requireNonNullElse(model.timeName(), "t");
    Map<String, String> keys = LeftSides.states(model);
    this.states = keys.keySet();
    faults.requireWithin("states", states.size(), "/model/equations", "states");
    declare(time, Kind.TIME, "/model/timeName");
    // The keys have their own grammar, and their faults are reported with the equations.
    keys.forEach((state, key) -> enter(state, Kind.STATE, child("/model/equations", key)));
    declareAll(model.definitions().keySet(), Kind.DEFINITION, "/model/definitions");
    declareAll(model.observables().keySet(), Kind.OBSERVABLE, "/model/observables");
    kinds.keySet().stream().skip(1).forEach(measurable::add);
    declareAll(model.inputs().keySet(), Kind.INPUT, "/model/inputs");
    declareAll(request.parameters().keySet(), Kind.PARAMETER, "/parameters");
    for (ExperimentRun run : runs) {
      override(run.spec().parameters().keySet(), Kind.PARAMETER, run.at() + "/parameters");
      override(run.spec().inputs().keySet(), Kind.INPUT, run.at() + "/inputs");
      SteadyStateSpec steady = run.steadyState();
      if (steady != null) {
        String at = run.steadyStateAt() + "/parameters";
        faults.spend("modelSize", steady.parameters().size(), at, SetupTranslator.SIZE);
        override(steady.parameters().keySet(), Kind.PARAMETER, at);
      }
    }
  }

  String time() {
    return time;
  }

  @Nullable Kind kind(String name) {
    return kinds.get(name);
  }

  Set<String> all() {
    return kinds.keySet();
  }

  Set<String> states() {
    return states;
  }

  /** States, definitions and observables. */
  Set<String> measurable() {
    return measurable;
  }

  boolean isLocal(String name) {
    return local.containsKey(name);
  }

  void use(String name) {
    used.add(name);
    if (isLocal(name)) {
      localUses.add(name);
    }
  }

  /** The names without a top-level value that formulas have used since the last call. */
  Set<String> takeLocalUses() {
    Set<String> uses = localUses;
    localUses = new LinkedHashSet<>();
    return uses;
  }

  /** Reports the name unless it is a state. */
  boolean requireState(String name, String at) {
    return require(name, states, "a state", at);
  }

  /** Reports the name unless it can be measured. */
  boolean requireMeasurable(String name, String at) {
    return require(name, measurable, "a state, an observable or a definition", at);
  }

  /**
   * Reports the overrides that no formula uses, since a misspelt one would silently leave the
   * default in force. A top-level parameter is an override only where the model comes from the
   * catalogue.
   */
  void reportUnused(Request asGiven, List<Unknown> unknowns) {
    Map<String, String> overrides = new LinkedHashMap<>(local);
    ModelSpec model = asGiven.model();
    if (model != null && model.id() != null) {
      Map<String, Value> defaults = Catalogue.find(model.id()).orElseThrow().parameters();
      asGiven.parameters().keySet().stream()
          .filter(name -> !defaults.containsKey(name))
          .forEach(name -> overrides.put(name, child("/parameters", name)));
    }
    if (!allFormulasRead) {
      return;
    }
    overrides.forEach(
        (name, at) -> {
          if (!used.contains(name)) {
            faults.add(at, "no formula uses " + quote(name) + "." + faults.suggestion(name, used));
          }
        });
    unknowns.stream()
        .filter(unknown -> unknown.place() == Unknown.Place.PARAMETERS)
        .map(Unknown::name)
        .filter(name -> !used.contains(name))
        .forEach(
            name ->
                faults.warn(
                    "No formula uses the unknown "
                        + quote(name)
                        + ", so the data cannot determine it."));
  }

  /**
   * Notes that a formula could not be read. It might use any name, so none is then reported as
   * unused.
   */
  void missFormula() {
    allFormulasRead = false;
  }

  private boolean require(String name, Set<String> allowed, String wanted, String at) {
    if (allowed.contains(name)) {
      return true;
    }
    Kind kind = kinds.get(name);
    String found = kind == null ? " is not " : " is " + kind.phrase + ", not ";
    faults.add(at, quote(name) + found + wanted + "." + remedy(name, allowed));
    return false;
  }

  /** A space and what to write for a name that is not among the allowed ones, or nothing. */
  String remedy(String name, Collection<String> allowed) {
    String stem = name.replace("'", "");
    return !stem.equals(name) && states.contains(stem)
        ? " A derivative is a state only under an equation of higher order, such as %s'. For the rate itself, give its formula a name."
            .formatted(name)
        : faults.suggestion(name, allowed);
  }

  private void override(Collection<String> names, Kind kind, String at) {
    for (String name : names) {
      if (kinds.get(name) != kind && declare(name, kind, child(at, name))) {
        local.put(name, child(at, name));
      }
    }
  }

  private void declareAll(Collection<String> names, Kind kind, String at) {
    names.forEach(name -> declare(name, kind, child(at, name)));
  }

  private boolean declare(String name, Kind kind, String at) {
    if (!Formula.isName(name)) {
      faults.add(
          at,
          quote(name)
              + " cannot be a name. Use letters, digits and _, and start with a letter or _.");
    }
    return enter(name, kind, at) && Formula.isName(name);
  }

  private boolean enter(String name, Kind kind, String at) {
    if (name.length() > SchemaCheck.LONGEST_NAME) {
      faults.add(at, "a name may have at most " + SchemaCheck.LONGEST_NAME + " characters.");
    }
    Kind earlier = kinds.putIfAbsent(name, kind);
    if (earlier != null) {
      String remedy =
          earlier == Kind.TIME
              ? " Choose another name, or rename the time with model.timeName."
              : "";
      faults.add(at, quote(name) + " is already " + earlier.phrase + "." + remedy);
    }
    return earlier == null;
  }
}
