package org.costate.loss;

import org.jspecify.annotations.Nullable;

/**
 * The rows of one measured name that have a value and a positive weight, in the user's order.
 *
 * @param rows each one's index in the recording
 * @param times measurement times; +∞ is the steady state
 * @param values for a censored row, its limit
 * @param ranges the range of each censored row, and null for the others; empty if none is censored
 * @param intervals what each row covers, unless the name is measured at moments
 */
public record Series(
    String name,
    int[] rows,
    double[] times,
    double[] values,
    double[] weights,
    @Nullable ReadingRange[] ranges,
    @Nullable Intervals intervals) {

  /** Exact readings at moments. */
  public Series(String name, int[] rows, double[] times, double[] values, double[] weights) {
    this(name, rows, times, values, weights, new ReadingRange[0], null);
  }

  public boolean hasCensored() {
    return ranges.length > 0;
  }

  /** Null unless the reading at that index is censored. */
  public @Nullable ReadingRange range(int index) {
    return hasCensored() ? ranges[index] : null;
  }
}
