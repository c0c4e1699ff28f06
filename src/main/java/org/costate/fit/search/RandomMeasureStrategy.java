package org.costate.fit.search;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.cost.Iterate;
import org.costate.fit.curves.Misfit;
import org.costate.loss.Target;

/** Steps from the guess under random bumps, each of which has other local minima than the last. */
final class RandomMeasureStrategy implements EscapeStrategy {
  /** Enough bumps to cover the span about three times. */
  private static final int STEPS = 60;

  /** A bump's standard deviation, as a share of the span. */
  private static final double WIDTH = 0.05;

  @Override
  public Iterate propose(Attempt attempt) {
    StartContext start = attempt.start();
    Iterate point = start.iterateAt(attempt.origin());
    List<Target> bumps =
        start.problem().experiments().stream().map(e -> e.target().randomized(WIDTH)).toList();
    attempt.schedules().wander(point, bumps, STEPS, start.random());
    return point;
  }

  @Override
  public boolean suits(Misfit.Grade grade, Problem problem) {
    return grade == Misfit.Grade.POOR;
  }
}
