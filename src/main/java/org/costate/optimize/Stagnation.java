package org.costate.optimize;

/** Notices when a run of steps has gained next to nothing. */
final class Stagnation {
  private final int window;
  private double valueBefore;
  private int steps;

  Stagnation(int window) {
    this.window = window;
  }

  /** The gain that is not worth having. It lies between a linear and a quadratic minimum's. */
  static double negligible(double tolerance, double magnitude) {
    return tolerance * Math.sqrt(tolerance) * magnitude;
  }

  void reset(double value) {
    valueBefore = value;
    steps = 0;
  }

  /** Counts a step. */
  boolean isReached(double value, double tolerance, double magnitude) {
    if (++steps <= window) {
      return false;
    }
    double gain = valueBefore - value;
    reset(value);
    return gain <= negligible(tolerance, magnitude);
  }
}
