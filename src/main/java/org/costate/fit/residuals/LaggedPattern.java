package org.costate.fit.residuals;

import java.util.List;

/**
 * Ljung and Box's test of a pattern at the first few lags, of either sign.
 *
 * @param strength the sum of the squared correlations, which for a plain wave is above 1
 */
public record LaggedPattern(double strength, double chance) {
  /** A missed oscillation shows at some lag up to this, however it falls on the samples. */
  private static final int LAGS = 4;

  public static LaggedPattern of(List<ReadingSeries> column) {
    List<Reading> all = column.stream().flatMap(series -> series.readings().stream()).toList();
    double squares = all.stream().mapToDouble(reading -> reading.score() * reading.score()).sum();
    double strength = 0;
    double statistic = 0;
    for (int lag = 1; lag <= LAGS; lag++) {
      double products = 0;
      int pairs = 0;
      for (ReadingSeries series : column) {
        List<Reading> rows = series.readings();
        for (int k = lag; k < rows.size(); k++) {
          products += rows.get(k).score() * rows.get(k - lag).score();
          pairs++;
        }
      }
      double square = Math.pow(products / squares, 2);
      strength += square;
      statistic += pairs == 0 ? 0 : all.size() * (all.size() + 2.0) / pairs * square;
    }
    return new LaggedPattern(strength, Tails.chiSquared(statistic, LAGS));
  }
}
