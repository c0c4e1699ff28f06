package org.costate.request.notation;

import static org.costate.request.Fault.child;
import static org.costate.request.check.FaultCollector.number;
import static org.costate.request.check.FaultCollector.quote;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.costate.request.ExperimentSpec;
import org.costate.request.ModelSpec;
import org.costate.request.Request;
import org.costate.request.Value;
import org.costate.request.check.FaultCollector;

/** Moves each N(0) among the equations to {@code initial}, and its time to {@code t0}. */
public final class InitialConditions {
  private InitialConditions() {}

  /**
   * The request with those keys moved. Later faults in them still point to where they were written.
   */
  public static Request moved(Request request, FaultCollector faults) {
    ModelSpec model = request.model();
    if (model == null) {
      return request;
    }
    Map<String, String> equations = new LinkedHashMap<>();
    Map<String, Value> initial = new LinkedHashMap<>(request.initial());
    Value t0 = request.t0();
    Set<Value> ownStarts =
        request.experiments().stream()
            .map(ExperimentSpec::t0)
            .filter(Objects::nonNull)
            .collect(Collectors.toSet());
    for (Map.Entry<String, String> entry : model.equations().entrySet()) {
      if (!(LeftSides.read(entry.getKey()) instanceof LeftSide.InitialValue value)) {
        equations.put(entry.getKey(), entry.getValue());
        continue;
      }
      String at = child("/model/equations", entry.getKey());
      if (initial.putIfAbsent(value.state(), Value.of(entry.getValue())) == null) {
        faults.redirect(child("/initial", value.state()), at);
      } else {
        faults.add(at, quote(value.state()) + " has an initial value already. Give only one.");
      }
      Double time = value.time();
      if (time != null) {
        Value start = Value.of(time + 0.0);
        if (t0 == null) {
          t0 = start;
          faults.redirect("/t0", at);
        }
        if (!t0.equals(start) || !ownStarts.stream().allMatch(start::equals)) {
          faults.add(
              at,
              "this is a value at the time %s, but the solution starts at another. Make them agree, or write %s(t0)."
                  .formatted(number(time), value.state()));
        }
      }
    }
    return equations.size() == model.equations().size()
        ? request
        : request.withModel(model.withEquations(equations)).withInitial(initial).withT0(t0);
  }
}
