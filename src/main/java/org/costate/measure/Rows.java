package org.costate.measure;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What a measure needs to know of an experiment's rows.
 *
 * @param times in any order; +∞ is the steady state
 * @param weights 0 for a row that has no value
 * @param hasFunctions whether some data are formulas, and so exist beyond the rows
 */
public record Rows(double[] times, double[] weights, boolean hasFunctions) {

  /** The finite times of the rows that count, sorted. */
  public double[] usedTimes() {
    return IntStream.range(0, times.length)
        .filter(row -> weights[row] > 0 && Double.isFinite(times[row]))
        .mapToDouble(row -> times[row])
        .sorted()
        .toArray();
  }

  double totalWeight() {
    return Arrays.stream(weights).sum();
  }

  /** A steady state has no time to spread over, so it is an atom under every measure. */
  MeasureBuilder steadyAtoms() {
    MeasureBuilder builder = new MeasureBuilder();
    for (int row = 0; row < times.length; row++) {
      if (Double.isInfinite(times[row])) {
        builder.atom(times[row], weights[row], row);
      }
    }
    return builder;
  }
}
