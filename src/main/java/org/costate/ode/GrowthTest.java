package org.costate.ode;

import java.util.Arrays;

/**
 * Tells whether some states would grow by feeding on each other, however small they are. With N the
 * positive couplings among them, that is so unless σ·I − diag(J) − N is an M-matrix, and it is one
 * just when elimination meets only positive pivots.
 */
public final class GrowthTest {
  /** Among more states than this, each is tested alone. */
  private static final int MAX_COUPLED = 400;

  private double[] entries = {};
  private double[] matrix = {};
  private int[] ranks = {};
  private double[] columnSums = {};

  /** A test with no work arrays yet. */
  public GrowthTest() {}

  /** Whether the members can grow faster than at {@code rate}. False if there is no Jacobian. */
  public boolean grows(
      OdeSystem system, double time, double[] state, boolean[] members, double rate) {
    Sparsity sparsity = system.sparsity().orElse(null);
    if (sparsity == null) {
      return false;
    }
    if (ranks.length == 0) {
      entries = new double[sparsity.entries()];
      ranks = new int[state.length];
      columnSums = new double[state.length];
    }
    system.jacobian(time, state, entries);
    if (isDominant(sparsity, members, rate)) {
      return false;
    }
    int count = 0;
    for (int i = 0; i < state.length; i++) {
      ranks[i] = members[i] && count < MAX_COUPLED ? count++ : -1;
    }
    matrix = matrix.length < count * count ? new double[count * count] : matrix;
    Arrays.fill(matrix, 0, count * count, 0);
    for (int i = 0; i < state.length; i++) {
      for (int e = sparsity.rowStarts[i]; members[i] && e < sparsity.rowStarts[i + 1]; e++) {
        int j = sparsity.columns[e];
        if (i == j && entries[e] > rate) {
          return true;
        }
        // The margin keeps rounding from making growth of a total that is only conserved.
        if (ranks[i] >= 0 && ranks[j] >= 0) {
          matrix[ranks[i] * count + ranks[j]] =
              i == j ? -entries[e] * (1 + 1e-9) : -Math.max(entries[e], 0);
        }
      }
    }
    return meetsPivotBelow(-rate, count);
  }

  /** Whether each member loses what the others gain from it, which needs no elimination to see. */
  private boolean isDominant(Sparsity sparsity, boolean[] members, double rate) {
    Arrays.fill(columnSums, 0);
    for (int i = 0; i < members.length; i++) {
      for (int e = sparsity.rowStarts[i]; members[i] && e < sparsity.rowStarts[i + 1]; e++) {
        int j = sparsity.columns[e];
        columnSums[j] += i == j ? entries[e] : Math.max(entries[e], 0);
      }
    }
    for (int j = 0; j < members.length; j++) {
      if (members[j] && !(columnSums[j] < rate)) {
        return false;
      }
    }
    return true;
  }

  private boolean meetsPivotBelow(double least, int count) {
    for (int k = 0; k < count; k++) {
      double pivot = matrix[k * count + k] - least;
      if (pivot <= 0) {
        return true;
      }
      for (int i = k + 1; i < count; i++) {
        double factor = matrix[i * count + k] / pivot;
        for (int j = k + 1; factor != 0 && j < count; j++) {
          matrix[i * count + j] -= factor * matrix[k * count + j];
        }
      }
    }
    return false;
  }
}
