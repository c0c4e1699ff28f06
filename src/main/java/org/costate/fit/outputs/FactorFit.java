package org.costate.fit.outputs;

import java.util.Arrays;
import java.util.List;

/**
 * Fits the scale factors and offsets of one curve together, to all the rows that they touch. That
 * is linear least squares, or on a log scale a few rounds of it.
 */
final class FactorFit {
  private static final int LOG_ROUNDS = 4;
  private static final int HALVINGS = 3;

  /** Keeps the equations solvable where one part of the curve is a multiple of another. */
  private static final double RIDGE = 1e-10;

  /** A round that gains less than this is the last. */
  private static final double SETTLED = 1e-4;

  private final int[] factors;
  private final List<Output> outputs;
  private final double[] lower;
  private final double[] upper;
  private final boolean logarithmic;

  FactorFit(int[] factors, List<Output> outputs, double[] lower, double[] upper) {
    this.factors = factors;
    this.outputs = outputs;
    this.lower = lower;
    this.upper = upper;
    logarithmic = outputs.stream().anyMatch(output -> output.logarithmic);
  }

  /** Moves the factors in a point, unless that would raise the loss. */
  void improve(double[] point) {
    double loss = move(point, solve(point, true), 0, squares(point));
    for (int round = 0; logarithmic && round < LOG_ROUNDS; round++) {
      double before = loss;
      loss = move(point, solve(point, false), HALVINGS, loss);
      if (!(before - loss > SETTLED * Math.min(1, loss))) {
        return;
      }
    }
  }

  private double move(double[] point, double[] target, int halvings, double loss) {
    double[] from = Arrays.stream(factors).mapToDouble(i -> point[i]).toArray();
    for (int tried = 0; tried <= halvings; tried++) {
      for (int j = 0; j < factors.length; j++) {
        target[j] = tried == 0 ? target[j] : (target[j] + from[j]) / 2;
        point[factors[j]] = target[j];
      }
      double moved = squares(point);
      if (moved < loss || (Double.isFinite(moved) && Double.isNaN(loss))) {
        return moved;
      }
    }
    for (int j = 0; j < factors.length; j++) {
      point[factors[j]] = from[j];
    }
    return loss;
  }

  private double squares(double[] point) {
    double sum = 0;
    for (Output output : outputs) {
      sum += output.share() * output.squares(point);
    }
    return sum;
  }

  /**
   * The factors that minimise the linearised squares.
   *
   * @param atData whether a logarithm is linearised at the data, which needs no near point, or at
   *     the curve
   */
  private double[] solve(double[] point, boolean atData) {
    int n = factors.length;
    double[][] normal = new double[n][n + 1];
    double[] row = new double[n + 1];
    for (Output output : outputs) {
      int[] places =
          Arrays.stream(output.factors).map(i -> Arrays.binarySearch(factors, i)).toArray();
      for (int k = 0; k < output.values.length; k++) {
        double curve = output.curve(k, point);
        double unit = !output.logarithmic ? 1 : atData ? output.values[k] : curve;
        Arrays.fill(row, 0);
        row[n] =
            output.logarithmic && !atData
                ? curve * (1 + output.residual(k, curve))
                : output.values[k];
        row[n] -= output.parts[places.length][k];
        for (int j = 0; j < places.length; j++) {
          if (places[j] >= 0) {
            row[places[j]] = output.parts[j][k];
          } else {
            row[n] -= point[output.factors[j]] * output.parts[j][k];
          }
        }
        double scale = unit * output.sd(k, point);
        double weight = output.share() * output.weights[k] / scale / scale;
        for (int j = 0; j < n; j++) {
          for (int l = 0; l <= n; l++) {
            normal[j][l] += weight * row[j] * row[l];
          }
        }
      }
    }
    return withinBounds(normal, point);
  }

  /** Solves the normal equations, and again with each factor that passes a bound held there. */
  private double[] withinBounds(double[][] normal, double[] point) {
    int n = factors.length;
    double[] solution = Arrays.stream(factors).mapToDouble(i -> point[i]).toArray();
    boolean[] held = new boolean[n];
    for (int j = 0; j < n; j++) {
      held[j] = !(normal[j][j] > 0);
    }
    boolean cut = true;
    while (cut) {
      eliminate(normal, held, solution);
      cut = false;
      for (int j = 0; j < n; j++) {
        double inside = Math.max(lower[factors[j]], Math.min(upper[factors[j]], solution[j]));
        if (!held[j] && inside != solution[j]) {
          solution[j] = inside;
          held[j] = true;
          cut = true;
        }
      }
    }
    return solution;
  }

  /** Gauss and Jordan's elimination, which needs no pivots as the matrix is positive definite. */
  private static void eliminate(double[][] normal, boolean[] held, double[] solution) {
    int n = solution.length;
    double[][] rows = new double[n][];
    for (int j = 0; j < n; j++) {
      rows[j] = held[j] ? new double[n + 1] : normal[j].clone();
      double ridge = held[j] ? 1 : RIDGE * normal[j][j];
      rows[j][j] += ridge;
      rows[j][n] += held[j] ? solution[j] : 0;
    }
    for (int pivot = 0; pivot < n; pivot++) {
      for (int j = 0; j < n; j++) {
        double factor = j == pivot ? 0 : rows[j][pivot] / rows[pivot][pivot];
        for (int l = pivot; l <= n; l++) {
          rows[j][l] -= factor * rows[pivot][l];
        }
      }
    }
    Arrays.setAll(solution, j -> rows[j][n] / rows[j][j]);
  }
}
