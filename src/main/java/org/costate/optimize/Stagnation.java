package org.costate.optimize;

/** Notices when a run of steps has gained next to nothing. */
final class Stagnation {
  private final int window;
  private double valueBefore;
  private int steps;

  Stagnation(int window) {
    this.window = window;
  }

  /**
   * The gain that is not worth having. Within the tolerance of a minimum, the share of the cost
   * left to gain is about tolerance at a kink and tolerance² where it is smooth. This takes their
   * geometric mean.
   */
  static double negligible(double tolerance, double magnitude) {
    return tolerance * Math.sqrt(tolerance) * magnitude;
  }

  void reset(double value) {
    valueBefore = value;
    steps = 0;
  }

  /** Counts a step. At the end of each window, says whether the window gained next to nothing. */
  boolean isReached(double value, double tolerance, double magnitude) {
    if (++steps <= window) {
      return false;
    }
    double gain = valueBefore - value;
    reset(value);
    return gain <= negligible(tolerance, magnitude);
  }
}
