package org.costate.loss.ranges;

import org.hipparchus.special.Gamma;

/**
 * Ranges of whole numbers under the Poisson or the negative binomial distribution. Every logarithm
 * of a probability is taken relative to that of a count of 0, which for a huge mean would swamp its
 * other digits. The library's incomplete gamma and beta functions underflow in the tails.
 */
record CountRanges(boolean poisson) implements RangeLikelihood {
  /** Stands for a mean of 0, so that its logarithm is finite. */
  private static final double TINY = 1e-300;

  /** As in the information of an exact count. */
  private static final double VARIANCE_FLOOR = 1e-12;

  /** From here on Stirling's series is closer than a difference of two lgammas. */
  private static final double STIRLING_FROM = 1e3;

  /** The step in log dispersion of a fourth-order difference, which leaves about eleven digits. */
  private static final double STEP = 2e-3;

  /** A range of fewer counts is summed, since as a difference of two tails it would lose digits. */
  private static final int NARROW = 32;

  private static final double PRECISION = 1e-16;

  /** A tail takes about ten terms for each sd, so this is enough for counts beyond 10⁹. */
  private static final int MOST_TERMS = 2_000_000;

  @Override
  public void evaluate(double curve, double level, double lower, double upper, RangeError out) {
    double k = poisson ? Double.POSITIVE_INFINITY : level;
    double first = Math.max(lower, 0);
    if (!Double.isFinite(curve) || !(k > 0) || (curve <= 0 && first > 0)) {
      out.setFlat(curve == 0 && k > 0 ? Double.POSITIVE_INFINITY : Double.NaN);
      return;
    }
    // As for an exact count of 0, a curve just below 0 counts as its mirror image.
    double mean = Math.max(Math.abs(curve), TINY);
    double relative = logRange(first, upper, mean, k);
    out.value = -(relative + logOfZero(mean, k));
    double entering = first > 0 ? flow(first - 1, mean, k, relative) : 0;
    double leaving = Double.isFinite(upper) ? flow(upper, mean, k, relative) : 0;
    double slope = leaving - entering;
    out.byCurve = curve < 0 ? -slope : slope;
    double bend =
        slope * slope
            + flowSlope(leaving, upper, mean, k)
            - flowSlope(entering, first - 1, mean, k);
    // This is the curvature in the natural parameter, in which an exact count has 1/variance.
    double variance = mean + mean * mean / k + VARIANCE_FLOOR;
    double information = bend + slope * (1 + 2 * mean / k) / variance;
    out.inCurve = information > 0 ? Math.min(information, 1 / variance) : 0;
    out.byLevel = poisson ? 0 : byDispersion(first, upper, mean, k);
    out.inBoth = 0;
    out.inLevel = out.byLevel * out.byLevel;
  }

  /** How fast probability passes from counts up to n to larger ones as the mean grows. */
  private static double flow(double n, double mean, double k, double relativeTo) {
    return Math.exp(logMass(n, mean, k) - relativeTo) * (1 + n / k) / (1 + mean / k);
  }

  private static double flowSlope(double flow, double n, double mean, double k) {
    return flow == 0 ? 0 : flow * (n / mean - (1 + (n + 1) / k) / (1 + mean / k));
  }

  /** The incomplete beta function has no derivative in closed form by this argument. */
  private static double byDispersion(double first, double last, double mean, double k) {
    double near = rise(first, last, mean, k, STEP);
    return -(8 * near - rise(first, last, mean, k, 2 * STEP)) / (12 * STEP * k);
  }

  private static double rise(double first, double last, double mean, double k, double step) {
    double above = k * Math.exp(step);
    double below = k * Math.exp(-step);
    return (logRange(first, last, mean, above) + logOfZero(mean, above))
        - (logRange(first, last, mean, below) + logOfZero(mean, below));
  }

  private static double logRange(double first, double last, double mean, double k) {
    if (last - first < NARROW) {
      return logSum(first, last, mean, k);
    }
    if (first > 0 && (Double.isInfinite(last) || isAboveBulk(first - 1, mean, k))) {
      double from = logAbove(first - 1, mean, k);
      return Double.isInfinite(last) ? from : logDifference(from, logAbove(last, mean, k));
    }
    double upTo = Double.isInfinite(last) ? -logOfZero(mean, k) : logUpTo(last, mean, k);
    return first > 0 ? logDifference(upTo, logUpTo(first - 1, mean, k)) : upTo;
  }

