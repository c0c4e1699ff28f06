package org.costate.optimize;

/** What came of trying to take a step. With any verdict but {@link #MOVED} the point stays. */
public enum Verdict {
  MOVED(false),
  /** The gradient is zero within the tolerance and the bounds. */
  SMALL_GRADIENT(true),
  /** The minimum is nearer than the tolerance. */
  SMALL_STEP(true),
  /** The point is stationary as far as the accuracy of the cost can show. */
  NOISE_FLOOR(true),
  /** The cost has a kink here, and rises on every side of it. */
  CORNER(true),
  /** The cost does not change with any variable near here. */
  FLAT(false),
  /** The cost falls toward points at which it cannot be evaluated. */
  BLOCKED(false),
  /** The point is not stationary, yet no step lowers the cost. */
  STUCK(false);

  private final boolean converged;

  Verdict(boolean converged) {
    this.converged = converged;
  }

  /** Whether the point is a minimum. */
  public boolean converged() {
    return converged;
  }
}
