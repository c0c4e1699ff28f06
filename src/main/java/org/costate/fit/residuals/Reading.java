package org.costate.fit.residuals;

import org.costate.loss.ReadingRange;
import org.jspecify.annotations.Nullable;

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
 * @param censored set if only a range is known. The value is then its limit, while {@code observed}
 *     and the score are drawn from the noise within the range, so that all tests hold as they are.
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
    double precision,
    @Nullable Censored censored) {

  /**
   * What is known of a censored reading, on the scale of {@code observed}.
   *
   * @param miss the nearest value within the range, less the curve
   * @param pull how steeply the loss falls as the curve rises, over the precision
   */
  public record Censored(ReadingRange range, double limit, double miss, double pull) {}

  /** An exact reading. */
  public Reading(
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
    this(row, time, value, fitted, observed, expected, noise, score, weight, precision, null);
  }

  /** As {@code observed}, but the limit of a censored reading. */
  public double recorded() {
    return censored == null ? observed : censored.limit();
  }

  /** As {@link #residual}, but 0 where the curve lies within a censored reading's range. */
  public double miss() {
    return censored == null ? residual() : censored.miss();
  }

  /** Data less model, where a censored reading counts as the nearest value that it allows. */
  public double difference() {
    return (censored == null ? value : censored.range().nearest(fitted)) - fitted;
  }

  /** The range as a request writes it, or null for an exact reading. */
  public @Nullable String censoredText() {
    return censored == null ? null : censored.range().toString();
  }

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
        row,
        time,
        value,
        fitted,
        observed,
        expected,
        noise,
        Double.NaN,
        weight,
        precision,
        censored);
  }
}
