package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.costate.fit.Unknown;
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
  private static final double OTHERS_REDRAWN =
      Double.parseDouble(System.getProperty("pany", "0.15"));

  /** The most that the others are shaken, in their sizes. */
  private static final double SHAKE = Double.parseDouble(System.getProperty("kick", "2"));

  /** A hop counts as a gain if it lowers the deviance by this much. */
  private static final double GAIN = 1;

  /** The hops in a row without a gain after which a start is given up. */
  private static final int PATIENCE = Integer.getInteger("pat", 4);

  /** In the units of {@link LocalMethodPolicy#work}. Beyond it a fresh start is the better bet. */
  private static final double MOST_WORK = Double.parseDouble(System.getProperty("work", "1e7"));

  private final StartContext start;
  private final Scout scout;
  private final LocalMethodPolicy descents;

  Hops(StartContext start, Scout scout, LocalMethodPolicy descents) {
    this.start = start;
    this.scout = scout;
    this.descents = descents;
  }

  /**
   * Hops from the start's current point, which has been scouted, for as long as its fit is poor.
   */
  void run() {
    StartProgress progress = start.progress();
    Iterate best = progress.current;
    int misses = 0;
    boolean poor = isPoor();
    while (poor && misses < PATIENCE && descents.work() < MOST_WORK) {
      Iterate candidate = from(best);
      if (scout.explore(candidate, best.loss())
          && candidate.loss() < best.loss() - GAIN * Deviance.unit(start.problem(), best.loss())) {
        progress.claimStep();
        best.moveTo(candidate);
        progress.reportStep();
        poor = isPoor();
        misses = 0;
      } else {
        misses++;
      }
    }
  }

  private boolean isPoor() {
    return Misfit.at(start.problem(), start.cost().objective(), start.progress().point()).grade()
        == Misfit.Grade.POOR;
  }

  /** A point to scout from, near a minimum whose loss is known. */
  Iterate from(Iterate minimum) {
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
