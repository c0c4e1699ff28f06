package org.costate.fit;

/** The scale on which an unknown is searched. Results are always on the linear scale. */
public enum Scale {
  LINEAR,
  LOG,
  LOG10;

  /** A value on this scale. */
  public double fromLinear(double value) {
    return switch (this) {
      case LINEAR -> value;
      case LOG -> value > 0 ? Math.log(value) : Double.NEGATIVE_INFINITY;
      case LOG10 -> value > 0 ? Math.log10(value) : Double.NEGATIVE_INFINITY;
    };
  }

  /** The inverse of {@link #fromLinear}. */
  public double toLinear(double scaled) {
    return switch (this) {
      case LINEAR -> scaled;
      case LOG -> Math.exp(scaled);
      case LOG10 -> Math.pow(10, scaled);
    };
  }

  /** The derivative of {@link #toLinear}, given its value. */
  public double slopeAt(double value) {
    return switch (this) {
      case LINEAR -> 1;
      case LOG -> value;
      case LOG10 -> value * Math.log(10);
    };
  }
}
