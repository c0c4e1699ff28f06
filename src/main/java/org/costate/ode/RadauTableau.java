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

    for (int i = 0; i < stages; i++) {
      for (int k = 0; k < stages; k++) {
        powers.setEntry(i, k, Math.pow(nodes[i], k + 1));
      }
    }
    RealMatrix coefficients = MatrixUtils.inverse(powers);
    toPolynomial = coefficients.getData();
    fromPolynomial = coefficients.transpose().getData();
    RealMatrix inverse = differentiation(nodes);

    EigenDecompositionNonSymmetric decomposition =
        new EigenDecompositionNonSymmetric(inverse, 1e-16);
    RealMatrix vectors = decomposition.getV();
    RealMatrix inverseVectors = MatrixUtils.inverse(vectors);
    RealMatrix blocks = decomposition.getD();
    eigenvalues = new Complex[stages / 2];
    Arrays.setAll(
        eigenvalues,
        k -> new Complex(blocks.getEntry(2 * k, 2 * k), blocks.getEntry(2 * k + 1, 2 * k)));
    inverseRowSums =
        Arrays.stream(inverse.getData()).mapToDouble(row -> Arrays.stream(row).sum()).toArray();
    forward = new Basis(inverseVectors.getData(), vectors.getData());
    backward = new Basis(vectors.transpose().getData(), inverseVectors.transpose().getData());
  }

  /** A⁻¹: the slopes at the nodes of the Lagrange polynomials on the nodes and 0. */
  private static RealMatrix differentiation(double[] nodes) {
    double[] products = nodes.clone();
    double[][] slopes = new double[nodes.length][nodes.length];
    for (int i = 0; i < nodes.length; i++) {
      slopes[i][i] = 1 / nodes[i];
      for (int j = 0; j < nodes.length; j++) {
        products[i] *= i == j ? 1 : nodes[i] - nodes[j];
        slopes[i][i] += i == j ? 0 : 1 / (nodes[i] - nodes[j]);
      }
    }
    for (int i = 0; i < nodes.length; i++) {
      for (int j = 0; j < nodes.length; j++) {
        slopes[i][j] = i == j ? slopes[i][i] : products[i] / products[j] / (nodes[i] - nodes[j]);
      }
    }
    return MatrixUtils.createRealMatrix(slopes);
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
