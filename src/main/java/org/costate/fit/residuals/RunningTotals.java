package org.costate.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.loss.MeasurementKind;

/**
 * Tests whether a column that only rises, or only falls, holds running totals, whose errors add up.
 * Each account of the noise is scored by its restricted likelihood (Patterson and Thompson,
 * Biometrika 58, 1971), which depends on neither the unknowns nor the noise level. Under
 * independent noise the ratio has a mean of at most 1, so it passes a number c at most once in c
 * times.
 */
public final class RunningTotals {
  /** A direction of the fit with less than this share of its length left adds nothing. */
  private static final double DEPENDENT = 1e-6;

  /** Where the curve is level, a step still has this share of the mean step's variance. */
  private static final double LEAST_STEP = 1e-3;

  private final double[] residuals;
  private final List<double[]> directions = new ArrayList<>();

  private RunningTotals(ReadingSeries series, double[][] pulls) {
    List<Reading> readings = series.readings();
    residuals =
        readings.stream().mapToDouble(reading -> reading.value() - reading.fitted()).toArray();
    for (int j = 0; j < pulls[0].length; j++) {
      double[] direction = new double[pulls.length];
      for (int k = 0; k < pulls.length; k++) {
        direction[k] = pulls[k][j] / readings.get(k).precision();
      }
      double before = Math.sqrt(Leverage.dot(direction, direction));
      if (orthogonalise(direction, directions) > DEPENDENT * before) {
        directions.add(direction);
      }
    }
  }

  /** Whether every series holds exact values as recorded, and moves one way from first to last. */
  public static boolean movesOneWay(List<ReadingSeries> column) {
    return column.stream().allMatch(RunningTotals::mayBeTotals)
        && column.stream()
            .map(ReadingSeries::readings)
            .allMatch(
                rows -> {
                  double way = Math.signum(rows.get(rows.size() - 1).value() - rows.get(0).value());
                  return way != 0
                      && IntStream.range(1, rows.size())
                          .allMatch(
                              k ->
                                  way * (rows.get(k).value() - rows.get(k - 1).value()) >= 0
                                      && rows.get(k).time() > rows.get(k - 1).time());
                });
  }

  private static boolean mayBeTotals(ReadingSeries series) {
    return (series.kind() == MeasurementKind.VALUE || series.kind() == MeasurementKind.INCREMENT)
        && series.readings().stream().allMatch(reading -> reading.censored() == null);
  }

  /** A bound on the chance that independent noise looks so much like running totals. */
  public static double chance(List<ReadingSeries> column, Leverage leverage) {
    double asStated = 0;
    double proportional = 0;
    double counted = 0;
    double walking = 0;
    for (ReadingSeries series : column) {
      RunningTotals one = new RunningTotals(series, leverage.of(series));
      List<Reading> rows = series.readings();
      boolean logarithmic = series.family().logarithmic();
      double least =
          LEAST_STEP
              * Math.abs(rows.get(rows.size() - 1).value() - rows.get(0).value())
              / rows.size();
      asStated +=
          one.logLikelihood(
              false, k -> rows.get(k).noise() * (logarithmic ? rows.get(k).fitted() : 1));
      proportional += one.logLikelihood(false, k -> least + Math.abs(rows.get(k).fitted()));
      counted +=
          one.logLikelihood(
              true,
              k ->
                  Math.sqrt(
                      least
                          + Math.abs(
                              rows.get(k).fitted() - (k == 0 ? 0 : rows.get(k - 1).fitted()))));
      walking += one.logLikelihood(true, k -> 1);
    }
    // Noise that merely grows with the curve must not pass for totals.
    double independent = Math.max(asStated, proportional);
    return 2 / (Math.exp(counted - independent) + Math.exp(walking - independent));
  }

  /** Up to a constant, for errors or for their steps that have these standard deviations. */
  private double logLikelihood(boolean steps, IntToDoubleFunction sd) {
    int freedom = residuals.length - directions.size();
    if (freedom < 2) {
      return 0;
    }
    double logarithm =
        -IntStream.range(0, residuals.length).mapToDouble(k -> Math.log(sd.applyAsDouble(k))).sum();
    List<double[]> basis = new ArrayList<>();
    for (double[] direction : directions) {
      double[] whitened = whiten(direction, steps, sd);
      logarithm -= Math.log(orthogonalise(whitened, basis));
      basis.add(whitened);
    }
    return logarithm - freedom * Math.log(orthogonalise(whiten(residuals, steps, sd), basis));
  }

  private static double[] whiten(double[] values, boolean steps, IntToDoubleFunction sd) {
    return IntStream.range(0, values.length)
        .mapToDouble(k -> (values[k] - (steps && k > 0 ? values[k - 1] : 0)) / sd.applyAsDouble(k))
        .toArray();
  }

  /**
   * Takes an orthonormal basis out of a vector, scales it to 1, and returns the length it had left.
   */
  private static double orthogonalise(double[] vector, List<double[]> basis) {
    for (double[] unit : basis) {
      double along = Leverage.dot(unit, vector);
      Arrays.setAll(vector, k -> vector[k] - along * unit[k]);
    }
    double length = Math.sqrt(Leverage.dot(vector, vector));
    Arrays.setAll(vector, k -> vector[k] / length);
    return length;
  }
}
