package org.costate.fit;

import org.jspecify.annotations.Nullable;

/**
 * Where a start begins.
 *
 * @param point the last stored point, on the linear scale; null for a start that has not run
 * @param step the step of that point; the next one reported is one higher
 * @param seconds the time that the whole fit has used already, which counts against its limit
 */
public record Checkpoint(double @Nullable [] point, int step, double seconds) {

  /** The beginning of a start, in a fit that has run for so long. */
  public static Checkpoint fresh(double seconds) {
    return new Checkpoint(null, 0, seconds);
  }
}
