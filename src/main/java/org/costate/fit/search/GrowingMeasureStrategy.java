package org.costate.fit.search;

import org.costate.fit.cost.Iterate;

/** Fits ever more of the rows from the guess, so that an oscillation cannot slip by a cycle. */
final class GrowingMeasureStrategy implements EscapeStrategy {
  /** With fewer rows the first stage would pass through them all, and learn nothing. */
  static final double ROWS_PER_UNKNOWN = 2;

  @Override
  public Iterate propose(Attempt attempt) {
    Iterate point = attempt.start().iterateAt(attempt.origin());
    attempt.schedules().grow(point, ROWS_PER_UNKNOWN, attempt.stepLimit());
    return point;
  }
}
