package org.costate.optimize;

/**
 * The bounds of the variables and their sizes. Steps and tolerances are relative to a variable's
 * size, which is its magnitude, held between {@code smallest} and {@code largest}.
 */
public record Space(double[] lower, double[] upper, double[] smallest, double[] largest) {

  /** The share of the way to a distant bound that one step may go. */
  private static final double APPROACH = 0.9;

  /** A bound is distant when it is more than this many sizes away. */
  private static final double NEAR = 0.05;

  public int dimension() {
    return lower.length;
  }

  /** The size of variable i when its value is x. */
  public double size(int i, double x) {
    double magnitude = Math.abs(x);
    if (magnitude < smallest[i]) {
      return smallest[i];
    }
    return magnitude > largest[i] ? largest[i] : magnitude;
  }

  /** The nearest value within the bounds of variable i. */
  public double clip(int i, double x) {
    if (x < lower[i]) {
      return lower[i];
    }
    return x > upper[i] ? upper[i] : x;
  }

  /**
   * Where a step from x ends. It reaches a bound, or changes a sign, only from nearby. A long step
   * that takes a rate or an amplitude to 0 can leave other variables without effect, and so without
   * a slope to recover by.
   */
  double advance(int i, double x, double step) {
    double end = approachBound(i, x, step);
    boolean hasFixedSize = smallest[i] == largest[i];
    boolean keepsSign = !hasFixedSize && Math.abs(x) > NEAR * smallest[i];
    return keepsSign && end / x < 1 - APPROACH ? x - APPROACH * x : end;
  }

  private double approachBound(int i, double x, double step) {
    double bound = step < 0 ? lower[i] : upper[i];
    double room = Math.abs(bound - x);
    double length = Math.abs(step);
    if (length <= APPROACH * room) {
      return x + step;
    }
    if (room > NEAR * size(i, x)) {
      return x + APPROACH * (bound - x);
    }
    return length < room ? clip(i, x + step) : bound;
  }

  /** Whether variable i is on a bound that its slope pushes it against. */
  public boolean holds(int i, double x, double slope) {
    return (x <= lower[i] && slope >= 0) || (x >= upper[i] && slope <= 0);
  }
}
