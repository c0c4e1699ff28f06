package org.costate.optimize;

import java.util.Arrays;

/**
 * The BFGS matrix itself, at n² operations a step. For few variables that is cheaper than a limited
 * memory, and it can follow a kink to its lowest point (Lewis and Overton, Math. Program. 141,
 * 2013).
 */
final class DenseBfgs implements InverseHessian {
  private static final double MOST_GROWTH = 4;

  private final int n;
  private final double[] inverse;
  private final double[] reduced;
  private final double[] product;

  DenseBfgs(int n) {
    this.n = n;
    inverse = new double[n * n];
    reduced = new double[n * n];
    product = new double[n];
  }

  @Override
  public void reset(double[] sizes, double factor) {
    Arrays.fill(inverse, 0);
    for (int i = 0; i < n; i++) {
      inverse[i * n + i] = factor * sizes[i] * sizes[i];
    }
  }

  @Override
  public void learn(double[] step, double[] turn, double[] sizes) {
    multiply(inverse, turn, product);
    double expected = Descent.dot(turn, product);
    double seen = Descent.dot(step, turn);
    // BFGS soon shrinks a matrix that is too large, but is slow to grow one that is too small.
    double growth = expected < seen && expected > 0 ? Math.min(seen / expected, MOST_GROWTH) : 1;
    double cross = growth / seen;
    double own = (1 + cross * expected) / seen;
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        double entry =
            growth * inverse[i * n + j]
                + own * step[i] * step[j]
                - cross * (step[i] * product[j] + product[i] * step[j]);
        inverse[i * n + j] = entry;
        inverse[j * n + i] = entry;
      }
    }
  }

  @Override
  public void direction(double[] gradient, boolean[] held, double[] sizes, double[] direction) {
    double[] matrix = inverse;
    boolean copied = false;
    for (int k = 0; k < n; k++) {
      if (held[k]) {
        if (!copied) {
          System.arraycopy(inverse, 0, reduced, 0, inverse.length);
          matrix = reduced;
          copied = true;
        }
        eliminate(k);
      }
    }
    multiply(matrix, gradient, direction);
    for (int i = 0; i < n; i++) {
      direction[i] = -direction[i];
    }
  }

  /** The inverse of a matrix without row and column k is a Schur complement of its inverse. */
  private void eliminate(int k) {
    System.arraycopy(reduced, k * n, product, 0, n);
    for (int i = 0; i < n; i++) {
      if (product[i] != 0 && product[k] > 0) {
        double factor = product[i] / product[k];
        for (int j = 0; j < n; j++) {
          reduced[i * n + j] -= factor * product[j];
        }
      }
      reduced[i * n + k] = 0;
    }
    Arrays.fill(reduced, k * n, (k + 1) * n, 0);
  }

  private void multiply(double[] matrix, double[] vector, double[] result) {
    for (int i = 0; i < n; i++) {
      double sum = 0;
      for (int j = 0; j < n; j++) {
        sum += matrix[i * n + j] * vector[j];
      }
      result[i] = sum;
    }
  }
}