  private static double logSum(double first, double last, double mean, double k) {
    double term = 0;
    double largest = 0;
    double sum = 1;
    for (int j = 0; j < last - first; j++) {
      term += Math.log(nextRatio(first + j, mean, k));
      sum = term > largest ? 1 + sum * Math.exp(largest - term) : sum + Math.exp(term - largest);
      largest = Math.max(largest, term);
    }
    return logMass(first, mean, k) + largest + Math.log(sum);
  }

  /** Whether the tail above n converges faster than that below it. */
  private static boolean isAboveBulk(double n, double mean, double k) {
    return mean * (1 + 1 / k) < n + 2;
  }

  private static double logAbove(double n, double mean, double k) {
    if (!isAboveBulk(n, mean, k)) {
      return logDifference(-logOfZero(mean, k), logUpTo(n, mean, k));
    }
    double ratio = k > mean ? sumUpward(n + 1, mean, k) : betaFraction(mean / (mean + k), n + 1, k);
    return logMass(n + 1, mean, k) + Math.log(ratio);
  }

  private static double logUpTo(double n, double mean, double k) {
    if (isAboveBulk(n, mean, k)) {
      return logDifference(-logOfZero(mean, k), logAbove(n, mean, k));
    }
    return k > mean
        ? logMass(n, mean, k) + Math.log(sumDownward(n, mean, k))
        : logMass(n + 1, mean, k) + Math.log((n + 1) / k * betaFraction(k / (mean + k), k, n + 1));
  }

  private static double sumUpward(double n, double mean, double k) {
    double sum = 1;
    double term = 1;
    for (int j = 0; j < MOST_TERMS && term > PRECISION * sum; j++) {
      term *= nextRatio(n + j, mean, k);
      sum += term;
    }
    return sum;
  }

  private static double sumDownward(double n, double mean, double k) {
    double sum = 1;
    double term = 1;
    for (int j = 1; j <= n && j < MOST_TERMS && term > PRECISION * sum; j++) {
      term /= nextRatio(n - j, mean, k);
      sum += term;
    }
    return sum;
  }

  /** The probability of n + 1 over that of n. */
  private static double nextRatio(double n, double mean, double k) {
    return mean / (n + 1) * (1 + n / k) / (1 + mean / k);
  }

  /** The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method. */
  private static double betaFraction(double x, double a, double b) {
    double value = 1;
    double above = 1;
    double below = 0;
    boolean settled = false;
    for (int j = 1; j < MOST_TERMS; j++) {
      int m = j / 2;
      double numerator = j % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m);
      double term = numerator * x / ((a + (j - 1)) * (a + j));
      below = 1 / nonZero(1 + term * below);
      above = nonZero(1 + term / above);
      value *= above * below;
      boolean still = !(Math.abs(above * below - 1) > 4 * PRECISION);
      if (still && settled) {
        break;
      }
      settled = still;
    }
    return 1 / value;
  }

  private static double nonZero(double value) {
    return value == 0 ? TINY : value;
  }

  private static double logOfZero(double mean, double k) {
    return Double.isInfinite(k) ? -mean : -k * Math.log1p(mean / k);
  }

  private static double logMass(double n, double mean, double k) {
    return n * Math.log(mean / (1 + mean / k)) + logRisingRatio(n, k) - Gamma.logGamma(n + 1);
  }

  /** log(Γ(n + k) / (Γ(k)·kⁿ)). */
  private static double logRisingRatio(double n, double k) {
    if (Double.isInfinite(k)) {
      return 0;
    }
    if (k < STIRLING_FROM) {
      return Gamma.logGamma(n + k) - Gamma.logGamma(k) - n * Math.log(k);
    }
    return (n + k - 0.5) * Math.log1p(n / k) - n + stirlingRest(n + k) - stirlingRest(k);
  }

  private static double stirlingRest(double x) {
    return (1 - 1 / (30 * x * x)) / (12 * x);
  }

  private static double logDifference(double larger, double smaller) {
    return larger + Math.log(-Math.expm1(smaller - larger));
  }
}
