package org.costate.ode;

import java.util.Arrays;
import org.hipparchus.complex.Complex;

/**
 * Solves the stage equations of {@link Radau}, (A⁻¹/h)·Z = F(Z), or their transpose, by a Newton
 * iteration with one Jacobian. In the eigenbasis of A⁻¹ that takes one complex solve for each pair
 * of stages (Butcher, 1976).
 */
final class StageSolver {
  private static final int STAGES = Radau.STAGES;

  /** The unknowns Z, by stage. */
  final double[][] increments;

  /** The right-hand sides F, which the caller fills before each {@link #improve}. */
  final double[][] rates;

  private final RadauTableau tableau;
  private final int size;
  private final ShiftedSolver solver;

  /** The eigenvalues of A⁻¹ over the length of the step, in pairs. */
  private final double[] shifts = new double[STAGES];

  private final double[][] transformed;
  private final double[][] correction;
  private final double[] squares;

  StageSolver(RadauTableau tableau, Sparsity sparsity) {
    this.tableau = tableau;
    size = sparsity.size();
    solver = sparsity.newSolver();
    increments = new double[STAGES][size];
    rates = new double[STAGES][size];
    transformed = new double[STAGES][size];
    correction = new double[STAGES][size];
    squares = new double[size];
  }

  void factor(double[] jacobian, double stepLength) {
    for (int k = 0; k < STAGES / 2; k++) {
      Complex eigenvalue = tableau.eigenvalues[k];
      shifts[2 * k] = eigenvalue.getReal() / stepLength;
      shifts[2 * k + 1] = eigenvalue.getImaginary() / stepLength;
    }
    solver.factor(jacobian, shifts);
  }

  /** Takes the present {@link #increments} as the first guess. */
  void begin(boolean transposed) {
    mix((transposed ? tableau.backward : tableau.forward).into(), increments, transformed, 0);
  }

  /** One iteration. Returns the weighted size of the correction, and spoils {@link #rates}. */
  double improve(boolean transposed, double[] weights) {
    RadauTableau.Basis basis = transposed ? tableau.backward : tableau.forward;
    mix(basis.into(), rates, correction, 0);
    for (int k = 0; k < STAGES; k += 2) {
      double real = shifts[k];
      double imaginary = transposed ? -shifts[k + 1] : shifts[k + 1];
      double[] u = transformed[k];
      double[] v = transformed[k + 1];
      double[] du = correction[k];
      double[] dv = correction[k + 1];
      for (int i = 0; i < size; i++) {
        du[i] -= real * u[i] - imaginary * v[i];
        dv[i] -= imaginary * u[i] + real * v[i];
      }
    }
    if (transposed) {
      solver.solveAdjoint(correction);
    } else {
      solver.solve(correction);
    }
    for (int k = 0; k < STAGES; k++) {
      double[] u = transformed[k];
      double[] du = correction[k];
      for (int i = 0; i < size; i++) {
        u[i] += du[i];
      }
    }
    mix(basis.back(), correction, rates, 0);
    // Summed by state first, which the JIT can vectorise.
    for (int j = 0; j < STAGES; j++) {
      double[] z = increments[j];
      double[] change = rates[j];
      for (int i = 0; i < size; i++) {
        z[i] += change[i];
        squares[i] += change[i] * weights[i] * (change[i] * weights[i]);
      }
    }
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += squares[i];
      squares[i] = 0;
    }
    return Math.sqrt(sum / STAGES);
  }

  /** The weighted sum of squares of (μ/h − J)⁻¹·defect: the error that the defect causes. */
  double filteredSquares(double[] defect, double[] weights) {
    System.arraycopy(defect, 0, correction[0], 0, size);
    for (int k = 1; k < STAGES; k++) {
      Arrays.fill(correction[k], 0);
    }
    solver.solveFirst(correction);
    double sum = 0;
    for (int i = 0; i < size; i++) {
      double real = correction[0][i] * weights[i];
      double imaginary = correction[1][i] * weights[i];
      sum += real * real + imaginary * imaginary;
    }
    return sum;
  }

  /** Sets {@code out[firstOut + r]} to row r of the matrix times the six vectors of {@code in}. */
  static void mix(double[][] matrix, double[][] in, double[][] out, int firstOut) {
    double[] a = in[0];
    double[] b = in[1];
    double[] c = in[2];
    double[] d = in[3];
    double[] e = in[4];
    double[] f = in[5];
    for (int r = 0; r < STAGES; r++) {
      double[] row = matrix[r];
      double ra = row[0];
      double rb = row[1];
      double rc = row[2];
      double rd = row[3];
      double re = row[4];
      double rf = row[5];
      double[] result = out[firstOut + r];
      for (int i = 0; i < result.length; i++) {
        result[i] = ra * a[i] + rb * b[i] + rc * c[i] + (rd * d[i] + re * e[i] + rf * f[i]);
      }
    }
  }
}
