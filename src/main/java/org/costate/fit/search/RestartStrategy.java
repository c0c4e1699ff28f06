package org.costate.fit.search;

import java.util.List;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.Tolerances;

/**
 * Starts again from a random point.
 *
 * @param grows whether a growing measure, with a first stage of random length, leads from there
 */
record RestartStrategy(Region region, boolean grows) implements EscapeStrategy {
  static final String LABEL = "further-starts";

  /** The spread around the best point, in factors of e: enough to reach a neighbouring basin. */
  private static final double NEAR = 0.5;

  /** The spread around the guess grows by a factor of e in so many attempts. */
  private static final double ATTEMPTS_PER_WIDENING = 4;

  /** Where the point is drawn. */
  enum Region {
    AROUND_THE_GUESS,
    ANYWHERE,
    AROUND_THE_BEST
  }

  @Override
  public Iterate propose(Attempt attempt) {
    StartContext start = attempt.start();
    List<Unknown> unknowns = start.problem().unknowns();
    LocalMethodPolicy descents = new LocalMethodPolicy(start);
    boolean scouts = Scout.suits(start.problem(), descents);
    double widening = Math.max(1, attempt.number() / ATTEMPTS_PER_WIDENING);
    Iterate point =
        start.iterateAt(
            switch (region) {
              case AROUND_THE_GUESS ->
                  StartPoints.near(unknowns, attempt.origin(), widening, start.random());
              case ANYWHERE ->
                  StartPoints.anywhere(
                      unknowns,
                      scouts ? StartPoints.decades(attempt.number()) : Double.POSITIVE_INFINITY,
                      start.random());
              case AROUND_THE_BEST ->
                  StartPoints.near(unknowns, start.progress().point(), NEAR, start.random());
            });
    if (grows) {
      attempt.schedules().grow(point, start.random().nextDouble(1, 4), attempt.stepLimit());
    }
    if (scouts) {
      Iterate best = start.progress().current;
      new Scout(start, descents)
          .explore(point, best.isKnown() ? best.loss() : Double.POSITIVE_INFINITY);
      start.cost().setTolerance(Tolerances.of(start.problem()).loose());
    }
    start.progress().enter(LABEL);
    start.progress().note(LABEL);
    return point;
  }
}
