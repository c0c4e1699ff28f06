package org.costate.loss;

import java.util.Arrays;

/**
 * The stretches of measurement time that some values cover.
 *
 * @param kind any but {@link MeasurementKind#VALUE}
 * @param from where each starts; −∞ stands for t0
 * @param to where each ends
 */
public record Intervals(MeasurementKind kind, double[] from, double[] to) {
  /** The intervals at these indices. */
  public Intervals pick(int[] indices) {
    return new Intervals(
        kind,
        Arrays.stream(indices).mapToDouble(i -> from[i]).toArray(),
        Arrays.stream(indices).mapToDouble(i -> to[i]).toArray());
  }
}
