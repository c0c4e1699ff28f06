package org.costate.fit.residuals;

import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** Upper tail probabilities, which are NaN where the degrees of freedom are not positive. */
public final class Tails {
  private Tails() {}

  public static double normal(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }

  public static double chiSquared(double value, double freedom) {
    return value == Double.POSITIVE_INFINITY ? 0 : Gamma.regularizedGammaQ(freedom / 2, value / 2);
  }

  /** Fisher's F, of a ratio of two variances. */
  public static double ratio(double value, double above, double below) {
    return Beta.regularizedBeta(below / (below + above * Math.max(0, value)), below / 2, above / 2);
  }

  /** Of a variable between two bounds, by the beta distribution with its mean and variance. */
  static double bounded(double value, double mean, double variance, double low, double high) {
    double width = high - low;
    double centre = (high - mean) / width;
    double size = centre * (1 - centre) / (variance / (width * width)) - 1;
    double place = Math.max(0, Math.min(1, (high - value) / width));
    return Beta.regularizedBeta(place, centre * size, (1 - centre) * size);
  }
}
