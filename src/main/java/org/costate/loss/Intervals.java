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
  /**
   * The interval that holds a time after its start and up to its end, or −1. They must be in order.
   */
  public int holding(double time) {
    int found = Arrays.binarySearch(to, time + 0.0);
    int next = found >= 0 ? found : -found - 1;
    return next < to.length && from[next] < time ? next : -1;
  }

  /** The intervals at these indices. */
  public Intervals pick(int[] indices) {
    return new Intervals(
        kind,
        Arrays.stream(indices).mapToDouble(i -> from[i]).toArray(),
        Arrays.stream(indices).mapToDouble(i -> to[i]).toArray());
  }
}
