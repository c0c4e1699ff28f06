package org.costate.fit.residuals;

import java.util.List;

/**
 * Durbin and Watson's test (Biometrika 58, 1971) of whether neighbouring errors are alike, pooled
 * over the experiments. Replicates are compared among themselves and through their mean, so their
 * order does not matter.
 *
 * @param correlation that of neighbouring errors, corrected for what the fit has absorbed
 * @param chance of residuals so alike if the errors are independent; NaN if they are too few
 */
public record SerialCorrelation(double correlation, double chance) {
  /** From so many pairs on, their own spread shows whether the noise is even along the series. */
  private static final int MANY_PAIRS = 40;

  private static final double LEAST_FREEDOM = 3;

  /** Each pair adds a product of variance 1. */
  private static final class Sums {
    int pairs;
    double products;
    double squaredProducts;
    double absorbed;

    // The statistic's range, which replicates shift upward and so make lopsided.
    double low = 0;
    double high = 1;

    void add(double product, double hatEntry) {
      pairs++;
      products += product;
      squaredProducts += product * product;
      absorbed += hatEntry;
    }
  }

  public static SerialCorrelation of(List<ReadingSeries> column, Leverage leverage) {
    Sums sums = new Sums();
    column.forEach(series -> add(series.readings(), leverage.of(series), sums));
    Scatter scatter = Scatter.of(column, leverage);
    double freedom = scatter.freedom();
    if (!(freedom >= LEAST_FREEDOM && sums.pairs >= LEAST_FREEDOM && scatter.scores() > 0)) {
      return new SerialCorrelation(0, Double.NaN);
    }
    double count = column.stream().mapToInt(series -> series.readings().size()).sum();
    double statistic = sums.products / scatter.scores();
    double mean = -sums.absorbed / freedom;
    // The fit takes at least this from the trace of the statistic's squared matrix.
    double lost = count > freedom ? 2 * sums.absorbed * sums.absorbed / (count - freedom) : 0;
    double trace = Math.max(sums.pairs / 3.0, sums.pairs - lost - 2 * freedom * mean * mean);
    double variance = trace / (freedom * (freedom + 2));
    if (sums.pairs >= MANY_PAIRS) {
      variance = Math.max(variance, sums.squaredProducts / (scatter.scores() * scatter.scores()));
    }
    // The statistic falls short by about (k + (k + 2)·ρ)/n for k smooth fitted terms.
    double room = Math.max(sums.pairs / 4.0, sums.pairs - sums.absorbed - 2 * column.size());
    double correlation = (statistic * count + sums.absorbed) / room;
    return new SerialCorrelation(
        Math.min(1, correlation), Tails.bounded(statistic, mean, variance, sums.low, sums.high));
  }

  private static void add(List<Reading> readings, double[][] pulls, Sums sums) {
    double lastMean = 0;
    double[] lastPull = {};
    int from = 0;
    while (from < readings.size()) {
      int to = from + 1;
      while (to < readings.size() && readings.get(to).time() == readings.get(from).time()) {
        to++;
      }
      int size = to - from;
      double root = Math.sqrt(size);
      double mean = 0;
      double squares = 0;
      double absorbed = 0;
      double[] pull = new double[pulls[from].length];
      for (int k = from; k < to; k++) {
        double score = readings.get(k).score();
        mean += score / root;
        squares += score * score / size;
        absorbed += Leverage.dot(pulls[k], pulls[k]) / size;
        for (int j = 0; j < pull.length; j++) {
          pull[j] += pulls[k][j] / root;
        }
      }
      double toUnitVariance = size > 1 ? Math.sqrt(size / (2.0 * (size - 1))) : 0;
      double shift = toUnitVariance * (size - 1) / size;
      sums.low = Math.min(sums.low, Math.min(shift - 1, -toUnitVariance / size));
      sums.high = Math.max(sums.high, shift + 1);
      if (size > 1) {
        sums.add(
            toUnitVariance * (mean * mean - squares),
            toUnitVariance * (Leverage.dot(pull, pull) - absorbed));
      }
      if (from > 0) {
        sums.add(mean * lastMean, Leverage.dot(pull, lastPull));
      }
      lastMean = mean;
      lastPull = pull;
      from = to;
    }
  }
}
