package org.costate.job;

import org.jspecify.annotations.Nullable;

/**
 * An unfinished start, profile or conclusion.
 *
 * @param attempts how often a worker has taken it without giving it back in good order
 * @param step the last of its steps that was stored, or −1
 * @param replay whether to run it again from its beginning, which gives the same bits, and not from
 *     its last point
 */
record Piece(int number, int attempts, long step, boolean replay, @Nullable Point lastPoint) {

  static Piece fresh(int number) {
    return new Piece(number, 1, -1, false, null);
  }

  Piece withAttempts(int count) {
    return new Piece(number, count, step, replay, lastPoint);
  }

  Piece replayed() {
    return new Piece(number, attempts, step, true, lastPoint);
  }

  Piece reached(Point point) {
    return point.step() < step ? this : new Piece(number, attempts, point.step(), false, point);
  }

  /** The point to go on from, or null to begin at the beginning. */
  @Nullable Point resumeFrom() {
    return replay || step <= 0 ? null : lastPoint;
  }
}
