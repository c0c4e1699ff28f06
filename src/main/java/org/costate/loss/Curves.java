package org.costate.loss;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.costate.measure.Outline;
import org.costate.model.Interpolation;
import org.costate.model.Piecewise;

/** The ways in which data become a {@link Curve}. */
final class Curves {
  private Curves() {}

  /** Bridges the gaps of a column, and has no value before its first or after its last. */
  static Curve through(double[] times, double[] values, Interpolation interpolation) {
    for (int row = 0; row < times.length; row++) {
      if (Double.isFinite(times[row]) && Double.isFinite(values[row])) {
        Piecewise pieces = Piecewise.of(times, values, interpolation);
        double last =
            interpolation == Interpolation.PREVIOUS
                ? Double.POSITIVE_INFINITY
                : pieces.knots()[pieces.knots().length - 1];
        return new Sampled(pieces, last);
      }
    }
    return new Written(time -> Double.NaN, new double[0]);
  }

  static Curve of(Outline outline) {
    return new Written(outline.function(), outline.breaks());
  }

  static Curve mapped(Curve curve, DoubleUnaryOperator function) {
    return new Mapped(curve, function);
  }

  record Sampled(Piecewise pieces, double last) implements Curve {
    @Override
    public double at(double time) {
      return time < pieces.knots()[0] || time > last ? Double.NaN : pieces.at(time);
    }

    @Override
    public double nextBreak(double time) {
      int next = pieces.pieceAt(time) + 1;
      return next < pieces.knots().length ? pieces.knots()[next] : Double.POSITIVE_INFINITY;
    }

    /** The time of the lowest local minimum between the knots, or the first knot. */
    double lowestDipAt() {
      double[] knots = pieces.knots();
      double[] c = pieces.coefficients();
      double lowestAt = knots[0];
      for (int i = 0; i + 1 < knots.length; i++) {
        double slope = c[4 * i + 1];
        double bend = c[4 * i + 2];
        double root = Math.sqrt(bend * bend - 3 * slope * c[4 * i + 3]);
        double time =
            knots[i] + (bend > 0 ? -slope / (bend + root) : (root - bend) / (3 * c[4 * i + 3]));
        if (time > knots[i] && time < knots[i + 1] && at(time) < at(lowestAt)) {
          lowestAt = time;
        }
      }
      return lowestAt;
    }
  }

  private record Written(DoubleUnaryOperator function, double[] breaks) implements Curve {
    @Override
    public double at(double time) {
      return function.applyAsDouble(time);
    }

    @Override
    public double nextBreak(double time) {
      int found = Arrays.binarySearch(breaks, time);
      int next = found >= 0 ? found + 1 : -found - 1;
      // The search puts −0 before 0.
      if (next < breaks.length && breaks[next] <= time) {
        next++;
      }
      return next < breaks.length ? breaks[next] : Double.POSITIVE_INFINITY;
    }
  }

  private record Mapped(Curve curve, DoubleUnaryOperator function) implements Curve {
    @Override
    public double at(double time) {
      return function.applyAsDouble(curve.at(time));
    }

    @Override
    public double nextBreak(double time) {
      return curve.nextBreak(time);
    }
  }
}
