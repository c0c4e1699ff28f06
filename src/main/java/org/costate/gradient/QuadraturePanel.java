package org.costate.gradient;

import org.costate.measure.DensityPiece;
import org.costate.model.Solution;
import org.costate.ode.Step;

/**
 * The error and the density at the seven nodes of a Lobatto–Kronrod rule (Gander and Gautschi,
 * 2000). The rule has degree 9, and the one within it degree 5. Both have nodes at the ends, so no
 * kink can lie outside the outermost node.
 */
final class QuadraturePanel {
  static final int NODES = 7;

  /** A tail below this is about to underflow. */
  private static final double VANISHING = 1e-250;

  private static final double[] POSITIONS = {
    -1, -Math.sqrt(2.0 / 3), -Math.sqrt(0.2), 0, Math.sqrt(0.2), Math.sqrt(2.0 / 3), 1
  };
  private static final double[] FINE = {
    11.0 / 210, 72.0 / 245, 125.0 / 294, 16.0 / 35, 125.0 / 294, 72.0 / 245, 11.0 / 210
  };
  private static final double[] COARSE = {1.0 / 6, 0, 5.0 / 6, 0, 5.0 / 6, 0, 1.0 / 6};

  /** The error h, and Σ x·∂h/∂x, which stands for its gradient. */
  final double[] errors = new double[NODES];

  final double[] slopes = new double[NODES];
  final double[] ones = {1, 1, 1, 1, 1, 1, 1};

  private final double[] times = new double[NODES];
  private final double[] densities = new double[NODES];
  private final CompiledTerm[] terms;
  private final DensityData data;

  /** How far the rounding of a time can change the density, relative to its size. */
  private double rounding;

  QuadraturePanel(CompiledTerm[] terms, DensityData data) {
    this.terms = terms;
    this.data = data;
  }

  void evaluate(Solution solution, Step step, DensityPiece piece, double from, double to) {
    double half = (to - from) / 2;
    rounding = Math.min(1e-6, 30 * Math.ulp(to) / (piece.to() - piece.from()));
    // The ends are drawn in, as the data or the density may jump exactly there.
    double margin = Math.max(Math.ulp(Math.abs(from) + Math.abs(to)), 1e-13 * half);
    for (int node = 0; node < NODES; node++) {
      double offset = POSITIONS[node] * half;
      times[node] =
          from
              + half
              + (node % (NODES - 1) == 0 ? POSITIONS[node] * Math.max(0, half - margin) : offset);
      densities[node] = half * piece.density().applyAsDouble(times[node]);
      errors[node] = 0;
      slopes[node] = 0;
      for (int j = 0; j < terms.length && densities[node] != 0; j++) {
        if (data.load(j, piece, times[node])) {
          // In a marginal cell an infinite error is only a time at which the row cannot have been
          // taken.
          errors[node] +=
              terms[j].evaluate(solution, step, times[node], piece.cell() != DensityPiece.NO_CELL);
          TermKernel kernel = terms[j].error;
          for (int k = 0; k < kernel.states.length; k++) {
            slopes[node] += kernel.state[k] * kernel.byState(k);
          }
        }
      }
    }
    solution.poll();
  }

  double integral(double[] values) {
    double sum = 0;
    for (int node = 0; node < NODES; node++) {
      sum += FINE[node] * densities[node] * values[node];
    }
    return sum;
  }

  double absoluteIntegral(double[] values) {
    double sum = 0;
    for (int node = 0; node < NODES; node++) {
      sum += FINE[node] * densities[node] * Math.abs(values[node]);
    }
    return sum;
  }

  /** The difference between the two rules, less what rounding explains. */
  double doubt(double[] values) {
    double sum = 0;
    for (int node = 0; node < NODES; node++) {
      sum += (FINE[node] - COARSE[node]) * densities[node] * values[node];
    }
    return Math.max(0, Math.abs(sum) - rounding * absoluteIntegral(values) - VANISHING);
  }

  /** Hands the nodes to the one adjoint as atoms, each with its weight times its factor. */
  void addAsAtoms(
      Solution solution, Step step, DensityPiece piece, double[] factors, LossSums sums) {
    for (int node = 0; node < NODES && sums.differentiates; node++) {
      double weight = FINE[node] * densities[node] * factors[node];
      for (int j = 0; j < terms.length && weight != 0; j++) {
        if (data.load(j, piece, times[node])) {
          terms[j].add(solution, step, times[node], weight, sums);
        }
      }
    }
  }
}
