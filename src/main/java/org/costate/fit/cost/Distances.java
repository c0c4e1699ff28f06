package org.costate.fit.cost;

import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.loss.Target;

/** How far apart points are. All are on the linear scale. */
public final class Distances {
  /** Points that differ by less than this share in every unknown are one minimum. */
  private static final double SAME = 0.01;

  private Distances() {}

  public static boolean isSame(Problem problem, double[] a, double[] b) {
    return IntStream.range(0, a.length).allMatch(i -> isSame(problem, i, a[i], b[i]));
  }

  public static boolean isSame(Problem problem, int unknown, double a, double b) {
    return apart(problem, unknown, a, b) < SAME;
  }

  /**
   * Whether a point is nearer the guess than another, by more than two ends of one descent differ.
   */
  public static boolean isNearerTheGuess(Problem problem, double[] point, double[] other) {
    return fromGuess(problem, point) < fromGuess(problem, other) - SAME;
  }

  public static double fromGuess(Problem problem, double[] point) {
    double[] guess = problem.guesses();
    return Math.sqrt(
        IntStream.range(0, point.length)
            .mapToDouble(i -> Math.pow(apart(problem, i, point[i], guess[i]), 2))
            .sum());
  }

  /** In factors of e between values of one sign, and otherwise in the unknown's size. */
  private static double apart(Problem problem, int index, double a, double b) {
    Unknown unknown = problem.unknowns().get(index);
    // A time on a calendar is large for no reason, so it is judged against the samples' span.
    Target target = problem.experiments().get(0).target();
    double span = target.end() - target.start();
    boolean isDate = span > 0 && target.start() > span && Math.abs(a - target.start()) < 2 * span;
    if (span > 0 && (unknown.place() == Unknown.Place.T0 || isDate)) {
      return Math.abs(a - b) / span;
    }
    return unknown.guess() != 0 && Math.signum(a) * Math.signum(b) > 0
        ? Math.abs(Math.log(a / b))
        : Math.abs(a - b) / unknown.typicalSize();
  }
}
