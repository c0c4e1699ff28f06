package org.costate.fit.search;

import java.util.Optional;
import org.costate.fit.cost.Iterate;
import org.costate.fit.curves.Misfit;
import org.costate.fit.curves.Oscillation;
import org.costate.optimize.Verdict;
import org.jspecify.annotations.Nullable;

/**
 * The order of work in a spread start of a model of many unknowns: a rough descent, then a growing
 * measure if the data oscillate, and hops if it ends poorly.
 */
final class ScoutSchedule {
  // The hops in a row without a gain that end a start, and those from the best of the starts.
  private static final int PATIENCE = 1;
  private static final int LAST_PATIENCE = 50;

  /** In the units of {@link LocalMethodPolicy#work}. Beyond it a fresh start is the better bet. */
  private static final double MOST_WORK_TO_HOP = 1e7;

  private final StartContext start;
  private final LocalMethodPolicy descents;
  private final Scout scout;
  private final Iterate current;

  private ScoutSchedule(StartContext start, LocalMethodPolicy descents) {
    this.start = start;
    this.descents = descents;
    scout = new Scout(start, descents);
    current = start.progress().current;
  }

  /** Empty if the problem is not one to scout. */
  static Optional<ScoutSchedule> of(StartContext start) {
    LocalMethodPolicy descents = new LocalMethodPolicy(start);
    return Scout.suits(start.problem(), descents)
        ? Optional.of(new ScoutSchedule(start, descents))
        : Optional.empty();
  }

  /**
   * Descends only as far as it takes to compare this start with the others. Null if the point
   * cannot be scouted.
   */
  @Nullable Verdict run() {
    Iterate origin = new Iterate(current.coordinates().clone());
    Verdict verdict = scout.explore(current, Double.POSITIVE_INFINITY);
    if (verdict == null) {
      return null;
    }
    if (Oscillation.showsIn(start.problem()) && grade() != Misfit.Grade.GOOD) {
      growFrom(origin);
    }
    new Hops(start, scout, descents)
        .run(PATIENCE, () -> descents.work() < MOST_WORK_TO_HOP && grade() == Misfit.Grade.POOR);
    return scout.sharpen(current) ? verdict : null;
  }

  /** Hops from the current point for about so many Gauss–Newton evaluations. */
  void hop(long linearizations) {
    new Hops(start, scout, descents)
        .run(LAST_PATIENCE, () -> start.cost().evaluations().linearizations() < linearizations);
  }

  private void growFrom(Iterate point) {
    StartProgress progress = start.progress();
    new MeasureSchedules(start, descents)
        .grow(point, GrowingMeasureStrategy.ROWS_PER_UNKNOWN, start.cost().fairStepLimit());
    progress.noteOnly(Scout.LABEL);
    if (scout.explore(point, current.loss()) != null && point.loss() < current.loss()) {
      progress.claimStep();
      current.moveTo(point);
      progress.reportStep();
    }
  }

  private Misfit.Grade grade() {
    return Misfit.at(start.problem(), start.cost().objective(), start.progress().point()).grade();
  }
}
