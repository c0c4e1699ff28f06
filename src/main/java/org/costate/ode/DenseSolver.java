package org.costate.ode;

import java.util.Arrays;

/** For small systems: an inverse for each shift. */
final class DenseSolver implements ShiftedSolver {
  private final ComplexInverse[] inverses = new ComplexInverse[PARTS / 2];

  DenseSolver(Sparsity sparsity) {
    Arrays.setAll(inverses, k -> new ComplexInverse(sparsity));
  }

  @Override
  public void factor(double[] jacobian, double[] shifts) {
    for (int k = 0; k < inverses.length; k++) {
      inverses[k].factor(jacobian, shifts[2 * k], shifts[2 * k + 1]);
    }
  }

  @Override
  public void solve(double[][] vectors) {
    for (int k = 0; k < inverses.length; k++) {
      inverses[k].solve(vectors[2 * k], vectors[2 * k + 1]);
    }
  }

  @Override
  public void solveFirst(double[][] vectors) {
    inverses[0].solve(vectors[0], vectors[1]);
  }

  @Override
  public void solveAdjoint(double[][] vectors) {
    for (int k = 0; k < inverses.length; k++) {
      inverses[k].solveAdjoint(vectors[2 * k], vectors[2 * k + 1]);
    }
  }
}
