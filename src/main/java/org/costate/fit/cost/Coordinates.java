package org.costate.fit.cost;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.optimize.Space;

/** The unknowns as a descent sees them: each on its own scale, with bounds and a size. */
public final class Coordinates {
  /** The least size of an unknown that keeps its sign, relative to its first value. */
  private static final double FLOOR_OF_ONE_SIGN = 0.01;

  /** The same for an unknown that may have to cross zero. */
  private static final double FLOOR_OF_EITHER_SIGN = 0.1;

  /** The size of t0 as a share of the measured span. Its value depends on the calendar. */
  private static final double SHARE_OF_SPAN = 0.2;

  private final Unknown[] unknowns;
  private final Scale[] scales;
  private final double[] lower;
  private final double[] upper;
  private final double span;

  public Coordinates(Problem problem) {
    List<Unknown> list = problem.unknowns();
    unknowns = list.toArray(Unknown[]::new);
    scales = list.stream().map(Unknown::scale).toArray(Scale[]::new);
    lower = list.stream().mapToDouble(u -> u.scale().fromLinear(u.min())).toArray();
    upper = list.stream().mapToDouble(u -> u.scale().fromLinear(u.max())).toArray();
    span =
        problem.experiments().stream()
            .mapToDouble(e -> e.target().end() - e.target().start())
            .filter(length -> length > 0)
            .max()
            .orElse(0);
  }

  public int dimension() {
    return scales.length;
  }

  public double[] fromLinear(double[] linear) {
    double[] point = new double[linear.length];
    for (int i = 0; i < point.length; i++) {
      point[i] = scales[i].fromLinear(linear[i]);
    }
    return point;
  }

  public double[] toLinear(double[] point) {
    double[] linear = new double[point.length];
    toLinear(point, linear);
    return linear;
  }

  public void toLinear(double[] point, double[] linear) {
    for (int i = 0; i < point.length; i++) {
      linear[i] = scales[i] == Scale.LINEAR ? point[i] : fromLogarithm(i, point[i]);
    }
  }

  /** The derivative of unknown i by its coordinate, at its linear value. */
  double slope(int i, double linear) {
    return scales[i].slopeAt(linear);
  }

  /** Whether some unknown's value says nothing of its size. */
  public boolean lacksSizes(double[] point) {
    for (int i = 0; i < point.length; i++) {
      if (scales[i] == Scale.LINEAR && point[i] == 0 && unknowns[i].guess() == 0) {
        return true;
      }
    }
    return false;
  }

  /**
   * The space for a descent from a point.
   *
   * @param reach for each unknown, the distance over which its slope would change the loss by the
   *     loss's own magnitude, or +∞. It sizes an unknown that stands at 0.
   */
  public Space around(double[] point, double[] reach) {
    int n = point.length;
    double[] smallest = new double[n];
    double[] largest = new double[n];
    for (int i = 0; i < n; i++) {
      double width = upper[i] > lower[i] ? upper[i] - lower[i] : Double.POSITIVE_INFINITY;
      if (scales[i] != Scale.LINEAR) {
        largest[i] = Math.min(width, 1 / scales[i].slopeAt(1));
        smallest[i] = largest[i];
      } else if (unknowns[i].place() == Unknown.Place.T0 && span > 0) {
        largest[i] = Math.min(width, SHARE_OF_SPAN * span);
        smallest[i] = largest[i];
      } else {
        largest[i] = width;
        smallest[i] = Math.min(width, floor(i, point[i], reach[i]));
      }
    }
    return new Space(lower, upper, smallest, largest);
  }

  private double floor(int i, double value, double reach) {
    double typical = unknowns[i].typicalSize();
    if (unknowns[i].guess() == 0) {
      boolean isReachKnown = value == 0 && reach > 0 && Double.isFinite(reach);
      double size = isReachKnown ? Math.min(reach, Math.max(typical, 1e-4 * reach)) : typical;
      return value == 0 ? size : Math.abs(value);
    }
    boolean oneSign = lower[i] >= 0 || upper[i] <= 0;
    return (oneSign ? FLOOR_OF_ONE_SIGN : FLOOR_OF_EITHER_SIGN) * typical;
  }

  /** A bound comes back exactly, whatever the logarithm's rounding. */
  private double fromLogarithm(int i, double coordinate) {
    Unknown unknown = unknowns[i];
    if (coordinate <= lower[i] || coordinate >= upper[i]) {
      return coordinate <= lower[i] ? unknown.min() : unknown.max();
    }
    double linear = Math.max(Double.MIN_NORMAL, scales[i].toLinear(coordinate));
    return Math.max(unknown.min(), Math.min(unknown.max(), linear));
  }
}
