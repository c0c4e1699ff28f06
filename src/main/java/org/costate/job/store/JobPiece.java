package org.costate.job.store;

import org.jspecify.annotations.Nullable;

/**
 * An unfinished start, profile or conclusion.
 *
 * @param attempts how often a worker has taken it without giving it back in good order
 * @param step the last of its steps that was stored, or −1
 * @param replay whether to run it again from its beginning, which gives the same bits, and not from
 *     its last point
 */
public record JobPiece(
    int number, int attempts, long step, boolean replay, @Nullable StoredPoint lastPoint) {

  static JobPiece fresh(int number) {
    return new JobPiece(number, 1, -1, false, null);
  }

  JobPiece withAttempts(int count) {
    return new JobPiece(number, count, step, replay, lastPoint);
  }

  public JobPiece replayed() {
    return new JobPiece(number, attempts, step, true, lastPoint);
  }

  JobPiece reached(StoredPoint point) {
    return point.step() < step ? this : new JobPiece(number, attempts, point.step(), false, point);
  }

  /** The point to go on from, or null to begin at the beginning. */
  public @Nullable StoredPoint resumeFrom() {
    return replay || step <= 0 ? null : lastPoint;
  }
}
