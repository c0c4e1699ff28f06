package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.random.RandomGenerator;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Deviance;
import org.costate.fit.cost.Iterate;
import org.costate.optimize.Curvature;
import org.costate.optimize.Space;

/**
 * Leaves a poor minimum of a model of many unknowns. Most of its unknowns are usually right, while
 * a few have run off to where they have no effect. So each hop draws those afresh, shakes the
 * others, and scouts from there.
 */
final class Hops {
  /** An unknown is idle if a change by its size would raise the deviance by less than this. */
  private static final double IDLE = 0.1;

  private static final double IDLE_REDRAWN = 0.7;
  private static final double OTHERS_REDRAWN = 0.15;

  /** The most that the others are shaken, in their sizes. */
  private static final double SHAKE = 2;

  /** A hop counts as a gain if it lowers the deviance by this much. */
  private static final double GAIN = 1;

  private final StartContext start;
  private final Scout scout;
  private final LocalMethodPolicy descents;

  Hops(StartContext start, Scout scout, LocalMethodPolicy descents) {
    this.start = start;
    this.scout = scout;
    this.descents = descents;
  }

  /**
   * Hops from the start's current point, which has been scouted.
   *
   * @param patience the hops in a row without a gain that end it
   * @param worthwhile asked before each hop
   */
  void run(int patience, BooleanSupplier worthwhile) {
    StartProgress progress = start.progress();
    Iterate best = progress.current;
    int misses = 0;
    while (misses < patience && worthwhile.getAsBoolean()) {
      Iterate candidate = from(best);
      double toBeat = best.loss() - GAIN * Deviance.unit(start.problem(), best.loss());
      if (scout.explore(candidate, best.loss()) != null
          && candidate.loss() < toBeat
          && scout.sharpen(candidate)
          && candidate.loss() < toBeat) {
        progress.claimStep();
        best.moveTo(candidate);
        progress.reportStep();
        misses = 0;
      } else {
        misses++;
      }
    }
  }

  /** A point to scout from, near a minimum whose loss is known. */
  private Iterate from(Iterate minimum) {
    double[] point = minimum.coordinates().clone();
    double[] curvatures = curvatures(point);
    Space space = descents.spaceAround(minimum);
    RandomGenerator random = start.random();
    double shake = SHAKE * random.nextDouble();
    double decades = StartPoints.decades(random.nextInt(Integer.MAX_VALUE));
    for (int i = 0; i < point.length; i++) {
      Unknown unknown = start.problem().unknowns().get(i);
      double size = space.size(i, point[i]);
      boolean idle =
          curvatures[i] * size * size < 2 * IDLE * Deviance.unit(start.problem(), minimum.loss())
              || point[i] <= space.lower()[i]
              || point[i] >= space.upper()[i];
      if (random.nextDouble() < (idle ? IDLE_REDRAWN : OTHERS_REDRAWN)) {
        point[i] =
            unknown.scale().fromLinear(StartPoints.central(unknown, random.nextDouble(), decades));
      } else {
        double move = shake * random.nextGaussian();
        point[i] =
            space.clip(
                i, size == Math.abs(point[i]) ? point[i] * Math.exp(move) : point[i] + move * size);
      }
    }
    return new Iterate(point);
  }

  private double[] curvatures(double[] point) {
    List<Curvature> terms = new ArrayList<>();
    start.cost().linearize(point, new double[point.length], terms);
    double[] diagonal = new double[point.length];
    for (Curvature term : terms) {
      for (double[] row : term.root()) {
        for (int j = 0; j < row.length; j++) {
          diagonal[term.variables()[j]] += row[j] * row[j];
        }
      }
    }
    return diagonal;
  }
}
