package org.costate.optimize;

import java.util.Arrays;

/**
 * Looks along a direction, bent by the bounds, for a point that meets the weak Wolfe conditions: a
 * fair decrease, and a slope that has flattened. Unlike the strong ones, they can be met at a kink.
 */
final class LineSearch {
  /** How a search ended. */
  enum Result {
    /** The descent's trial is a lower point. */
    LOWER,
    /** No point was lower, but the trial is very near and its slope has turned. */
    TURNED,
    /** The cost could not be evaluated just ahead. */
    BLOCKED,
    /** The cost rose although its slope still pointed down. */
    JUMPED
  }

  private static final double DECREASE = 1e-4;
  private static final double FLATTENING = 0.9;
  private static final double LONGEST_FIRST_STEP = 0.5;
  private static final double LONGEST_STEP = 4;
  private static final double VERY_NEAR = 1e-3;
  private static final int TRIALS = 60;

  private final Descent descent;
  private final double[] keptPoint;
  private final double[] keptGradient;
  private double keptValue;
  private double slopeBefore;
  private double slopeAfter;
  private double distance;

  LineSearch(Descent descent) {
    this.descent = descent;
    keptPoint = new double[descent.n];
    keptGradient = new double[descent.n];
  }

  /**
   * The relative distance to the line's minimum: a secant estimate from the slopes at the start of
   * the last search and at the first trial that could be evaluated. NaN if none could.
   */
  double distance() {
    return distance;
  }

  /** Searches down to steps of the relative length {@code shortest}. */
  Result along(double[] direction, double length, double shortest) {
    double low = 0;
    double high = Double.POSITIVE_INFINITY;
    double share = length > LONGEST_FIRST_STEP ? LONGEST_FIRST_STEP / length : 1;
    Result failure = Result.JUMPED;
    distance = Double.NaN;
    for (int trials = 0; trials < TRIALS; trials++) {
      double shrink = 0.25;
      if (!place(direction, share)) {
        high = share;
      } else if (!evaluate(share * length)) {
        high = share;
        failure = failure == Result.TURNED ? failure : Result.BLOCKED;
      } else {
        double change = descent.change(slopeBefore, slopeAfter, share * length);
        boolean flattened = slopeAfter >= FLATTENING * slopeBefore;
        if (change <= DECREASE * slopeBefore) {
          if (flattened || share * length >= LONGEST_STEP || (low > 0 && isSameAsKept())) {
            return Result.LOWER;
          }
          low = share;
          keep();
        } else {
          high = share;
          shrink = Math.max(0.1, Math.min(0.5, 0.5 * slopeBefore / (slopeBefore - change)));
          if (low == 0 && flattened && share * length <= VERY_NEAR) {
            failure = Result.TURNED;
            keep();
          }
        }
      }
      if ((high - low) * length <= shortest || high - low <= 1e-3 * low) {
        break;
      }
      share = next(low, high, shrink, length);
    }
    if (low > 0 || failure == Result.TURNED) {
      restore();
    }
    return low > 0 ? Result.LOWER : failure;
  }

  private static double next(double low, double high, double shrink, double length) {
    if (Double.isInfinite(high)) {
      return Math.min(4 * low, 1.01 * LONGEST_STEP / length);
    }
    return low == 0 ? shrink * high : 0.5 * (low + high);
  }

  /** Sets the trial, and says whether it lies downhill once the bounds have bent the step. */
  private boolean place(double[] direction, double share) {
    slopeBefore = 0;
    for (int i = 0; i < direction.length; i++) {
      descent.trial[i] = descent.space.advance(i, descent.x[i], share * direction[i]);
      slopeBefore += descent.gradient[i] * (descent.trial[i] - descent.x[i]);
    }
    return slopeBefore < 0;
  }

  private boolean evaluate(double length) {
    if (!descent.evaluateTrial()) {
      return false;
    }
    slopeAfter = 0;
    for (int i = 0; i < keptPoint.length; i++) {
      slopeAfter += descent.trialGradient[i] * (descent.trial[i] - descent.x[i]);
    }
    if (Double.isNaN(distance)) {
      distance = length * Math.abs(slopeBefore / (slopeAfter - slopeBefore));
    }
    return true;
  }

  private boolean isSameAsKept() {
    return Arrays.equals(keptPoint, descent.trial);
  }

  private void keep() {
    System.arraycopy(descent.trial, 0, keptPoint, 0, keptPoint.length);
    System.arraycopy(descent.trialGradient, 0, keptGradient, 0, keptPoint.length);
    keptValue = descent.trialValue;
  }

  private void restore() {
    System.arraycopy(keptPoint, 0, descent.trial, 0, keptPoint.length);
    System.arraycopy(keptGradient, 0, descent.trialGradient, 0, keptPoint.length);
    descent.trialValue = keptValue;
  }
}
