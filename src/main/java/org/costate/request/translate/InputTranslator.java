package org.costate.request.translate;

import static org.costate.request.Fault.child;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.costate.model.Interpolation;
import org.costate.model.Piecewise;
import org.costate.request.InputSpec;
import org.costate.request.check.FaultCollector;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/** Checks recorded inputs and turns them into functions of the model time. */
final class InputTranslator {
  /** Leaves room to add up the terms of a cubic without overflow. */
  private static final double LARGEST_COEFFICIENT = Double.MAX_VALUE / 8;

  private InputTranslator() {}

  static Map<String, Piecewise> translate(
      Map<String, InputSpec> specs, String at, FaultCollector faults) {
    Map<String, Piecewise> inputs = new LinkedHashMap<>();
    specs.forEach(
        (name, spec) -> {
          Piecewise input = input(spec, child(at, name), faults);
          inputs.put(name, input == null ? constant(0) : input);
        });
    return inputs;
  }

  static Piecewise constant(double value) {
    return Piecewise.of(new double[] {0}, new double[] {value}, Interpolation.PREVIOUS);
  }

  private static @Nullable Piecewise input(InputSpec spec, String at, FaultCollector faults) {
    double[] times = spec.times();
    double[] values = spec.values();
    if (times == null || values == null || Arrays.stream(values).allMatch(Double::isNaN)) {
      faults.add(at, "an input needs \"times\" and at least one of its \"values\".");
      return null;
    }
    int before = faults.count();
    faults.spend("rows", times.length, at + "/times", "rows");
    ColumnChecks.checkFiniteTimes(times, at + "/times", faults);
    ColumnChecks.checkValues(values, times.length, at + "/values", faults);
    // Two values at one time may mean a step or a replicate, and a guess could be silently wrong.
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        faults.add(
            at + "/times",
            "the time "
                + FaultCollector.number(sorted[i])
                + " stands twice. For steps, use \"interpolation\": \"previous\".");
        break;
      }
    }
    if (faults.count() > before) {
      return null;
    }
    Piecewise input =
        Piecewise.of(times, values, SchemaCheck.choice(spec.interpolation(), Interpolation.LINEAR));
    if (!Arrays.stream(input.coefficients()).allMatch(c -> Math.abs(c) < LARGEST_COEFFICIENT)) {
      faults.add(at, "the input is too steep to interpolate: two of its times are too close.");
      return null;
    }
    return input;
  }
}
