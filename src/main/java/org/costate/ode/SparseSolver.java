package org.costate.ode;

/**
 * Sparse LU factorisations that follow a fixed {@link Elimination}. They can do without numerical
 * pivoting: a poor factor only slows the Newton iteration, and a shorter step then makes the
 * diagonal dominate. The pivots are kept inverted.
 *
 * <p>Each entry holds its three complex numbers side by side. One system alone would spend its time
 * on indices, and on waiting for the row before.
 */
final class SparseSolver implements ShiftedSolver {
  private final Sparsity sparsity;
  private final int[] order;
  private final int[] starts;
  private final int[] diagonals;
  private final int[] columns;
  private final int[] ranks;
  private final double[] factors;

  /** The row being factored, which is all 0 between rows. */
  private final double[] row;

  private final double[] x;

  SparseSolver(Sparsity sparsity, Elimination plan) {
    this.sparsity = sparsity;
    order = plan.order();
    starts = plan.starts();
    diagonals = plan.diagonals();
    columns = plan.columns();
    ranks = plan.ranks();
    factors = new double[PARTS * columns.length];
    row = new double[PARTS * order.length];
    x = new double[PARTS * order.length];
  }

  @Override
  public void factor(double[] jacobian, double[] shifts) {
    for (int k = 0; k < order.length; k++) {
      loadRow(order[k], jacobian, shifts);
      for (int e = starts[k]; e < diagonals[k]; e++) {
        int rank = ranks[columns[e]];
        multiply(row, columns[e], diagonals[rank]);
        for (int u = diagonals[rank] + 1; u < starts[rank + 1]; u++) {
          subtractProduct(row, columns[u], u, columns[e]);
        }
      }
      storeRow(k);
    }
  }

  private void loadRow(int i, double[] jacobian, double[] shifts) {
    for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
      int at = PARTS * sparsity.columns[e];
      row[at] = -jacobian[e];
      row[at + 2] = -jacobian[e];
      row[at + 4] = -jacobian[e];
    }
    for (int part = 0; part < PARTS; part++) {
      row[PARTS * i + part] += shifts[part];
    }
  }

  private void storeRow(int k) {
    for (int e = starts[k]; e < starts[k + 1]; e++) {
      int from = PARTS * columns[e];
      for (int part = 0; part < PARTS; part++) {
        factors[PARTS * e + part] = row[from + part];
        row[from + part] = 0;
      }
    }
    for (int part = 0; part < PARTS; part += 2) {
      int at = PARTS * diagonals[k] + part;
      double scale = 1 / (factors[at] * factors[at] + factors[at + 1] * factors[at + 1]);
      factors[at] *= scale;
      factors[at + 1] *= -scale;
    }
  }

  @Override
  public void solve(double[][] vectors) {
    gather(vectors, 1);
    for (int k = 0; k < order.length; k++) {
      for (int e = starts[k]; e < diagonals[k]; e++) {
        subtractProduct(x, order[k], e, columns[e]);
      }
    }
    for (int k = order.length - 1; k >= 0; k--) {
      for (int e = diagonals[k] + 1; e < starts[k + 1]; e++) {
        subtractProduct(x, order[k], e, columns[e]);
      }
      multiply(x, order[k], diagonals[k]);
    }
    scatter(vectors, 1);
  }

  @Override
  public void solveFirst(double[][] vectors) {
    solve(vectors);
  }

  /** The plain transposes, on the conjugate vectors. */
  @Override
  public void solveAdjoint(double[][] vectors) {
    gather(vectors, -1);
    for (int k = 0; k < order.length; k++) {
      multiply(x, order[k], diagonals[k]);
      for (int e = diagonals[k] + 1; e < starts[k + 1]; e++) {
        subtractProduct(x, columns[e], e, order[k]);
      }
    }
    for (int k = order.length - 1; k >= 0; k--) {
      for (int e = starts[k]; e < diagonals[k]; e++) {
        subtractProduct(x, columns[e], e, order[k]);
      }
    }
    scatter(vectors, -1);
  }

  private void gather(double[][] vectors, double imaginarySign) {
    for (int part = 0; part < PARTS; part += 2) {
      double[] real = vectors[part];
      double[] imaginary = vectors[part + 1];
      for (int i = 0; i < order.length; i++) {
        x[PARTS * i + part] = real[i];
        x[PARTS * i + part + 1] = imaginarySign * imaginary[i];
      }
    }
  }

  private void scatter(double[][] vectors, double imaginarySign) {
    for (int part = 0; part < PARTS; part += 2) {
      double[] real = vectors[part];
      double[] imaginary = vectors[part + 1];
      for (int i = 0; i < order.length; i++) {
        real[i] = x[PARTS * i + part];
        imaginary[i] = imaginarySign * x[PARTS * i + part + 1];
      }
    }
  }

  /** Multiplies one entry of a vector by one of the factors. */
  private void multiply(double[] vector, int target, int factor) {
    multiplyPair(vector, PARTS * target, PARTS * factor);
    multiplyPair(vector, PARTS * target + 2, PARTS * factor + 2);
    multiplyPair(vector, PARTS * target + 4, PARTS * factor + 4);
  }

  private void multiplyPair(double[] vector, int to, int by) {
    double real = vector[to];
    double imaginary = vector[to + 1];
    double factorReal = factors[by];
    double factorImaginary = factors[by + 1];
    vector[to] = real * factorReal - imaginary * factorImaginary;
    vector[to + 1] = real * factorImaginary + imaginary * factorReal;
  }

  /** Takes from one entry of a vector the product of one of the factors and another entry. */
  private void subtractProduct(double[] vector, int target, int factor, int source) {
    subtractPair(vector, PARTS * target, PARTS * factor, PARTS * source);
    subtractPair(vector, PARTS * target + 2, PARTS * factor + 2, PARTS * source + 2);
    subtractPair(vector, PARTS * target + 4, PARTS * factor + 4, PARTS * source + 4);
  }

  private void subtractPair(double[] vector, int to, int by, int from) {
    double real = vector[from];
    double imaginary = vector[from + 1];
    double factorReal = factors[by];
    double factorImaginary = factors[by + 1];
    vector[to] -= factorReal * real - factorImaginary * imaginary;
    vector[to + 1] -= factorReal * imaginary + factorImaginary * real;
  }
}
