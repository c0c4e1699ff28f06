package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Distances;
import org.costate.fit.curves.SampleTimes;
import org.costate.formula.Formula;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;

/**
 * Swaps the values of two parameters where that only rescales the curves, as two rates in a closed
 * form do.
 */
final class ValueSwapStrategy implements RivalStrategy {
  /** Each pair costs a solve. */
  private static final int MOST_PARAMETERS = 8;

  private static final int MOST_TIMES = 50;

  /** The squared sine of the angle within which two curves have one shape. */
  private static final double SAME_SHAPE = 1e-5;

  @Override
  public List<double[]> propose(StartContext start, double[] best) {
    Problem problem = start.problem();
    int[] parameters =
        Arrays.stream(start.cost().objective().unknownsOf(0))
            .filter(
                i -> problem.unknowns().get(i).place() == Unknown.Place.PARAMETERS && best[i] > 0)
            .toArray();
    if (parameters.length < 2
        || parameters.length > MOST_PARAMETERS
        || SampleTimes.of(problem.experiments().get(0).target()).length < 2) {
      return List.of();
    }
    double[][] own = curves(start, best);
    List<double[]> points = new ArrayList<>();
    for (int second = 1; second < parameters.length; second++) {
      for (int first = 0; first < second; first++) {
        double[] swapped = best.clone();
        swapped[parameters[first]] = best[parameters[second]];
        swapped[parameters[second]] = best[parameters[first]];
        if (!Distances.isSame(problem, swapped, best)
            && Arrays.equals(swapped, StartPoints.clip(problem.unknowns(), swapped))
            && hasShape(own, start, swapped)) {
          points.add(swapped);
        }
      }
    }
    return points;
  }

  private static boolean hasShape(double[][] own, StartContext start, double[] point) {
    try {
      double[][] other = curves(start, point);
      return IntStream.range(0, own.length)
          .allMatch(
              k ->
                  Math.pow(dot(own[k], other[k]), 2)
                      > (1 - SAME_SHAPE) * dot(own[k], own[k]) * dot(other[k], other[k]));
    } catch (SolveFailure unsolved) {
      return false;
    }
  }

  /** The first experiment's measured curves at some of its sample times. */
  private static double[][] curves(StartContext start, double[] point) {
    Target target = start.problem().experiments().get(0).target();
    double[] all = SampleTimes.of(target);
    int stride = 1 + all.length / MOST_TIMES;
    double[] times =
        IntStream.iterate(0, k -> k < all.length, k -> k + stride)
            .mapToDouble(k -> all[k])
            .toArray();
    List<Formula> names =
        target.series().stream().map(series -> Formula.variable(series.name())).toList();
    return start.cost().objective().predict(0, point, times, names, false).values();
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] * b[k]).sum();
  }
}
