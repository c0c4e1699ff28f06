package org.costate.ode;

/**
 * Loops over the first {@code count} entries of some rows. The JIT vectorises them because each has
 * a short body, one index for all its arrays, and no sum across entries.
 */
final class RowLoops {
  private RowLoops() {}

  static void scale(double[] into, double scale, int count) {
    for (int d = 0; d < count; d++) {
      into[d] *= scale;
    }
  }

  static void subtract(double[] into, double a, double[] x, double scale, int count) {
    for (int d = 0; d < count; d++) {
      into[d] = (into[d] - a * x[d]) * scale;
    }
  }

  static void subtract(
      double[] into, double a, double[] x, double b, double[] y, double scale, int count) {
    for (int d = 0; d < count; d++) {
      into[d] = (into[d] - a * x[d] - b * y[d]) * scale;
    }
  }

  static void subtract(
      double[] into,
      double a,
      double[] x,
      double b,
      double[] y,
      double c,
      double[] z,
      double scale,
      int count) {
    for (int d = 0; d < count; d++) {
      into[d] = (into[d] - a * x[d] - (b * y[d] + c * z[d])) * scale;
    }
  }

  /** Sets {@code out} to the weighted sum of row i of the five matrices from {@code first} on. */
  static void sumOfFive(
      double[] weights, double[][][] matrices, int first, int i, double[] out, int count) {
    double a = weights[first];
    double b = weights[first + 1];
    double c = weights[first + 2];
    double e = weights[first + 3];
    double f = weights[first + 4];
    double[] u = matrices[first][i];
    double[] v = matrices[first + 1][i];
    double[] w = matrices[first + 2][i];
    double[] x = matrices[first + 3][i];
    double[] y = matrices[first + 4][i];
    for (int d = 0; d < count; d++) {
      out[d] = a * u[d] + b * v[d] + c * w[d] + (e * x[d] + f * y[d]);
    }
  }

  /** Adds the squares of (value − a·x − rest) / (|value| + share·peak + floor). */
  static void addSquaredMisses(
      double[] value,
      double a,
      double[] x,
      double[] rest,
      double share,
      double[] peak,
      double floor,
      double[] sums,
      int count) {
    for (int d = 0; d < count; d++) {
      double miss =
          (value[d] - a * x[d] - rest[d]) / (Math.abs(value[d]) + share * peak[d] + floor);
      sums[d] += miss * miss;
    }
  }

  static void raise(double[] peak, double[] value, int count) {
    for (int d = 0; d < count; d++) {
      peak[d] = Math.max(peak[d], Math.abs(value[d]));
    }
  }
}
