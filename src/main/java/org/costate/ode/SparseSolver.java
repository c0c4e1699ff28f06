package org.costate.ode;

/**
 * A sparse LU factorisation that follows a fixed {@link Elimination}. It can do without numerical
 * pivoting: a poor factor only slows the Newton iteration, and a shorter step then makes the
 * diagonal dominate. The pivots are kept inverted.
 */
final class SparseSolver implements ShiftedSolver {
  private final Sparsity sparsity;
  private final int[] order;
  private final int[] starts;
  private final int[] diagonals;
  private final int[] columns;
  private final int[] ranks;
  private final double[] re;
  private final double[] im;
  private final double[] rowReal;
  private final double[] rowImaginary;

  SparseSolver(Sparsity sparsity, Elimination plan) {
    this.sparsity = sparsity;
    order = plan.order();
    starts = plan.starts();
    diagonals = plan.diagonals();
    columns = plan.columns();
    ranks = plan.ranks();
    re = new double[columns.length];
    im = new double[columns.length];
    rowReal = new double[order.length];
    rowImaginary = new double[order.length];
  }

  @Override
  public void factor(double[] jacobian, double shiftReal, double shiftImaginary) {
    for (int k = 0; k < order.length; k++) {
      int row = order[k];
      for (int e = sparsity.rowStarts[row]; e < sparsity.rowStarts[row + 1]; e++) {
        rowReal[sparsity.columns[e]] = -jacobian[e];
      }
      rowReal[row] += shiftReal;
      rowImaginary[row] = shiftImaginary;
      for (int e = starts[k]; e < diagonals[k]; e++) {
        eliminate(columns[e]);
      }
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        re[e] = rowReal[columns[e]];
        im[e] = rowImaginary[columns[e]];
        rowReal[columns[e]] = 0;
        rowImaginary[columns[e]] = 0;
      }
      int pivot = diagonals[k];
      double scale = 1 / (re[pivot] * re[pivot] + im[pivot] * im[pivot]);
      re[pivot] *= scale;
      im[pivot] *= -scale;
    }
  }

  /** Turns an entry of the working row into its multiplier, and subtracts that pivot's row. */
  private void eliminate(int column) {
    int k = ranks[column];
    int pivot = diagonals[k];
    double real = rowReal[column] * re[pivot] - rowImaginary[column] * im[pivot];
    double imaginary = rowReal[column] * im[pivot] + rowImaginary[column] * re[pivot];
    rowReal[column] = real;
    rowImaginary[column] = imaginary;
    for (int e = pivot + 1; e < starts[k + 1]; e++) {
      rowReal[columns[e]] -= real * re[e] - imaginary * im[e];
      rowImaginary[columns[e]] -= real * im[e] + imaginary * re[e];
    }
  }

  @Override
  public void solve(double[] real, double[] imaginary) {
    for (int k = 0; k < order.length; k++) {
      double a = real[order[k]];
      double b = imaginary[order[k]];
      for (int e = starts[k]; e < diagonals[k]; e++) {
        a -= re[e] * real[columns[e]] - im[e] * imaginary[columns[e]];
        b -= re[e] * imaginary[columns[e]] + im[e] * real[columns[e]];
      }
      real[order[k]] = a;
      imaginary[order[k]] = b;
    }
    for (int k = order.length - 1; k >= 0; k--) {
      int pivot = diagonals[k];
      double a = real[order[k]];
      double b = imaginary[order[k]];
      for (int e = pivot + 1; e < starts[k + 1]; e++) {
        a -= re[e] * real[columns[e]] - im[e] * imaginary[columns[e]];
        b -= re[e] * imaginary[columns[e]] + im[e] * real[columns[e]];
      }
      real[order[k]] = a * re[pivot] - b * im[pivot];
      imaginary[order[k]] = a * im[pivot] + b * re[pivot];
    }
  }

  @Override
  public void solveAdjoint(double[] real, double[] imaginary) {
    for (int k = 0; k < order.length; k++) {
      int pivot = diagonals[k];
      double a = real[order[k]] * re[pivot] + imaginary[order[k]] * im[pivot];
      double b = imaginary[order[k]] * re[pivot] - real[order[k]] * im[pivot];
      real[order[k]] = a;
      imaginary[order[k]] = b;
      for (int e = pivot + 1; e < starts[k + 1]; e++) {
        real[columns[e]] -= re[e] * a + im[e] * b;
        imaginary[columns[e]] -= re[e] * b - im[e] * a;
      }
    }
    for (int k = order.length - 1; k >= 0; k--) {
      double a = real[order[k]];
      double b = imaginary[order[k]];
      for (int e = starts[k]; e < diagonals[k]; e++) {
        real[columns[e]] -= re[e] * a + im[e] * b;
        imaginary[columns[e]] -= re[e] * b - im[e] * a;
      }
    }
  }
}
