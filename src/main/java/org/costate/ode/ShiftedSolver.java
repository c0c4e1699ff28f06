package org.costate.ode;

/**
 * Solves (σ·I − J)·z = r in place, for a real J and three complex σ at once. Complex numbers and
 * vectors come in pairs, the real part first. A singular matrix gives NaN.
 */
sealed interface ShiftedSolver permits DenseSolver, SparseSolver {
  /** The real and imaginary parts of the three systems. */
  int PARTS = 6;

  void factor(double[] jacobian, double[] shifts);

  void solve(double[][] vectors);

  /** Solves at least the first system, and may spoil the vectors of the others. */
  void solveFirst(double[][] vectors);

  /** Solves with the conjugate transposes. */
  void solveAdjoint(double[][] vectors);
}
