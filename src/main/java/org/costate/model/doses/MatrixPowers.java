package org.costate.model.doses;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The powers M, M², M⁴, … of the derivative of a period's map. They extrapolate over any 2ᵐ periods
 * with m products. Unlike the inverse of I − M, they cannot lead to an unstable fixed point, and a
 * conserved total does not make them singular.
 */
final class MatrixPowers {
  /** What has not decayed in 2³⁰ periods counts as kept for ever. */
  private static final int MOST_LEVELS = 30;

  private static final double VANISHED = 1e-16;
  private static final double OVERFLOWING = 1e100;

  /** Powers that differ by less are the same projection onto what is conserved. */
  private static final double UNCHANGED = 1e-6;

  private final List<double[][]> powers = new ArrayList<>();
  private final double[] sizes;
  private final boolean contracts;

  /** Entries are judged against the sizes of the states. */
  MatrixPowers(double[][] matrix, double[] sizes) {
    this.sizes = sizes;
    double[][] zero = new double[sizes.length][sizes.length];
    double[][] power = matrix;
    powers.add(power);
    double norm = distance(power, zero);
    while (norm > VANISHED && norm < OVERFLOWING && levels() < MOST_LEVELS) {
      power = squared(power);
      powers.add(power);
      norm = distance(power, zero);
    }
    contracts = norm <= VANISHED;
  }

  /** Whether every disturbance dies out. */
  boolean contracts() {
    return contracts;
  }

  /** The highest m for which there is a power. */
  int levels() {
    return powers.size() - 1;
  }

  /** The m, up to a limit, after which all that decays has decayed. */
  int settledLevel(int most) {
    int level = 0;
    while (level < Math.min(most, levels())
        && distance(powers.get(level), powers.get(level + 1)) > UNCHANGED) {
      level++;
    }
    return level;
  }

  /** Mᴷ·vector, for K = 2 to the level. */
  double[] times(double[] vector, int level) {
    double[][] power = powers.get(level);
    double[] product = new double[vector.length];
    for (int i = 0; i < vector.length; i++) {
      for (int j = 0; j < vector.length; j++) {
        product[i] += power[i][j] * vector[j];
      }
    }
    return product;
  }

  /** (I + M + … + Mᴷ⁻¹)·vector, which is (I + M)(I + M²)(I + M⁴)…·vector. */
  double[] summed(double[] vector, int level) {
    double[] sum = vector.clone();
    for (int m = 0; m < level; m++) {
      double[] more = times(sum, m);
      Arrays.setAll(sum, i -> sum[i] + more[i]);
    }
    return sum;
  }

  private double distance(double[][] one, double[][] other) {
    double largest = 0;
    for (int i = 0; i < sizes.length; i++) {
      for (int j = 0; j < sizes.length; j++) {
        largest = Math.max(largest, Math.abs(one[i][j] - other[i][j]) * sizes[j] / sizes[i]);
      }
    }
    return largest;
  }

  private static double[][] squared(double[][] matrix) {
    int size = matrix.length;
    double[][] square = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        for (int j = 0; j < size; j++) {
          square[i][j] += matrix[i][k] * matrix[k][j];
        }
      }
    }
    return square;
  }
}
