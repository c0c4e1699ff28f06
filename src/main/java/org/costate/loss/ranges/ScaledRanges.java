package org.costate.loss.ranges;

/**
 * Ranges under normal or Laplace noise, on the curve or on its logarithm. Probabilities are taken
 * relative to the density at the range's nearer end, so that no tail underflows.
 */
record ScaledRanges(boolean laplace, boolean logarithmic) implements RangeLikelihood {
  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  /** Below this the series of Mills's ratio loses under two digits. */
  private static final double SERIES_BELOW = 2;

  /** So many sd beyond a limit, a reading tells as much as an exact one, to eight digits. */
  private static final double AS_EXACT = 1e4;

  @Override
  public void evaluate(double curve, double level, double lower, double upper, RangeError out) {
    if (Double.isNaN(curve + level)) {
      out.setFlat(Double.NaN);
      return;
    }
    // A curve that has decayed can come out just below 0, and so can an sd in proportion to it.
    if (level == 0 || (logarithmic && curve <= 0)) {
      double at = logarithmic ? Math.max(curve, 0) : curve;
      out.setFlat(at >= lower && at <= upper ? 0 : Double.POSITIVE_INFINITY);
      return;
    }
    double sd = Math.abs(level);
    double centre = onScale(curve);
    double from = (onScale(lower) - centre) / sd;
    double to = (onScale(upper) - centre) / sd;
    boolean mirrored = from + to < 0;
    double near = mirrored ? -to : from;
    double far = mirrored ? -from : to;
    if (Double.isInfinite(near)) {
      out.setFlat(near < 0 ? 0 : Double.POSITIVE_INFINITY);
      return;
    }
    // Far from the curve, the difference of the two ends would lose the width.
    double width = (onScale(upper) - onScale(lower)) / sd;
    if (laplace) {
      laplace(near, far, width, out);
    } else {
      normal(near, far, width, out);
    }
    double perCurve = (mirrored ? -1 : 1) / (logarithmic ? sd * curve : sd);
    out.byCurve = times(out.byCurve, perCurve);
    out.byLevel = times(out.byLevel, 1 / level);
    out.inCurve = times(times(out.inCurve, perCurve), perCurve);
    out.inBoth = times(times(out.inBoth, perCurve), 1 / level);
    out.inLevel = times(times(out.inLevel, 1 / level), 1 / level);
  }

  private double onScale(double value) {
    return logarithmic ? Math.log(Math.max(value, 0)) : value;
  }

  /**
   * The error is convex in the two standardised ends (Olsen, Econometrica 46, 1978), and its
   * curvature in them is the information.
   */
  private static void normal(double near, double far, double width, RangeError out) {
    double atNear;
    double atFar;
    if (near > 0) {
      double fall = Math.exp(-width * (far + near) / 2);
      double mass = millsRatio(near) - times(fall, millsRatio(far));
      out.value = near * near / 2 + LOG_ROOT_TWO_PI - Math.log(mass);
      atNear = 1 / mass;
      atFar = fall / mass;
    } else {
      double outside = density(near) * millsRatio(-near) + density(far) * millsRatio(far);
      out.value = -Math.log1p(-outside);
      atNear = density(near) / (1 - outside);
      atFar = density(far) / (1 - outside);
    }
    setSlopes(near, far, atNear, atFar, out);
    double mean = atNear - atFar;
    double ofNear = near > AS_EXACT ? 1 : Math.max(0, times(atNear, mean - near));
    double ofFar = Math.max(0, times(atFar, far - mean));
    out.inCurve = ofNear + ofFar;
    out.inBoth = ofNear * near + times(ofFar, far);
    out.inLevel =
        times(ofNear, near * near) + times(ofFar, far * far) + times(atNear * atFar, width * width);
  }

  /** Beyond a limit this error has no curvature, so the information is the slope's square. */
  private static void laplace(double near, double far, double width, RangeError out) {
    if (near > 0) {
      double mass = -Math.expm1(-width);
      out.value = near + Math.log(2) - Math.log(mass);
      setSlopes(near, far, 1 / mass, Math.exp(-width) / mass, out);
    } else {
      double below = Math.exp(near) / 2;
      double above = Math.exp(-far) / 2;
      double mass = 1 - below - above;
      out.value = -Math.log1p(-below - above);
      setSlopes(near, far, below / mass, above / mass, out);
    }
    out.inCurve = out.byCurve * out.byCurve;
    out.inBoth = out.byCurve * out.byLevel;
    out.inLevel = out.byLevel * out.byLevel;
  }

  /** From the density at each end over the range's probability, for an sd of 1. */
  private static void setSlopes(
      double near, double far, double atNear, double atFar, RangeError out) {
    out.byCurve = atFar - atNear;
    out.byLevel = times(atFar, far) - atNear * near;
  }

  private static double density(double z) {
    return Math.exp(-z * z / 2 - LOG_ROOT_TWO_PI);
  }

  /**
   * The normal tail beyond z ≥ 0 over the density there (Abramowitz and Stegun, 26.2.11 and
   * 26.2.14). The library's erfc underflows past 38 sd.
   */
  private static double millsRatio(double z) {
    if (z < SERIES_BELOW) {
      double sum = 0;
      double term = z;
      for (int odd = 3; sum + term > sum; odd += 2) {
        sum += term;
        term *= z * z / odd;
      }
      return 0.5 / density(z) - sum;
    }
    double denominator = z;
    for (int depth = 12 + (int) (500 / (z * z)); depth > 0; depth--) {
      denominator = z + depth / denominator;
    }
    return 1 / denominator;
  }

  /** A product in which a first factor of 0 wins over an infinite second one. */
  private static double times(double weight, double factor) {
    return weight == 0 ? 0 : weight * factor;
  }
}
