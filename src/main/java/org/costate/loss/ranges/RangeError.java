package org.costate.loss.ranges;

/**
 * The error of a reading that is known only to lie within a range: minus the logarithm of that
 * range's probability. The level is the noise's {@code sd}, or a count's dispersion.
 */
public final class RangeError {
  public double value;
  public double byCurve;
  public double byLevel;

  // The information that the reading holds, as a symmetric matrix that is never negative.
  public double inCurve;
  public double inBoth;
  public double inLevel;

  /** Makes this an error that nothing changes: 0 for a certain range, +∞ for an impossible one. */
  void setFlat(double error) {
    value = error;
    byCurve = 0;
    byLevel = 0;
    inCurve = 0;
    inBoth = 0;
    inLevel = 0;
  }
}
