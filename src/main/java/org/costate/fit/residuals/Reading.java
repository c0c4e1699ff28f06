package org.costate.fit.residuals;

/**
 * One measured value beside the fitted curve.
 *
 * @param row its index in the recording
 * @param observed the value; it and {@code expected} are logarithms under a logarithmic loss
 * @param noise the standard deviation that the loss assumes for their difference
 * @param score the residual as a standard normal variable if the loss is right; NaN where the
 *     reading can tell nothing of the noise
 * @param weight how many readings it counts as
 * @param precision turns a sensitivity of {@code fitted} into a row of the information's root
 */
public record Reading(
    int row,
    double time,
    double value,
    double fitted,
    double observed,
    double expected,
    double noise,
    double score,
    double weight,
    double precision) {
  public double residual() {
    return observed - expected;
  }

  /** Pearson's residual, whose variance is 1 if the loss is right. */
  public double standard() {
    return residual() / noise;
  }

  public boolean isTestable() {
    return Double.isFinite(score) && Double.isFinite(standard());
  }

  Reading untestable() {
    return new Reading(
        row, time, value, fitted, observed, expected, noise, Double.NaN, weight, precision);
  }
}
