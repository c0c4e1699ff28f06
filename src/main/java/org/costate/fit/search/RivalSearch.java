package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.cost.Deviance;
import org.costate.fit.cost.Distances;
import org.costate.fit.cost.FruitlessDescent;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.curves.Misfit;
import org.costate.fit.curves.Swing;
import org.costate.ode.SolveFailure;
import org.costate.optimize.Verdict;

/**
 * Looks for minima that fit as well as the current one, which no residual can reveal, and keeps
 * them. It moves to a lower one, and on a tie to the one nearest the guess.
 */
final class RivalSearch {
  static final String LABEL = "rival-search";

  /** These run ahead of the {@link GlobalSearch}, which they may spare. */
  static final List<RivalStrategy> BEFORE_SEARCH = List.of(new TimeScanStrategy());

  /** These begin from the lowest minimum that it found. */
  static final List<RivalStrategy> AFTER_SEARCH =
      List.of(
          new SlowerAliasStrategy(),
          new RateSwapStrategy(),
          new ValueSwapStrategy(),
          new FlatRestartStrategy());

  static final List<RivalStrategy> ALL =
      Stream.concat(BEFORE_SEARCH.stream(), AFTER_SEARCH.stream()).toList();

  // A routine look may take this share of the work so far, or a few milliseconds.
  private static final double ROUTINE_SHARE = 0.5;
  private static final double ROUTINE_WORK = 2.5e4;

  /** With evidence of trouble it may take as much again, or about a second. */
  private static final double WARRANTED_WORK = 1e7;

  private static final int MOST_ROUNDS = 8;
  private static final int MOST_KEPT = 5;
  private static final int EXPLORING_STEPS = 30;
  private static final int SETTLING_STEPS = 100;

  /** Losses this close, relative to their magnitude, are a tie. */
  private static final double TIE = 1e-7;

  /** A loose descent may end this share of the loss above its minimum. */
  private static final double LOOSE = 1e-3;

  /** What is worth settling: well past the 95 % threshold, which the diagnosis applies. */
  private static final double MOST_DEVIANCE = 20;

  /** The share of the data's variation that a loose descent leaves of exact data. */
  private static final double LOOSELY_EXACT = 1e-5;

  private final StartContext start;
  private final Problem problem;
  private final ProblemCost cost;
  private final Iterate current;
  private final SideDescents side;
  private final Supplier<Verdict> settle;
  private final List<SideDescents.End> kept = new ArrayList<>();
  private Verdict verdict = Verdict.MOVED;

  /** Makes a search that calls {@code settle} to descend from the current point after each move. */
  RivalSearch(StartContext start, Supplier<Verdict> settle) {
    this.start = start;
    this.settle = settle;
    problem = start.problem();
    cost = start.cost();
    current = start.progress().current;
    side = SideDescents.of(start);
  }

  /** Tries the strategies, again after each move, and returns the verdict on where it ends. */
  Verdict run(List<RivalStrategy> strategies, Verdict first) {
    verdict = first;
    double before = side.work();
    int rounds = 0;
    while (rounds < MOST_ROUNDS && current.isKnown() && moves(strategies, before)) {
      rounds++;
    }
    return verdict;
  }

  /** Weighs the ends of another search's loose descents too, and breaks a tie. */
  Verdict conclude(List<SideDescents.End> seen, Verdict first) {
    verdict = first;
    for (SideDescents.End end : seen) {
      if (current.isKnown() && kept.size() < MOST_KEPT) {
        weigh(end);
      }
    }
    if (current.isKnown() && verdict.converged()) {
      breakTie();
    }
    return verdict;
  }

  /** The other minima, lowest first. */
  List<StartOutcome.Minimum> others() {
    double[] here = start.progress().point();
    return kept.stream()
        .filter(end -> !Distances.isSame(problem, end.point(), here))
        .sorted(Comparator.comparingDouble(SideDescents.End::loss))
        .limit(MOST_KEPT)
        .map(end -> new StartOutcome.Minimum(end.point(), end.loss()))
        .toList();
  }

  private boolean moves(List<RivalStrategy> strategies, double before) {
    long stepLimit = cost.fairStepLimit();
    double[] best = start.progress().point();
    for (RivalStrategy strategy : strategies) {
      double allowed =
          before
              + (strategy.followsEvidence()
                  ? Math.max(WARRANTED_WORK, before)
                  : Math.max(ROUTINE_WORK, ROUTINE_SHARE * before));
      if (side.work() > allowed) {
        continue;
      }
      List<double[]> points = proposals(strategy, best, stepLimit);
      long usualSteps = points.isEmpty() || strategy.followsEvidence() ? 0 : looseSteps();
      for (double[] point : points) {
        SideDescents.End end = explore(point, usualSteps, stepLimit).orElse(null);
        if (end != null && weigh(end)) {
          return true;
        }
        if (side.work() > allowed) {
          break;
        }
      }
    }
    return false;
  }

  /** The steps of a solve at the current point, at the tolerance of the proposals. */
  private long looseSteps() {
    return Double.isFinite(cost.value(current.coordinates())) ? cost.objective().lastSteps() : 0;
  }

