package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.LossState;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.curves.Misfit;
import org.costate.fit.curves.Misfit.Grade;
import org.costate.optimize.Verdict;

/**
 * Looks for a lower minimum than the current one, for as long as the residuals give cause. The
 * progress shows the current point all the while, and moves only to a clearly lower one, so that
 * among equal minima the one that the guess leads to stays.
 */
final class GlobalSearch {
  /** A candidate only has to show which minimum it leads to, so its descent is loose and short. */
  static final double TOLERANCE = 1e-3;

  private static final int DESCENT_STEPS = 100;

  /** Losses this close, relative to their magnitude, count as one minimum. */
  private static final double SAME = 1e-3;

  private final StartContext start;
  private final Problem problem;
  private final ProblemCost cost;
  private final StartProgress progress;
  private final LocalMethodPolicy descents;
  private final List<SideDescents.End> seen = new ArrayList<>();
  private Misfit misfit = Misfit.UNKNOWN;

  GlobalSearch(StartContext start, LocalMethodPolicy descents) {
    this.start = start;
    this.descents = descents;
    problem = start.problem();
    cost = start.cost();
    progress = start.progress();
  }

  /** The minima that its descents reached, loosely, lowest first. */
  List<SideDescents.End> seen() {
    return seen.stream().sorted(Comparator.comparingDouble(SideDescents.End::loss)).toList();
  }

  /**
   * Searches, and returns the verdict on the point at which the progress ends.
   *
   * @param origin where the start began, on the linear scale
   * @param first the verdict on the current point
   * @param mostAttempts how many of the {@link SearchPolicy}'s turns it may take
   * @param settle descends from the current point at the tight tolerance
   */
  Verdict run(double[] origin, Verdict first, int mostAttempts, Supplier<Verdict> settle) {
    Verdict verdict = first;
    long stepLimit = cost.fairStepLimit();
    Grade grade = grade(verdict);
    double workBefore = descents.work();
    SearchPolicy policy = new SearchPolicy();
    MeasureSchedules schedules = new MeasureSchedules(start, descents);
    int returns = 0;
    for (int attempt = 0; attempt < mostAttempts; attempt++) {
      SearchPolicy.Effort effort = SearchPolicy.effort(grade, misfit);
      double spent = descents.work() - (grade == Grade.POOR ? workBefore : 0);
      if (attempt >= effort.attempts() || returns >= effort.returns() || spent > effort.work()) {
        break;
      }
      EscapeStrategy strategy = policy.next(misfit);
      if (!strategy.suits(grade, problem)) {
        continue;
      }
      Iterate candidate;
      boolean converged;
      try {
        cost.setTolerance(Tolerances.of(problem).loose());
        cost.limitSteps(stepLimit);
        candidate =
            strategy.propose(
                new EscapeStrategy.Attempt(attempt, origin, stepLimit, start, schedules));
        cost.limitSteps(stepLimit);
        converged = descents.descend(candidate, TOLERANCE, DESCENT_STEPS).converged();
      } catch (Interruption limit) {
        if (onlyCutsSecondLook(limit, verdict, grade)) {
          cost.observeAll();
          return verdict;
        }
        throw limit;
      }
      if (candidate.isBelow(progress.current, SAME, cost)) {
        remember(progress.current, verdict.converged());
        progress.current.moveTo(candidate);
        verdict = settle.get();
        grade = grade(verdict);
        returns = 0;
      } else {
        remember(candidate, converged);
        returns += converged && candidate.isBelow(progress.current, -SAME, cost) ? 1 : 0;
      }
    }
    cost.observeAll();
    return searchExperiments(origin, verdict, mostAttempts, settle);
  }

  private void remember(Iterate point, boolean converged) {
    if (converged && point.isKnown()) {
      seen.add(
          new SideDescents.End(
              start.coordinates().toLinear(point.coordinates()), point.loss(), Verdict.SMALL_STEP));
    }
  }

  private Verdict searchExperiments(
      double[] origin, Verdict first, int attempts, Supplier<Verdict> settle) {
    double[] linear = progress.point();
    if (!(progress.current.state() instanceof LossState.Known known)) {
      return first;
    }
    cost.setTolerance(known.rtol());
    cost.limitSteps(Long.MAX_VALUE);
    Iterate candidate;
    try {
      if (!new PerExperimentRefit(problem, cost).improve(linear, origin, attempts)) {
        return first;
      }
      candidate = start.iterateAt(linear);
      if (!(candidate.evaluate(cost) && candidate.isBelow(progress.current, 0, cost))) {
        return first;
      }
    } catch (Interruption limit) {
      if (onlyCutsSecondLook(limit, first, misfit.grade())) {
        return first;
      }
      throw limit;
    }
    progress.note(PerExperimentRefit.LABEL);
    progress.current.moveTo(candidate);
    Verdict verdict = settle.get();
    grade(verdict);
    return verdict;
  }

  /** A limit that only cuts short the second look at a fair minimum leaves it a minimum. */
  private static boolean onlyCutsSecondLook(Interruption limit, Verdict verdict, Grade grade) {
    return verdict.converged() && grade != Grade.POOR && limit.ending() != Ending.STOPPED;
  }

  private Grade grade(Verdict verdict) {
    cost.limitSteps(Long.MAX_VALUE);
    misfit = Misfit.at(problem, cost.objective(), progress.point());
    Grade grade = misfit.grade();
    return grade == Grade.GOOD && !verdict.converged() ? Grade.DOUBTFUL : grade;
  }
}
