package org.costate.fit.residuals;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.costate.loss.Target;
import org.costate.measure.DensityPiece;

/** The mean and variance that an uncertain time gives the curve at each row. */
final class TimeBlur {
  /** A piece is narrow enough in its features for so many even points. */
  private static final int NODES = 7;

  private final double[] means;
  private final double[] variances;

  /** Costs one solve. */
  TimeBlur(Target target, Function<double[], double[]> curve) {
    List<DensityPiece> pieces =
        target.observations().measure().density().stream()
            .filter(piece -> piece.row() >= 0)
            .toList();
    double[] times = new double[NODES * pieces.size()];
    Arrays.setAll(
        times,
        k -> {
          DensityPiece piece = pieces.get(k / NODES);
          return piece.from() + (piece.to() - piece.from()) * (k % NODES + 0.5) / NODES;
        });
    double[] values = times.length == 0 ? times : curve.apply(times);
    int rows = target.observations().measurements().times().length;
    double[] masses = new double[rows];
    means = new double[rows];
    variances = new double[rows];
    for (int k = 0; k < times.length; k++) {
      DensityPiece piece = pieces.get(k / NODES);
      double mass = piece.density().applyAsDouble(times[k]) * (piece.to() - piece.from());
      int row = piece.row();
      if (mass > 0 && Double.isFinite(values[k])) {
        double gap = values[k] - means[row];
        masses[row] += mass;
        means[row] += gap * mass / masses[row];
        variances[row] += mass * gap * (values[k] - means[row]);
      }
    }
    Arrays.setAll(means, row -> masses[row] > 0 ? means[row] : Double.NaN);
    Arrays.setAll(variances, row -> masses[row] > 0 ? variances[row] / masses[row] : 0);
  }

  /** The row's mean, or the given value if its time is certain. */
  double mean(int row, double otherwise) {
    return Double.isNaN(means[row]) ? otherwise : means[row];
  }

  double variance(int row) {
    return variances[row];
  }
}