  /** With {@code usualSteps} of 0, the descent runs to its end wherever it goes. */
  private Optional<SideDescents.End> explore(double[] point, long usualSteps, long stepLimit) {
    if (usualSteps == 0) {
      return side.explore(point, EXPLORING_STEPS, stepLimit);
    }
    var isFruitless = new FruitlessDescent(problem, cost, start.coordinates(), current, usualSteps);
    return side.exploreUnless(isFruitless, point, EXPLORING_STEPS, stepLimit);
  }

  private List<double[]> proposals(RivalStrategy strategy, double[] best, long stepLimit) {
    cost.setTolerance(Tolerances.of(problem).loose());
    cost.limitSteps(stepLimit);
    try {
      return strategy.propose(start, best).stream()
          .filter(point -> Arrays.stream(point).allMatch(value -> Double.isFinite(value)))
          .map(point -> StartPoints.clip(problem.unknowns(), point))
          .toList();
    } catch (SolveFailure unsolved) {
      return List.of();
    }
  }

  /**
   * Settles and keeps the end of a loose descent if it is a rival, and says whether it moved there.
   */
  private boolean weigh(SideDescents.End end) {
    double magnitude = cost.magnitude(current.loss());
    double[] here = start.progress().point();
    boolean isLower = end.loss() < current.loss() - LOOSE * magnitude;
    boolean isNews = isLower || (!isKnown(end.point()) && isClose(end) && isSeparate(here, end));
    if (!isNews || isLuckyAlias(end)) {
      return false;
    }
    if (isLower) {
      moveTo(end);
      return true;
    }
    SideDescents.End settled = side.settle(end.point(), SETTLING_STEPS).orElse(null);
    if (settled == null || isKnown(settled.point())) {
      return false;
    }
    if (settled.loss() < current.loss() - TIE * magnitude && !isExact(here)) {
      moveTo(settled);
      return true;
    }
    if (settled.verdict() != Verdict.MOVED) {
      kept.add(settled);
    }
    return false;
  }

  private boolean isKnown(double[] point) {
    return Stream.concat(
            Stream.of(start.progress().point()), kept.stream().map(SideDescents.End::point))
        .anyMatch(known -> Distances.isSame(problem, known, point));
  }

  /**
   * Of the endless faster waves through the same samples, some follow the noise a little better.
   */
  private boolean isLuckyAlias(SideDescents.End end) {
    double gain = current.loss() - end.loss();
    return gain > 0
        && gain < MOST_DEVIANCE * Deviance.unit(problem, current.loss()) / 2
        && Swing.find(problem, cost.objective(), end.point()).isPresent()
        && Swing.find(problem, cost.objective(), start.progress().point()).isEmpty();
  }

  private boolean isClose(SideDescents.End end) {
    double rise = end.loss() - current.loss() - LOOSE * cost.magnitude(current.loss());
    return rise <= MOST_DEVIANCE * Deviance.unit(problem, current.loss())
        || misfit(end.point()) < LOOSELY_EXACT;
  }

  /**
   * Within one basin the loss halfway is no higher than at the ends, on the linear scale or the
   * logarithmic.
   */
  private boolean isSeparate(double[] here, SideDescents.End end) {
    double[] there = end.point();
    double[] linear = new double[here.length];
    double[] logarithmic = new double[here.length];
    for (int i = 0; i < here.length; i++) {
      linear[i] = (here[i] + there[i]) / 2;
      logarithmic[i] =
          here[i] > 0 && there[i] > 0 ? Math.sqrt(here[i]) * Math.sqrt(there[i]) : linear[i];
    }
    return Stream.of(logarithmic, linear)
        .allMatch(
            middle ->
                cost.value(start.coordinates().fromLinear(middle))
                    > Math.max(end.loss(), current.loss()));
  }

  private boolean isExact(double[] point) {
    return Misfit.at(problem, cost.objective(), point).isExact();
  }

  private double misfit(double[] point) {
    return Misfit.at(problem, cost.objective(), point).unexplained();
  }

  private void breakTie() {
    double[] here = start.progress().point();
    double most = current.loss() + TIE * cost.magnitude(current.loss());
    Optional<SideDescents.End> nearest =
        kept.stream()
            .filter(
                end ->
                    end.verdict().converged()
                        && Distances.isNearerTheGuess(problem, end.point(), here))
            .filter(end -> end.loss() <= most || (isExact(here) && isExact(end.point())))
            .min(Comparator.comparingDouble(end -> Distances.fromGuess(problem, end.point())));
    // Along a level valley every point is a tie, and none is a minimum of its own.
    if (nearest.isPresent() && FlatDirections.at(start, here).isolated()) {
      moveTo(nearest.get());
    }
  }

  private void moveTo(SideDescents.End end) {
    Iterate there = start.iterateAt(end.point());
    cost.limitSteps(Long.MAX_VALUE);
    if (there.evaluate(cost)) {
      if (verdict.converged()) {
        kept.add(new SideDescents.End(start.progress().point(), current.loss(), verdict));
      }
      start.progress().claimStep();
      start.progress().enter(LABEL);
      start.progress().note(LABEL);
      current.moveTo(there);
      start.progress().reportStep();
      verdict = settle.get();
    }
  }
}
