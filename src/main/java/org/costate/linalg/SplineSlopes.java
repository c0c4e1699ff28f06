package org.costate.linalg;

/**
 * The slopes of the not-a-knot cubic spline. Hipparchus has only the natural spline, whose zero
 * curvature at the ends costs two orders of accuracy there.
 */
public final class SplineSlopes {
  private SplineSlopes() {}

  /** The slope at each of three or more knots, given the slopes of the chords between them. */
  public static double[] notAKnot(double[] knots, double[] chords) {
    int last = knots.length - 1;
    double[] width = new double[last];
    for (int i = 0; i < last; i++) {
      width[i] = knots[i + 1] - knots[i];
    }
    if (last == 2) {
      double bend = (chords[1] - chords[0]) / (width[0] + width[1]);
      return new double[] {
        chords[0] - bend * width[0], chords[0] + bend * width[0], chords[1] + bend * width[1]
      };
    }
    // A tridiagonal system, eliminated as it is written: slope[i] + upper[i]·slope[i+1] is known.
    double[] upper = new double[last];
    double[] slopes = new double[last + 1];
    upper[0] = (width[0] + width[1]) / width[1];
    slopes[0] = endCondition(width[0], width[1], chords[0], chords[1]) / width[1];
    for (int i = 1; i < last; i++) {
      double pivot = 2 * (width[i - 1] + width[i]) - width[i] * upper[i - 1];
      double right = 3 * (width[i] * chords[i - 1] + width[i - 1] * chords[i]);
      upper[i] = width[i - 1] / pivot;
      slopes[i] = (right - width[i] * slopes[i - 1]) / pivot;
    }
    double both = width[last - 1] + width[last - 2];
    double right =
        endCondition(width[last - 1], width[last - 2], chords[last - 1], chords[last - 2]);
    slopes[last] = (right - both * slopes[last - 1]) / (width[last - 2] - both * upper[last - 1]);
    for (int i = last - 1; i >= 0; i--) {
      slopes[i] -= upper[i] * slopes[i + 1];
    }
    return slopes;
  }

  /** inner·(end slope) + (outer + inner)·(next slope), when the two end pieces are one cubic. */
  private static double endCondition(
      double outer, double inner, double outerChord, double innerChord) {
    return ((3 * outer + 2 * inner) * inner * outerChord + outer * outer * innerChord)
        / (outer + inner);
  }
}
