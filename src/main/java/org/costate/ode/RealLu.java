package org.costate.ode;

import org.costate.formula.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * The sparse LU factors of σ·I − J for a real σ, with one right-hand side or many. It follows a
 * fixed {@link Elimination}, and keeps the pivots inverted.
 */
final class RealLu {
  private static final double[] NOTHING = {};

  private final Sparsity sparsity;
  private final int[] order;
  private final int[] starts;
  private final int[] diagonals;
  private final int[] columns;
  private final int[] ranks;
  private final double[] factors;
  private final double[] row;
  private final @Nullable Kernel factorKernel;
  private final @Nullable Kernel solveKernel;

  RealLu(Sparsity sparsity) {
    this.sparsity = sparsity;
    Elimination plan = sparsity.elimination;
    order = plan.order();
    starts = plan.starts();
    diagonals = plan.diagonals();
    columns = plan.columns();
    ranks = plan.ranks();
    factors = new double[columns.length];
    row = new double[order.length];
    LuPrograms programs = sparsity.programs();
    factorKernel = programs == null ? null : programs.factor().newKernel();
    solveKernel = programs == null ? null : programs.solve().newKernel();
  }

  void factor(double[] jacobian, double shift) {
    if (factorKernel != null) {
      factorKernel.run(shift, jacobian, NOTHING, NOTHING, NOTHING, factors, NOTHING);
    } else {
      factorInLoops(jacobian, shift);
    }
  }

  void solve(double[] given, double[] solution) {
    if (solveKernel != null) {
      solveKernel.run(0, given, factors, NOTHING, NOTHING, solution, NOTHING);
    } else {
      System.arraycopy(given, 0, solution, 0, solution.length);
      solveInLoops(solution);
    }
  }

  private void factorInLoops(double[] jacobian, double shift) {
    for (int k = 0; k < order.length; k++) {
      int i = order[k];
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        row[sparsity.columns[e]] = -jacobian[e];
      }
      row[i] += shift;
      for (int e = starts[k]; e < diagonals[k]; e++) {
        int rank = ranks[columns[e]];
        double multiplier = row[columns[e]] * factors[diagonals[rank]];
        row[columns[e]] = multiplier;
        for (int u = diagonals[rank] + 1; u < starts[rank + 1]; u++) {
          row[columns[u]] -= multiplier * factors[u];
        }
      }
      for (int e = starts[k]; e < starts[k + 1]; e++) {
        factors[e] = row[columns[e]];
        row[columns[e]] = 0;
      }
      factors[diagonals[k]] = 1 / factors[diagonals[k]];
    }
  }

  private void solveInLoops(double[] vector) {
    for (int k = 0; k < order.length; k++) {
      double sum = vector[order[k]];
      for (int e = starts[k]; e < diagonals[k]; e++) {
        sum -= factors[e] * vector[columns[e]];
      }
      vector[order[k]] = sum;
    }
    for (int k = order.length - 1; k >= 0; k--) {
      double sum = vector[order[k]];
      for (int e = diagonals[k] + 1; e < starts[k + 1]; e++) {
        sum -= factors[e] * vector[columns[e]];
      }
      vector[order[k]] = sum * factors[diagonals[k]];
    }
  }

  /**
   * Solves in place for a matrix that is given by its rows.
   *
   * @param widths past which each row is 0, in the solution too
   */
  void solveBlock(double[][] rows, int[] widths) {
    for (int k = 0; k < order.length; k++) {
      if (starts[k] < diagonals[k]) {
        subtract(rows, rows[order[k]], starts[k], diagonals[k], 1, widths[order[k]]);
      }
    }
    for (int k = order.length - 1; k >= 0; k--) {
      subtract(
          rows,
          rows[order[k]],
          diagonals[k] + 1,
          starts[k + 1],
          factors[diagonals[k]],
          widths[order[k]]);
    }
  }

  /** Takes up to three entries in one loop, as the rows are short and each loop has a set-up. */
  private void subtract(double[][] rows, double[] into, int from, int to, double scale, int count) {
    int e = from;
    for (; to - e >= 3; e += 3) {
      RowLoops.subtract(
          into,
          factors[e],
          rows[columns[e]],
          factors[e + 1],
          rows[columns[e + 1]],
          factors[e + 2],
          rows[columns[e + 2]],
          to - e == 3 ? scale : 1,
          count);
    }
    if (to - e == 2) {
      RowLoops.subtract(
          into, factors[e], rows[columns[e]], factors[e + 1], rows[columns[e + 1]], scale, count);
    } else if (to - e == 1) {
      RowLoops.subtract(into, factors[e], rows[columns[e]], scale, count);
    } else if (from == to) {
      RowLoops.scale(into, scale, count);
    }
  }
}
