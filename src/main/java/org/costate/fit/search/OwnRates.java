package org.costate.fit.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.fit.Problem;
import org.costate.fit.curves.SampleTimes;
import org.costate.formula.Formula;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/** The rate at which each state of one experiment decays by itself, −∂fᵢ/∂xᵢ, at a fixed state. */
final class OwnRates {
  private static final double NUDGE = 1e-4;

  private final Setup setup;
  private final List<String> states;
  private final Map<String, Double> fixed = new HashMap<>();

  /** Takes the state from the middle of the samples. */
  OwnRates(StartContext start, int experiment, double[] point) {
    Problem.Series series = start.problem().experiments().get(experiment);
    setup = series.setup();
    states = List.copyOf(setup.equations().rates().keySet());
    List<String> names = new ArrayList<>(states);
    names.addAll(setup.inputs().keySet());
    names.add(setup.equations().timeName());
    double[] times = SampleTimes.of(series.target());
    double time = times.length > 0 ? times[times.length / 2] : series.target().end();
    double[][] values =
        start
            .cost()
            .objective()
            .predict(
                experiment,
                point,
                new double[] {Double.isNaN(time) ? Double.POSITIVE_INFINITY : time},
                names.stream().map(Formula::variable).toList(),
                false)
            .values();
    for (int k = 0; k < values.length; k++) {
      fixed.put(names.get(k), values[k][0]);
    }
    fixed.put("pi", Math.PI);
  }

  /** The logarithm of each state's rate; NaN where it does not decay. */
  double[] logarithms(double[] point) {
    return states.stream().mapToDouble(state -> logarithm(state, point)).toArray();
  }

  private double logarithm(String state, double[] point) {
    // A state that has died out is raised, or an inflow would round the difference away.
    double value = Math.max(Math.abs(fixed.getOrDefault(state, 0.0)), NUDGE * largestState());
    double step = NUDGE * value;
    return Math.log((rate(state, value, point) - rate(state, value + step, point)) / step);
  }

  private double largestState() {
    return states.stream()
        .mapToDouble(state -> Math.abs(fixed.getOrDefault(state, 0.0)))
        .max()
        .orElse(0);
  }

  private double rate(String state, double value, double[] point) {
    Map<String, Double> known = new HashMap<>(fixed);
    known.put(state, value);
    return Objects.requireNonNull(setup.equations().rates().get(state))
        .evaluate(name -> value(name, point, known));
  }

  private double value(String name, double[] point, Map<String, Double> known) {
    Double found = known.get(name);
    if (found != null) {
      return found;
    }
    Quantity quantity = setup.parameters().get(name);
    Formula formula =
        quantity instanceof Quantity.Derived derived
            ? derived.formula()
            : setup.equations().definitions().get(name);
    double value = Double.NaN;
    if (quantity instanceof Quantity.Known given) {
      value = given.value();
    } else if (quantity instanceof Quantity.Unknown unknown) {
      value = point[unknown.index()];
    } else if (formula != null) {
      value = formula.evaluate(used -> value(used, point, known));
    }
    known.put(name, value);
    return value;
  }
}
