package org.costate.fit.search;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Watchdog;
import org.costate.fit.curves.Misfit;
import org.costate.gradient.Objective;

/**
 * A guess sets the size against which an unknown's steps and errors are judged. Where the fit has
 * shown that size to be decades too large, this gives the same problem with a fitting one.
 */
public final class Rescaling {
  /** An estimate below this share of its guess is either 0 to the data, or of another size. */
  private static final double FAR_BELOW = 1e-3;

  /** It is of another size if halving it changes this share of the data's variation. */
  private static final double MATTERS = 0.01;

  /** Each test costs a solve. */
  private static final int MOST_TESTED = 200;

  private Rescaling() {}

  /** The problem as it should be judged at a point: the same instance if its sizes hold. */
  public static Problem at(Problem problem, double[] point, Runnable watchdog) {
    int[] small =
        IntStream.range(0, point.length)
            .filter(i -> isFarBelow(problem.unknowns().get(i), point[i]))
            .limit(MOST_TESTED)
            .toArray();
    if (small.length == 0) {
      return problem;
    }
    Objective objective = problem.objective(watchdog);
    List<String> names = problem.experiments().stream().map(Problem.Series::name).toList();
    Set<Integer> resized = new HashSet<>();
    Map<Integer, Double> before = new HashMap<>();
    for (int i : small) {
      String owner = problem.unknowns().get(i).experiment();
      int own = owner == null ? -1 : names.indexOf(owner);
      int from = Math.max(0, own);
      int to = own < 0 ? names.size() : own + 1;
      double[] halved = point.clone();
      halved[i] /= 2;
      double was =
          before.computeIfAbsent(
              own, key -> Misfit.of(problem, objective, point, from, to).unexplained());
      if (Misfit.of(problem, objective, halved, from, to).unexplained() > was + MATTERS) {
        resized.add(i);
      }
    }
    return resized.isEmpty() ? problem : logarithmic(problem, point, resized::contains);
  }

  /** As {@link #at}, but a stop leaves the problem as it is. */
  public static Problem unlessStopped(Problem problem, double[] point, BooleanSupplier stop) {
    try {
      return at(problem, point, new Watchdog(stop));
    } catch (Interruption stopped) {
      return problem;
    }
  }

  /** The problem with some unknowns guessed at a point, and on a log scale if they are positive. */
  static Problem logarithmic(Problem problem, double[] point, IntPredicate chosen) {
    List<Unknown> unknowns = new ArrayList<>(problem.unknowns());
    for (int i = 0; i < point.length; i++) {
      Unknown old = unknowns.get(i);
      if (chosen.test(i)
          && old.scale() == Scale.LINEAR
          && old.place() != Unknown.Place.T0
          && point[i] != 0) {
        Scale scale = point[i] > 0 ? Scale.LOG : Scale.LINEAR;
        unknowns.set(
            i,
            new Unknown(
                old.experiment(),
                old.place(),
                old.name(),
                point[i],
                old.min(),
                old.max(),
                scale,
                old.prior()));
      }
    }
    return problem.withUnknowns(unknowns);
  }

  /** As {@link #logarithmic}, with all the other unknowns on the linear scale. */
  static Problem logarithmicOnly(Problem problem, double[] point, IntPredicate chosen) {
    List<Unknown> unknowns = new ArrayList<>(logarithmic(problem, point, chosen).unknowns());
    for (int i = 0; i < point.length; i++) {
      Unknown old = unknowns.get(i);
      if (!chosen.test(i) && old.scale() != Scale.LINEAR) {
        double least = Math.max(old.min(), Double.MIN_NORMAL);
        unknowns.set(
            i,
            new Unknown(
                old.experiment(),
                old.place(),
                old.name(),
                old.guess(),
                least,
                old.max(),
                Scale.LINEAR,
                old.prior()));
      }
    }
    return problem.withUnknowns(unknowns);
  }

  private static boolean isFarBelow(Unknown unknown, double value) {
    return unknown.scale() == Scale.LINEAR
        && unknown.place() != Unknown.Place.T0
        && value != 0
        && Math.abs(value) < FAR_BELOW * unknown.typicalSize();
  }
}
