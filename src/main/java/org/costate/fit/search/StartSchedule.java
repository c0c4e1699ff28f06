package org.costate.fit.search;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.cost.Distances;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.optimize.Verdict;

/**
 * The order of work in a start whose steps choose their own length: random measures if the problem
 * has them, a loose descent, a tight one, and then for auto a search and a tight descent again.
 */
final class StartSchedule {
  /** What a descent aims for when it is to run every step. */
  private static final double UTMOST_TOLERANCE = 1e-12;

  /** The steps that a random measure gets before the whole one takes over. */
  static final int RANDOM_STEPS = 200;

  /** A first descent that takes longer than this is put aside until the search has run. */
  private static final int STEPS_BEFORE_SEARCH = 300;

  private final StartContext start;
  private final Problem problem;
  private final ProblemCost cost;
  private final StartProgress progress;
  private final LocalMethodPolicy descents;
  private final Tolerances tolerances;
  private final double tolerance;
  private final boolean everyStep;
  private final boolean scouts;

  StartSchedule(StartContext start) {
    this.start = start;
    problem = start.problem();
    cost = start.cost();
    progress = start.progress();
    descents = new LocalMethodPolicy(start);
    tolerances = Tolerances.of(problem);
    scouts = Scout.suits(problem, descents);
    everyStep = problem.optimizer().toleranceOrDefault() == 0;
    tolerance = everyStep ? UTMOST_TOLERANCE : problem.optimizer().toleranceOrDefault();
  }

  /**
   * Descends from the current point, which has been evaluated.
   *
   * @param origin where the start first began, on the linear scale
   * @param attempts the most attempts that a search may make
   */
  Verdict run(double[] origin, int attempts) {
    if (FixedRateFit.suits(problem.optimizer())) {
      return new FixedRateFit(start).run(descents.spaceAround(progress.current));
    }
    if (cost.isRandom()) {
      wander();
    }
    if (!scouts) {
      descents.lead(progress.current, Math.max(tolerance, tolerances.loose()));
    } else if (attempts > 0) {
      new Scout(start, descents).explore(progress.current, Double.POSITIVE_INFINITY);
    }
    boolean searches = attempts > 0 && problem.optimizer().method() == Method.AUTO && !everyStep;
    Verdict verdict = settle(searches ? STEPS_BEFORE_SEARCH : Integer.MAX_VALUE);
    if (searches && progress.current.isKnown()) {
      verdict = search(origin, verdict, attempts);
    }
    while (everyStep) {
      progress.claimStep();
      progress.current.evaluate(cost);
      progress.reportStep();
    }
    return verdict;
  }

  /**
   * Takes a scouted point, which has been evaluated, to its minimum, and looks for its rivals.
   *
   * @param hopping about how many Gauss–Newton evaluations go to hops first
   */
  Verdict complete(long hopping) {
    if (hopping > 0) {
      ScoutSchedule.of(start).ifPresent(scouting -> scouting.hop(hopping));
    }
    Supplier<Verdict> settle = () -> polish(settle(Integer.MAX_VALUE));
    return weighRivals(new RivalSearch(start, settle), RivalSearch.ALL, List.of(), settle.get());
  }

  /** See {@link LocalMethodPolicy#mayLevelOff}. */
  boolean mayLevelOff() {
    return descents.mayLevelOff();
  }

  /** Random steps never settle, so the whole measure, which is their mean, has the last word. */
  private void wander() {
    Iterate first = progress.current.copy();
    int left = progress.stepsLeft();
    int steps = everyStep ? left : Math.min((left + 1) / 2, RANDOM_STEPS - progress.step());
    new MeasureSchedules(start, descents)
        .wander(
            progress.current,
            problem.experiments().stream().map(Problem.Series::target).toList(),
            steps,
            start.random());
    cost.limitSteps(Long.MAX_VALUE);
    if (!progress.current.evaluate(cost)) {
      progress.current.moveTo(first);
    }
  }

