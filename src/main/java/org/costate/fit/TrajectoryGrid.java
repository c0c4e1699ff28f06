package org.costate.fit;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The measurement times at which a trajectory is wanted.
 *
 * @param from null is the start of the solution or of the measurements, whichever is first
 * @param to null is the last measurement
 * @param points so many evenly spaced times; null leaves the choice open, and adds the times of the
 *     measurements and both sides of each dose
 * @param times these times and no others
 */
public record TrajectoryGrid(
    @Nullable Double from,
    @Nullable Double to,
    @Nullable Integer points,
    double @Nullable [] times) {

  public static final TrajectoryGrid DEFAULT = new TrajectoryGrid(null, null, null, null);

  /**
   * Checks the grid.
   *
   * @throws IllegalArgumentException with a message for the user
   */
  public TrajectoryGrid {
    if ((from != null && !Double.isFinite(from))
        || (to != null && !Double.isFinite(to))
        || (times != null && !Arrays.stream(times).allMatch(Double::isFinite))) {
      throw new IllegalArgumentException("The times of a trajectory must be finite numbers.");
    }
    if (points != null && points < 2) {
      throw new IllegalArgumentException("\"points\" must be at least 2, but is " + points + ".");
    }
    if (times != null && (from != null || to != null || points != null)) {
      throw new IllegalArgumentException(
          "Give either \"times\", or \"from\", \"to\" and \"points\", but not both.");
    }
  }
}
