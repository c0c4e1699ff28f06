package org.costate.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The R of a QR factorisation with column pivoting (Businger and Golub, 1965), which reveals the
 * rank. Only the leading columns may be pivots, so that the rest can be factored later.
 */
final class PivotedQr {
  private final double[][] columns;
  private final int[] order;
  private final int candidates;
  private int rank;

  /**
   * Factors a matrix in place.
   *
   * @param columns of at most unit length
   * @param tolerance a column that adds no more than this to the span of the pivots is dependent
   */
  PivotedQr(double[][] columns, int candidates, double tolerance, Runnable watchdog) {
    this.columns = columns;
    this.candidates = candidates;
    this.order = IntStream.range(0, columns.length).toArray();
    for (; rank < candidates; rank++) {
      watchdog.run();
      int best = rank;
      double longest = 0;
      for (int k = rank; k < candidates; k++) {
        double squared = tailProduct(columns[order[k]], columns[order[k]]);
        if (squared > longest) {
          best = k;
          longest = squared;
        }
      }
      if (!(Math.sqrt(longest) > tolerance)) {
        break;
      }
      int pivot = order[best];
      order[best] = order[rank];
      order[rank] = pivot;
      reflect(columns[pivot], Math.sqrt(longest));
    }
  }

  int rank() {
    return rank;
  }

  /** The candidates that did not become pivots. */
  int[] dependent() {
    return Arrays.copyOfRange(order, rank, candidates);
  }

  /** What the pivots leave unexplained of a column. */
  double[] remainder(int column) {
    return Arrays.copyOfRange(columns[column], rank, columns[column].length);
  }

  /**
   * Solves Rᵀz = g in the pivot columns and returns z. In every other column, g is left holding
   * what z does not account for.
   */
  double[] solve(double[] g) {
    double[] z = new double[rank];
    for (int k = 0; k < order.length; k++) {
      double[] column = columns[order[k]];
      double rest = g[order[k]];
      for (int row = 0; row < Math.min(k, rank); row++) {
        rest -= column[row] * z[row];
      }
      g[order[k]] = rest;
      if (k < rank) {
        z[k] = rest / column[k];
      }
    }
    return z;
  }

  /** Householder's reflection that clears the pivot column below the diagonal. */
  private void reflect(double[] pivot, double length) {
    double diagonal = pivot[rank] > 0 ? -length : length;
    pivot[rank] -= diagonal;
    for (int k = rank + 1; k < order.length; k++) {
      double[] column = columns[order[k]];
      double share = tailProduct(pivot, column) / (diagonal * pivot[rank]);
      for (int row = rank; row < column.length; row++) {
        column[row] += share * pivot[row];
      }
    }
    pivot[rank] = diagonal;
  }

  private double tailProduct(double[] a, double[] b) {
    double sum = 0;
    for (int row = rank; row < a.length; row++) {
      sum += a[row] * b[row];
    }
    return sum;
  }
}
