package org.costate.request;

import static org.costate.request.Fault.child;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoublePredicate;
import org.costate.model.Interpolation;
import org.costate.model.Piecewise;
import org.jspecify.annotations.Nullable;

/** Checks columns of numbers, and makes recorded inputs of them. */
final class Columns {
  /** A column that is wrong throughout should not crowd out the other faults. */
  private static final int ROWS_REPORTED = 20;

  /** Far below the largest number, so that sums and differences of times cannot overflow. */
  private static final double FARTHEST_TIME = 1e100;

  private static final String NEEDS_TIME = "needs a time, between -1e100 and 1e100";

  /**
   * How many times a number counts against the limits if the request generates it. Calls are
   * admitted by the size of their body, so what a few bytes can make must stay small.
   */
  static final int GENERATED = 20;

  private static final int PLAIN_COPIES = 4;

  private Columns() {}

  /** How many times a row counts when it is used this often: later uses count as generated. */
  static long weightOfCopies(long copies) {
    return copies + (GENERATED - 1) * Math.max(0, copies - PLAIN_COPIES);
  }

  static void checkTimes(double[] times, String at, Faults faults) {
    checkRows(
        times, time -> time == Double.POSITIVE_INFINITY || isTime(time), NEEDS_TIME, at, faults);
  }

  static boolean isTime(double time) {
    return Math.abs(time) <= FARTHEST_TIME;
  }

  /** A column of numbers and gaps, with one for each time. */
  static void checkValues(double[] column, int rows, String at, Faults faults) {
    faults.spend("cells", column.length, at, "numbers in columns");
    if (column.length != rows) {
      faults.add(
          at,
          "the column has "
              + column.length
              + " values, but there are "
              + rows
              + " times. Write null for a gap.");
    }
    checkRows(column, value -> !Double.isInfinite(value), "needs a number or null", at, faults);
  }

  static void checkRows(
      double[] column, DoublePredicate right, String otherwise, String at, Faults faults) {
    int reported = 0;
    for (int row = 0; row < column.length && reported < ROWS_REPORTED; row++) {
      if (!right.test(column[row])) {
        faults.add(child(at, row), "row " + (row + 1) + " " + otherwise + ".");
        reported++;
      }
    }
  }

  static Map<String, Piecewise> inputs(Map<String, InputSpec> specs, String at, Faults faults) {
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

  private static @Nullable Piecewise input(InputSpec spec, String at, Faults faults) {
    double[] times = spec.times();
    double[] values = spec.values();
    if (times == null || values == null || Arrays.stream(values).allMatch(Double::isNaN)) {
      faults.add(at, "an input needs \"times\" and at least one of its \"values\".");
      return null;
    }
    int before = faults.count();
    faults.spend("rows", times.length, at + "/times", "rows");
    checkRows(times, Columns::isTime, NEEDS_TIME, at + "/times", faults);
    checkValues(values, times.length, at + "/values", faults);
    // Two values at one time may mean a step or a replicate, and a guess could be silently wrong.
    double[] sorted = times.clone();
    Arrays.sort(sorted);
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] == sorted[i - 1]) {
        faults.add(
            at + "/times",
            "the time "
                + Faults.number(sorted[i])
                + " stands twice. For steps, use \"interpolation\": \"previous\".");
        break;
      }
    }
    if (faults.count() > before) {
      return null;
    }
    Piecewise input =
        Piecewise.of(times, values, Ranges.choice(spec.interpolation(), Interpolation.LINEAR));
    if (!Arrays.stream(input.coefficients()).allMatch(c -> Math.abs(c) < Double.MAX_VALUE / 8)) {
      faults.add(at, "the input is too steep to interpolate: two of its times are too close.");
      return null;
    }
    return input;
  }
}
