package org.costate.job.store;

import org.jspecify.annotations.Nullable;

/**
 * One unfinished unit of a job's work: a start, a profile, or the conclusion that assembles the
 * result.
 *
 * @param attempts how many workers have taken it and not given it back; all but the current one
 *     died
 * @param step the last of its steps that was stored, or −1
 * @param replay whether to run it again from its beginning instead of its last point, so that the
 *     seed still determines its result exactly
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
