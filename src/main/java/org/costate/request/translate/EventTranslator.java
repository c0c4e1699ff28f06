package org.costate.request.translate;

import static org.costate.request.Fault.child;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.formula.Formula;
import org.costate.model.Event;
import org.costate.model.Quantity;
import org.costate.request.EventSpec;
import org.costate.request.check.FaultCollector;

/** Checks and translates events. */
record EventTranslator(FormulaChecker formulas, FaultCollector faults) {

  List<Event> translate(List<EventSpec> specs, String at) {
    faults.requireWithin("events", specs.size(), at, "events");
    List<Event> events = new ArrayList<>();
    for (int i = 0; i < specs.size(); i++) {
      EventSpec spec = specs.get(i);
      String here = child(at, i);
      if (spec.at().isEmpty() == (spec.when() == null)) {
        faults.add(here, "an event needs either \"at\", its times, or \"when\", its condition.");
      }
      Map<String, Formula> assignments = assignments(spec, here + "/set");
      String when = spec.when();
      events.add(
          when == null ? timed(spec, assignments, here) : triggered(spec, when, assignments, here));
    }
    return events;
  }

  private Map<String, Formula> assignments(EventSpec spec, String at) {
    if (spec.set().isEmpty()) {
      faults.add(at, "an event must set at least one state.");
    }
    Map<String, Formula> assignments = new LinkedHashMap<>();
    spec.set()
        .forEach(
            (state, text) -> {
              if (formulas.names().kind(state) == SymbolTable.Kind.PARAMETER) {
                faults.add(
                    child(at, state),
                    "an event sets only states. Make "
                        + FaultCollector.quote(state)
                        + " a state whose equation is 0.");
              } else {
                formulas.names().requireState(state, child(at, state));
              }
              assignments.put(state, formulas.ofModel(text, child(at, state)));
            });
    return assignments;
  }

  private Event timed(EventSpec spec, Map<String, Formula> assignments, String at) {
    faults.refuse(
        spec,
        at,
        "applies only to an event with \"when\".",
        "fireAtStart",
        "valuesAtTrigger",
        "persistent");
    List<Quantity> times = new ArrayList<>();
    for (String time : spec.at()) {
      times.add(
          formulas.ofParameters(
              time, spec.at().size() == 1 ? at + "/at" : at + "/at/" + times.size()));
    }
    if (spec.every() == null) {
      faults.refuse(spec, at, "needs \"every\", the time between firings.", "count", "until");
      return new Event.Timed(
          times, new Quantity.Known(0), 1, Double.POSITIVE_INFINITY, assignments);
    }
    Quantity every = formulas.ofParameters(spec.every(), at + "/every");
    if (every instanceof Quantity.Known known && known.value() <= 0) {
      faults.add(at + "/every", "the time between firings must be positive.");
    }
    double until = Objects.requireNonNullElse(spec.until(), Double.POSITIVE_INFINITY);
    if (!times.isEmpty()
        && times.stream()
            .allMatch(time -> time instanceof Quantity.Known known && known.value() > until)) {
      faults.add(at + "/until", "\"until\" is before \"at\", so the event would never fire.");
    }
    return new Event.Timed(
        times,
        every,
        Objects.requireNonNullElse(spec.count(), Integer.MAX_VALUE),
        until,
        assignments);
  }

  private Event triggered(
      EventSpec spec, String when, Map<String, Formula> assignments, String at) {
    faults.refuse(spec, at, "applies only to an event with \"at\".", "every", "count", "until");
    return new Event.Triggered(
        formulas.ofModel(when, at + "/when"),
        Boolean.TRUE.equals(spec.fireAtStart()),
        Boolean.TRUE.equals(spec.valuesAtTrigger()),
        !Boolean.FALSE.equals(spec.persistent()),
        assignments);
  }
}
