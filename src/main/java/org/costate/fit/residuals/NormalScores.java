package org.costate.fit.residuals;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.special.Beta;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/**
 * Turns a reading into a standard normal variable through its distribution function, so that one
 * set of tests serves every likelihood. A count is placed at random within its own probability
 * (Dunn and Smyth, Journal of Computational and Graphical Statistics 5, 1996).
 */
final class NormalScores {
  /** The inverse of the normal distribution loses its digits beyond this tail: a score of 7. */
  private static final double LEAST_TAIL = 1e-12;

  /** Above this mean the root of a Poisson count is as good as normal. */
  private static final double LARGE_MEAN = 1000;

  /** Above this many times the mean, a dispersion leaves a Poisson count. */
  private static final double AS_POISSON = 1e4;

  /** Below this mean nearly every count is 0, and its score would be random numbers alone. */
  private static final double SMALL_MEAN = 0.2;

  /** Such a count is kept all the same if its score is one in a million. */
  private static final double IMPLAUSIBLE = 4.75;

  private NormalScores() {}

  /** For a residual in units of the Laplace distribution's scale. */
  static double ofLaplace(double residual) {
    return -Math.signum(residual) * quantile(Math.exp(-Math.abs(residual)) / 2);
  }

  /**
   * For a count whose variance is mean + mean²/dispersion.
   *
   * @param place a uniform random number
   */
  static double ofCount(double count, double mean, double dispersion, double place) {
    boolean poisson = dispersion > AS_POISSON * Math.max(1, mean);
    if (poisson && mean > LARGE_MEAN) {
      return 2 * (Math.sqrt(count + 0.25) - Math.sqrt(mean));
    }
    try {
      double below = count > 0 ? below(count, mean, dispersion, poisson) : 0;
      double score =
          quantile(below + place * (below(count + 1, mean, dispersion, poisson) - below));
      return mean >= SMALL_MEAN || (count > 0 && score > IMPLAUSIBLE) ? score : Double.NaN;
    } catch (MathRuntimeException noConvergence) {
      return (count - mean) / Math.sqrt(mean + mean * mean / dispersion);
    }
  }

  /**
   * For a reading with these probabilities below and above it.
   *
   * @param surprise minus the logarithm of the smaller one, roughly, for when that underflows
   */
  static double ofTails(double below, double above, double surprise) {
    double tail = Math.min(below, above);
    double size = Math.max(-quantile(tail), tail < LEAST_TAIL ? Math.sqrt(2 * surprise) : 0);
    return below < above ? -size : size;
  }

  static boolean isMostlyZero(double mean) {
    return Math.abs(mean) < SMALL_MEAN;
  }

  /** The probability of a smaller count. */
  private static double below(double count, double mean, double dispersion, boolean poisson) {
    return poisson
        ? Gamma.regularizedGammaQ(count, mean)
        : Beta.regularizedBeta(dispersion / (dispersion + mean), dispersion, count);
  }

  private static double quantile(double probability) {
    return Math.sqrt(2)
        * Erf.erfInv(2 * Math.max(LEAST_TAIL, Math.min(1 - LEAST_TAIL, probability)) - 1);
  }
}
