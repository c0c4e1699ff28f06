package org.costate.imports.table.column;

import java.util.Arrays;
import org.costate.request.CensoredValue;
import org.jspecify.annotations.Nullable;

/**
 * One column of readings of one name.
 *
 * @param values NaN for a gap, and the limit where the reading is censored
 */
public record MeasuredSeries(
    double[] values, double @Nullable [] sd, @Nullable CensoredValue @Nullable [] censored) {
  /** The readings at these positions, with a gap for each −1. */
  public MeasuredSeries pick(int[] positions) {
    @Nullable CensoredValue @Nullable [] picked =
        censored == null ? null : new CensoredValue[positions.length];
    for (int i = 0; censored != null && picked != null && i < positions.length; i++) {
      picked[i] = positions[i] < 0 ? null : censored[positions[i]];
    }
    return new MeasuredSeries(
        pick(values, positions), sd == null ? null : pick(sd, positions), picked);
  }

  public boolean isEmpty() {
    return Arrays.stream(values).allMatch(Double::isNaN);
  }

  private static double[] pick(double[] column, int[] positions) {
    return Arrays.stream(positions).mapToDouble(i -> i < 0 ? Double.NaN : column[i]).toArray();
  }
}
