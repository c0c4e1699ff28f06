package org.costate.ode;

import java.util.Arrays;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.complex.Complex;
import org.hipparchus.linear.EigenDecompositionNonSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The coefficients of a Radau IIA method with an even number of stages, computed from its
 * definition (Hairer and Wanner, Solving Ordinary Differential Equations II, section IV.5).
 */
final class RadauTableau {
  /**
   * A basis in which a stage matrix has 2 × 2 blocks, each of them a complex number.
   *
   * @param into takes stage values into the basis
   * @param back takes them back
   */
  record Basis(double[][] into, double[][] back) {}

  /** The collocation nodes; the last is 1. */
  final double[] nodes;

  /** Row k takes the stage increments to the coefficient of θ^(k + 1). */
  final double[][] toPolynomial;

  final double[][] fromPolynomial;

  /** The row sums of A⁻¹. */
  final double[] inverseRowSums;

  /** One of each conjugate pair of the eigenvalues of A⁻¹. */
  final Complex[] eigenvalues;

  /** The bases for A⁻¹ and for its transpose. */
  final Basis forward;

  final Basis backward;

  RadauTableau(int stages) {
    nodes = nodes(stages);
    RealMatrix powers = MatrixUtils.createRealMatrix(stages, stages);
    RealMatrix slopes = MatrixUtils.createRealMatrix(stages, stages);
    for (int i = 0; i < stages; i++) {
      for (int k = 0; k < stages; k++) {
        powers.setEntry(i, k, Math.pow(nodes[i], k + 1));
        slopes.setEntry(i, k, (k + 1) * Math.pow(nodes[i], k));
      }
    }
    RealMatrix coefficients = MatrixUtils.inverse(powers);
    toPolynomial = coefficients.getData();
    fromPolynomial = coefficients.transpose().getData();
    RealMatrix inverse = slopes.multiply(coefficients);

    RealMatrix vectors = new EigenDecompositionNonSymmetric(inverse).getV();
    RealMatrix inverseVectors = MatrixUtils.inverse(vectors);
    RealMatrix blocks = inverseVectors.multiply(inverse).multiply(vectors);
    eigenvalues = new Complex[stages / 2];
    Arrays.setAll(
        eigenvalues,
        k -> new Complex(blocks.getEntry(2 * k, 2 * k), blocks.getEntry(2 * k + 1, 2 * k)));
    // From the very factors that the stages are solved with, so that the adjoint is their
    // transpose.
    RealMatrix pure = MatrixUtils.createRealMatrix(stages, stages);
    for (int k = 0; k < eigenvalues.length; k++) {
      double real = eigenvalues[k].getReal();
      double imaginary = eigenvalues[k].getImaginary();
      pure.setSubMatrix(new double[][] {{real, -imaginary}, {imaginary, real}}, 2 * k, 2 * k);
    }
    inverseRowSums =
        Arrays.stream(vectors.multiply(pure).multiply(inverseVectors).getData())
            .mapToDouble(row -> Arrays.stream(row).sum())
            .toArray();
    forward = new Basis(inverseVectors.getData(), vectors.getData());
    backward = new Basis(vectors.transpose().getData(), inverseVectors.transpose().getData());
  }

  /** The roots of Pₛ(2θ − 1) − Pₛ₋₁(2θ − 1), with P the Legendre polynomials. */
  private static double[] nodes(int stages) {
    PolynomialFunction radau =
        PolynomialsUtils.createLegendrePolynomial(stages)
            .subtract(PolynomialsUtils.createLegendrePolynomial(stages - 1));
    double[] nodes = new double[stages];
    int found = 0;
    for (int cell = -100; found < stages - 1; cell++) {
      double from = cell / 100.0;
      double to = (cell + 1) / 100.0;
      if (radau.value(from) * radau.value(to) < 0) {
        nodes[found++] = (1 + new BrentSolver(1e-16, 1e-16, 0).solve(200, radau, from, to)) / 2;
      }
    }
    nodes[stages - 1] = 1;
    return nodes;
  }
}
