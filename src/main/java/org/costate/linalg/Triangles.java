package org.costate.linalg;

/** Upper triangular square roots R, kept by Givens rotations so that RᵀR is never formed. */
public final class Triangles {
  private Triangles() {}

  /** Adds row·rowᵀ to RᵀR. The row is zero before {@code from}, and is all zero afterwards. */
  public static void fold(double[][] triangle, double[] row, int from) {
    int n = triangle.length;
    for (int k = from; k < n; k++) {
      double entry = row[k];
      if (entry == 0) {
        continue;
      }
      double[] upper = triangle[k];
      double radius = Math.sqrt(upper[k] * upper[k] + entry * entry);
      // The squares may have left the range of the numbers, and hypot is too slow to use always.
      if (!(radius > 1e-150 && radius < 1e150)) {
        radius = Math.hypot(upper[k], entry);
      }
      double cosine = upper[k] / radius;
      double sine = entry / radius;
      upper[k] = radius;
      row[k] = 0;
      for (int j = k + 1; j < n; j++) {
        double above = upper[j];
        upper[j] = cosine * above + sine * row[j];
        row[j] = cosine * row[j] - sine * above;
      }
    }
  }

  /**
   * Forward substitution with Rᵀ, in place, where column k stands for v[columns[k]]. It solves for
   * the first {@code rows} entries, and subtracts their part from the later ones.
   */
  static void forward(double[][] triangle, int rows, int[] columns, double[] v) {
    for (int k = 0; k < rows; k++) {
      double[] row = triangle[k];
      double solved = v[columns[k]] / row[k];
      v[columns[k]] = solved;
      for (int j = k + 1; j < columns.length; j++) {
        v[columns[j]] -= row[j] * solved;
      }
    }
  }

  /**
   * Back substitution with R for the first {@code rows} entries, given that the later ones are
   * solved. The entries are indexed as in {@link #forward}.
   */
  static void backward(double[][] triangle, int rows, int[] columns, double[] v) {
    for (int k = rows - 1; k >= 0; k--) {
      double[] row = triangle[k];
      double sum = v[columns[k]];
      for (int j = k + 1; j < columns.length; j++) {
        sum -= row[j] * v[columns[j]];
      }
      v[columns[k]] = sum / row[k];
    }
  }
}
