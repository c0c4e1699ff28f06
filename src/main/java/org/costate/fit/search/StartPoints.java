package org.costate.fit.search;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;

/** Spreads starting points over the search space. All points are on the linear scale. */
final class StartPoints {
  /** Without a bound, a start lies up to this factor either side of the guess. */
  private static final double REACH = 30;

  /** The share of starts in which an unknown without bounds has the other sign than its guess. */
  private static final double OTHER_SIGN = 0.15;

  /** How far from the middle of a range scouted starts lie, in turn. */
  private static final double[] DECADES = {Double.POSITIVE_INFINITY, 1, 2, 1};

  private StartPoints() {}

  /** The random numbers of one start, whatever thread or machine runs it. */
  static RandomGenerator random(Problem problem, int start) {
    return new SplittableRandom(new SplittableRandom(problem.seed()).nextLong() + start).split();
  }

  /** Start 0 is the guess. The others form a Latin hypercube: one in each slice of each range. */
  static double[] of(Problem problem, int start) {
    return of(problem, start, Double.POSITIVE_INFINITY);
  }

  /** The decades for the {@link #central} points of one turn. */
  static double decades(int turn) {
    return DECADES[turn % DECADES.length];
  }

  /** The same, with each value {@link #central}. */
  static double[] of(Problem problem, int start, double decades) {
    double[] point = problem.guesses();
    if (start == 0) {
      return point;
    }
    int slices = problem.optimizer().startCount() - 1;
    RandomGenerator random = new SplittableRandom(problem.seed());
    RandomGenerator places = new SplittableRandom(~problem.seed());
    for (int i = 0; i < point.length; i++) {
      // A start's slice is the rank of its key. Its place in the slice needs a number of its own,
      // as a low rank goes with a low key.
      double[] keys = random.doubles(slices).toArray();
      double place = places.doubles(slices).toArray()[start - 1];
      double key = keys[start - 1];
      int rank = 0;
      for (double other : keys) {
        rank += other < key ? 1 : 0;
      }
      point[i] = central(problem.unknowns().get(i), (rank + place) / slices, decades);
    }
    return point;
  }

  /** A point anywhere in the search space. */
  static double[] anywhere(List<Unknown> unknowns, RandomGenerator random) {
    return anywhere(unknowns, Double.POSITIVE_INFINITY, random);
  }

  /** The same, with each value {@link #central}. */
  static double[] anywhere(List<Unknown> unknowns, double decades, RandomGenerator random) {
    return unknowns.stream().mapToDouble(u -> central(u, random.nextDouble(), decades)).toArray();
  }

  /** A point in which each unknown is off the centre by a log-normal factor with this spread. */
  static double[] near(List<Unknown> unknowns, double[] centre, double sd, RandomGenerator random) {
    double[] point = new double[centre.length];
    for (int i = 0; i < point.length; i++) {
      Unknown unknown = unknowns.get(i);
      double moved = centre[i] * Math.exp(sd * random.nextGaussian());
      boolean usable = centre[i] != 0 && moved > unknown.min() && moved < unknown.max();
      point[i] = usable ? moved : spread(unknown, random.nextDouble());
    }
    return point;
  }

  /**
   * As {@link #spread}, but on a log scale within so many decades of the middle of the range. Far
   * out in a wide range a rate is as good as 0 or infinite, and has no slope to come back by.
   */
  static double central(Unknown unknown, double share, double decades) {
    double half = Math.log10(spread(unknown, 1) / spread(unknown, 0)) / 2;
    boolean wide = unknown.scale() != Scale.LINEAR && half > decades;
    return spread(unknown, wide ? 0.5 + (share - 0.5) * decades / half : share);
  }

  /** The value at a share, from 0 to 1, of an unknown's range. */
  static double spread(Unknown unknown, double share) {
    double min = unknown.min();
    double max = unknown.max();
    double guess = unknown.guess();
    double value;
    if (unknown.scale() != Scale.LINEAR) {
      double low = Math.log(min > 0 ? min : guess / REACH);
      double high = Math.log(Double.isFinite(max) ? max : guess * REACH);
      value = Math.exp(low + share * (high - low));
    } else if (Double.isFinite(min) && Double.isFinite(max)) {
      value = (1 - share) * min + share * max;
    } else if (Double.isFinite(min)) {
      value = min + factor(share) * (guess > min ? guess - min : unknown.typicalSize());
    } else if (Double.isFinite(max)) {
      value = max - factor(share) * (guess < max ? max - guess : unknown.typicalSize());
    } else {
      double other = guess == 0 ? 0.5 : OTHER_SIGN;
      double size = guess == 0 ? 1 : guess;
      value =
          share < other
              ? -size * factor(share / other)
              : size * factor((share - other) / (1 - other));
    }
    return Double.isFinite(value) ? Math.max(min, Math.min(max, value)) : guess;
  }

  private static double factor(double share) {
    return Math.pow(REACH, 2 * share - 1);
  }

  /** The nearest point within the bounds. */
  static double[] clip(List<Unknown> unknowns, double[] point) {
    double[] clipped = new double[point.length];
    for (int i = 0; i < point.length; i++) {
      Unknown unknown = unknowns.get(i);
      double min =
          unknown.scale() == Scale.LINEAR
              ? unknown.min()
              : Math.max(unknown.min(), Double.MIN_NORMAL);
      clipped[i] = Math.max(min, Math.min(unknown.max(), point[i]));
    }
    return clipped;
  }
}
