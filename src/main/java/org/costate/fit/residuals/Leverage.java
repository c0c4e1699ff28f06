package org.costate.fit.residuals;

import java.util.Arrays;

/**
 * How far the fit has drawn the curve toward each reading. It makes residuals smaller than the
 * errors, and neighbours less alike, which matters most where readings are few.
 */
public interface Leverage {
  /**
   * A vector for each reading of a testable series. The product of two is their entry in the hat
   * matrix, so the square of one is the share of its error that the fit has absorbed.
   */
  double[][] of(ReadingSeries series);

  /** Spreads the fitted combinations of unknowns evenly, for a fit without sensitivities. */
  static Leverage even(int rank, int readings) {
    double[] share = {Math.sqrt(Math.min(1, (double) rank / readings))};
    return series -> {
      double[][] all = new double[series.readings().size()][];
      Arrays.fill(all, share);
      return all;
    };
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static void add(double factor, double[] pull, double[] sum) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * pull[i];
    }
  }
}