  /** Descends at the loose tolerance as far as that can see, and then at the tight one. */
  private Verdict settle(int steps) {
    Iterate point = progress.current;
    Iterate before = point.copy();
    if (tolerances.loose() > tolerances.tight()) {
      cost.setTolerance(tolerances.loose());
      cost.limitSteps(Long.MAX_VALUE);
      if (!descents.approach(point, Math.max(tolerance, tolerances.loose()), steps)) {
        return Verdict.MOVED;
      }
    }
    Verdict verdict = Verdict.BLOCKED;
    for (double rtol : tolerances.tightestFirst()) {
      cost.setTolerance(rtol);
      cost.limitSteps(Long.MAX_VALUE);
      verdict = descents.descend(point, tolerance, steps);
      if (!point.isKnown() && scouts && rtol == tolerances.steady() && before.evaluate(cost)) {
        // Beside a blow-up, a loose descent may end where there is no true solution.
        point.moveTo(before);
        verdict = descents.descend(point, tolerance, steps);
      }
      if (point.isKnown()) {
        break;
      }
    }
    return verdict;
  }

  private Verdict search(double[] origin, Verdict first, int attempts) {
    Supplier<Verdict> settle = () -> polish(settle(STEPS_BEFORE_SEARCH));
    RivalSearch rivals = new RivalSearch(start, settle);
    boolean thorough = attempts > SearchPolicy.MEASURE_ATTEMPTS;
    Verdict polished = polish(first);
    Verdict scanned =
        thorough
            ? unlessCutShort(polished, () -> rivals.run(RivalSearch.BEFORE_SEARCH, polished))
            : polished;
    double[] scannedAt = progress.point();
    GlobalSearch search = new GlobalSearch(start, descents);
    Verdict found = search.run(origin, scanned, attempts, settle);
    Verdict last = found == Verdict.MOVED ? polish(settle(Integer.MAX_VALUE)) : found;
    if (!thorough) {
      return last;
    }
    boolean moved = !Distances.isSame(problem, scannedAt, progress.point());
    return weighRivals(
        rivals, moved ? RivalSearch.ALL : RivalSearch.AFTER_SEARCH, search.seen(), last);
  }

  private Verdict weighRivals(
      RivalSearch rivals,
      List<RivalStrategy> strategies,
      List<SideDescents.End> seen,
      Verdict last) {
    Verdict verdict =
        unlessCutShort(last, () -> rivals.conclude(seen, rivals.run(strategies, last)));
    progress.keep(rivals.others());
    return verdict == Verdict.MOVED ? settle(Integer.MAX_VALUE) : verdict;
  }

  /** A limit that only cuts short the look for rivals leaves a minimum a minimum. */
  private Verdict unlessCutShort(Verdict before, Supplier<Verdict> look) {
    int step = progress.step();
    try {
      return look.get();
    } catch (Interruption limit) {
      if (before.converged() && progress.step() == step && limit.ending() == Ending.TIME_LIMIT) {
        progress.note(Start.UNFINISHED_SEARCH);
        return before;
      }
      throw limit;
    }
  }

  /** Descends again where wrong sizes or a jump in the loss make the last verdict mean little. */
  private Verdict polish(Verdict verdict) {
    if (!progress.current.isKnown()) {
      return verdict;
    }
    cost.limitSteps(Long.MAX_VALUE);
    double[] point = progress.point();
    Problem rescaled = Rescaling.at(problem, point, cost::allowStop);
    boolean resized = !rescaled.equals(problem);
    Optional<SideDescents.End> found = Optional.empty();
    if (resized) {
      found = SideDescents.on(rescaled, start, side -> side.settle(point, STEPS_BEFORE_SEARCH));
    } else if (verdict == Verdict.STUCK) {
      found = JumpEdge.settle(start, point);
    }
    Iterate there = found.map(end -> start.iterateAt(end.point())).orElse(null);
    if (there == null || !there.evaluate(cost)) {
      return verdict;
    }
    progress.claimStep();
    if (resized) {
      progress.note(LogInitialStrategy.LABEL);
    }
    progress.current.moveTo(there);
    progress.reportStep();
    return found.orElseThrow().verdict();
  }
}
