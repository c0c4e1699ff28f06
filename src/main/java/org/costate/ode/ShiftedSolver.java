package org.costate.ode;

/** Solves (σ·I − J)·z = r in place, for a real J and a complex σ. A singular matrix gives NaN. */
sealed interface ShiftedSolver permits DenseSolver, SparseSolver {
  void factor(double[] jacobian, double shiftReal, double shiftImaginary);

  void solve(double[] real, double[] imaginary);

  /** Solves with the conjugate transpose. */
  void solveAdjoint(double[] real, double[] imaginary);
}
