package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.OptimizerOptions;
import org.costate.optimize.Curvature;
import org.costate.optimize.Space;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.linear.EigenDecompositionSymmetric;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;

/**
 * The directions in which the loss rises most slowly from a minimum.
 *
 * @param directions unit vectors of changes relative to {@code sizes}, flattest first, without
 *     those in which it does not rise at all
 * @param isolated whether it is known to rise in every direction
 */
record FlatDirections(List<double[]> directions, double[] sizes, boolean isolated) {
  /** A dense decomposition of more would cost more than the look is worth. */
  private static final int MOST_UNKNOWNS = 60;

  /** A curvature below this share of the largest is within the error of a loose solve. */
  private static final double LEVEL = 1e-10;

  private static final FlatDirections UNKNOWN = new FlatDirections(List.of(), new double[0], false);

  static FlatDirections at(StartContext start, double[] best) {
    double[] point = start.coordinates().fromLinear(best);
    int n = point.length;
    List<Curvature> terms = new ArrayList<>();
    if (n > MOST_UNKNOWNS
        || new LocalMethodPolicy(start).main() != OptimizerOptions.Method.GAUSS_NEWTON
        || !Double.isFinite(start.cost().linearize(point, new double[n], terms))) {
      return UNKNOWN;
    }
    double[] unlimited = new double[n];
    Arrays.fill(unlimited, Double.POSITIVE_INFINITY);
    Space space = start.coordinates().around(point, unlimited);
    double[] sizes =
        IntStream.range(0, n)
            .mapToDouble(i -> space.lower()[i] < space.upper()[i] ? space.size(i, point[i]) : 0)
            .toArray();
    RealMatrix curvature = MatrixUtils.createRealMatrix(n, n);
    for (Curvature term : terms) {
      int[] at = term.variables();
      for (double[] row : term.root()) {
        for (int j = 0; j < at.length; j++) {
          for (int k = 0; k < at.length; k++) {
            curvature.addToEntry(at[j], at[k], (row[j] * sizes[at[j]]) * (row[k] * sizes[at[k]]));
          }
        }
      }
    }
    double trace = curvature.getTrace();
    if (!(trace > 0 && Double.isFinite(trace))) {
      return UNKNOWN;
    }
    try {
      var eigen =
          new EigenDecompositionSymmetric(curvature.scalarMultiply(1 / trace), 1e-12, false);
      List<double[]> directions =
          IntStream.range(0, n)
              .filter(k -> eigen.getEigenvalue(k) > LEVEL)
              .mapToObj(k -> eigen.getEigenvector(k).toArray())
              .toList();
      long free = Arrays.stream(sizes).filter(size -> size > 0).count();
      return new FlatDirections(directions, sizes, directions.size() == free);
    } catch (MathIllegalStateException noConvergence) {
      return UNKNOWN;
    }
  }
}
