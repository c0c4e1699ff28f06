package org.costate.fit.residuals;

import java.util.List;
import java.util.function.Predicate;

/**
 * How widely some readings scatter about the curve.
 *
 * @param scores the sum of their squared scores
 * @param standard the same of Pearson's residuals
 * @param freedom their count less what the fit has absorbed
 */
public record Scatter(double scores, double standard, double freedom) {
  public static final Scatter NONE = new Scatter(0, 0, 0);

  public static Scatter of(List<ReadingSeries> column, Leverage leverage) {
    return of(column, leverage, reading -> true);
  }

  public static Scatter of(
      List<ReadingSeries> column, Leverage leverage, Predicate<Reading> chosen) {
    double scores = 0;
    double standard = 0;
    double freedom = 0;
    for (ReadingSeries series : column) {
      double[][] pulls = leverage.of(series);
      for (int k = 0; k < pulls.length; k++) {
        Reading reading = series.readings().get(k);
        if (chosen.test(reading)) {
          scores += reading.score() * reading.score();
          standard += reading.standard() * reading.standard();
          freedom += Math.max(0, 1 - Leverage.dot(pulls[k], pulls[k]));
        }
      }
    }
    return new Scatter(scores, standard, freedom);
  }

  public Scatter plus(Scatter other) {
    return new Scatter(scores + other.scores, standard + other.standard, freedom + other.freedom);
  }

  public Scatter minus(Scatter other) {
    return new Scatter(scores - other.scores, standard - other.standard, freedom - other.freedom);
  }

  /** The residuals' size as a multiple of the noise that the loss assumes. */
  public double size() {
    return Math.sqrt(standard / freedom);
  }

  /** The chance of scattering this much more than others that have the same noise. */
  public double chanceAbove(Scatter other) {
    return Tails.ratio(scores / freedom / (other.scores / other.freedom), freedom, other.freedom);
  }
}
