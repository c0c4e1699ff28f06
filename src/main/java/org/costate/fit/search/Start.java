package org.costate.fit.search;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.costate.fit.Checkpoint;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.fit.Problem;
import org.costate.fit.Progress;
import org.costate.fit.StartOutcome;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.Unknown;
import org.costate.fit.cost.AdjointFallback;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.LossState;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.cost.Watchdog;
import org.costate.optimize.Verdict;
import org.jspecify.annotations.Nullable;

/** One start, from its first evaluation to its outcome. */
public final class Start {
  /** Stands among the methods of a start whose look for other optima ran out of time. */
  public static final String UNFINISHED_SEARCH = "unfinished-search";

  /** A refit begins near its minimum, and is wanted for its loss more than for its point. */
  private static final OptimizerOptions REFIT =
      new OptimizerOptions(Method.AUTO, StartSchedule.RANDOM_STEPS + 500, 1e-6, 1, null, null);

  /** How many other points stand in for a drawn starting point that cannot be solved. */
  private static final int REDRAWS = 10;

  /** The solver steps that a drawn point may take. The guess has the problem's own limit. */
  private static final long SPREAD_STEP_LIMIT = 100_000;

  /** An adjoint that fails in no more than this share of gradients met only a wild trial point. */
  private static final double RARE_FALLBACKS = 0.1;

  private final Problem problem;
  private final int index;
  private final boolean resumed;
  private final Coordinates coordinates;
  private final Watchdog watchdog;
  private final ProblemCost cost;
  private final StartProgress progress;
  private final Tolerances tolerances;
  private final RandomGenerator random;
  private final StartContext context;
  private double[] origin;
  private boolean begun;

  private Start(
      Problem problem,
      int index,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    this.problem = problem;
    this.index = index;
    double[] stored = from.point();
    resumed = stored != null;
    origin = StartPoints.of(problem, index);
    coordinates = new Coordinates(problem);
    watchdog = new Watchdog(stop);
    cost = new ProblemCost(problem, coordinates, watchdog);
    // Only now, so that a fit whose time goes on compiling still has the loss of its guess.
    Double maxSeconds = problem.optimizer().maxSeconds();
    if (maxSeconds != null) {
      watchdog.limitTime(maxSeconds - from.seconds());
    }
    progress =
        new StartProgress(
            coordinates,
            coordinates.fromLinear(stored == null ? origin : stored),
            from,
            problem.optimizer().stepLimit(),
            listener,
            () -> new ProblemCost(problem, coordinates, watchdog));
    tolerances = Tolerances.of(problem);
    random = StartPoints.random(problem, index);
    context = new StartContext(problem, cost, coordinates, progress, random);
  }

  /** Runs a start to its end. */
  public static StartOutcome run(
      Problem problem,
      int index,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    OptimizerOptions options = problem.optimizer();
    int attempts = SearchPolicy.attempts(options, index);
    Double maxSeconds = options.maxSeconds();
    if (index > 0 && from.point() == null && maxSeconds != null && from.seconds() >= maxSeconds) {
      return unbegun(problem, index, from, Ending.TIME_LIMIT);
    }
    return run(
        problem,
        index,
        from,
        listener,
        stop,
        start ->
            (index > 0 ? start.scout() : Optional.<StartOutcome>empty())
                .orElseGet(() -> start.search(attempts)));
  }

  /** Descends from the guess, with at most so many attempts to find a lower minimum. */
  public static StartOutcome fromGuess(
      Problem problem, Checkpoint from, BooleanSupplier stop, int attempts) {
    return run(problem, 0, from, step -> {}, stop, start -> start.search(attempts));
  }

  /** Takes a scouted start to its minimum, after hops of about so many Gauss–Newton evaluations. */
  static StartOutcome complete(
      Problem problem, int index, Checkpoint from, BooleanSupplier stop, long hopping) {
    return run(
        problem,
        index,
        from,
        step -> {},
        stop,
        start -> start.descend(schedule -> schedule.complete(hopping)));
  }

  private static StartOutcome run(
      Problem problem,
      int index,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop,
      Function<Start, StartOutcome> work) {
    Start start;
    try {
      start = new Start(problem, index, from, listener, stop);
    } catch (Interruption whileCompiling) {
      return unbegun(problem, index, from, whileCompiling.ending());
    }
    try {
      return work.apply(start);
    } catch (Interruption interruption) {
      return start.cutShort(interruption.ending());
    }
  }

  /** Holds one unknown at its value in {@code from}, and descends from there in the others. */
  public static StartOutcome refit(Problem problem, double[] from, int held, BooleanSupplier stop) {
    List<Unknown> unknowns = new ArrayList<>(problem.unknowns());
    Unknown free = unknowns.get(held);
    double value = from[held];
    unknowns.set(
        held,
        new Unknown(
            free.experiment(),
            free.place(),
            free.name(),
            value,
            value,
            value,
            free.scale(),
            free.prior()));
    // As if resumed after the random measures, which would only lead away from the minimum.
    Checkpoint resumed = new Checkpoint(from, StartSchedule.RANDOM_STEPS, 0);
    return fromGuess(problem.withUnknowns(unknowns).withOptimizer(REFIT), resumed, stop, 0);
  }

  private static StartOutcome unbegun(Problem problem, int index, Checkpoint from, Ending ending) {
    double[] stored = from.point();
    return new StartOutcome(
        index,
        ending,
        StopReasons.of(ending, problem.optimizer()),
        stored == null ? StartPoints.of(problem, index) : stored,
        null,
        null,
        from.step(),
        List.of(),
        StartOutcome.Evaluations.NONE,
        false,
        0,
        List.of());
  }

  private StartOutcome search(int attempts) {
    return descend(schedule -> schedule.run(origin, attempts));
  }

  private StartOutcome descend(Function<StartSchedule, Verdict> work) {
    if (!begin()) {
      return outcome(Ending.FAILED, StopReasons.failure(index, cost.lastFailure()));
    }
    begun = true;
    StartSchedule schedule = new StartSchedule(context);
    Verdict verdict = work.apply(schedule);
    String reason =
        verdict == Verdict.NOISE_FLOOR && schedule.mayLevelOff()
            ? StopReasons.LEVEL
            : StopReasons.of(verdict, cost.lastFailure());
    finish();
    return outcome(verdict.converged() ? Ending.CONVERGED : Ending.STALLED, reason);
  }

  private StartOutcome cutShort(Ending ending) {
    if (ending != Ending.STEP_LIMIT) {
      watchdog.grantGrace();
    }
    if (progress.current.isKnown() || begun || index == 0 || resumed) {
      finish();
    }
    return outcome(ending, StopReasons.of(ending, problem.optimizer()));
  }

  /** Empty if no point could be scouted, which leaves the start to the usual descent. */
  private Optional<StartOutcome> scout() {
    return ScoutSchedule.of(context)
        .map(schedule -> resumed ? scoutStoredPoint(schedule) : scoutDraws(schedule))
        .map(
            verdict ->
                outcome(
                    verdict.converged() ? Ending.CONVERGED : Ending.STALLED,
                    StopReasons.of(verdict, cost.lastFailure())));
  }

  private @Nullable Verdict scoutDraws(ScoutSchedule schedule) {
    double decades = StartPoints.decades(index);
    Verdict verdict = null;
    for (int draw = 0; draw <= REDRAWS && verdict == null; draw++) {
      origin =
          draw == 0
              ? StartPoints.of(problem, index, decades)
              : StartPoints.anywhere(problem.unknowns(), decades, random);
      progress.current.moveTo(new Iterate(coordinates.fromLinear(origin)));
      verdict = schedule.run();
    }
    return verdict;
  }

  private @Nullable Verdict scoutStoredPoint(ScoutSchedule schedule) {
    Iterate stored = progress.current.copy();
    Verdict verdict = schedule.run();
    if (verdict == null) {
      progress.current.moveTo(stored);
    }
    return verdict;
  }

  /** Evaluates and reports the first point. */
  private boolean begin() {
    boolean spread = index > 0 && !resumed;
    OptimizerOptions options = problem.optimizer();
    // The guess gets the tolerance of a single evaluation, so that both give it the same loss.
    cost.setTolerance(
        spread && !FixedRateFit.suits(options) ? tolerances.loose() : tolerances.steady());
    cost.limitSteps(spread ? SPREAD_STEP_LIMIT : Long.MAX_VALUE);
    for (int draw = 0; !progress.current.evaluate(cost); draw++) {
      if (!spread || draw == REDRAWS) {
        return false;
      }
      origin = StartPoints.anywhere(problem.unknowns(), random);
      progress.current.moveTo(new Iterate(coordinates.fromLinear(origin)));
    }
    if (!FixedRateFit.suits(options)) {
      cost.setTolerance(tolerances.loose());
    }
    progress.enter((options.method() == Method.AUTO ? Method.LBFGS : options.method()).label());
    progress.open();
    return true;
  }

  /** Gives the answer its loss under the whole measure at the tight tolerance, time allowing. */
  private void finish() {
    Iterate answer = progress.current;
    try {
      cost.observeAll();
      cost.limitSteps(Long.MAX_VALUE);
      for (double rtol : tolerances.tightestFirst()) {
        cost.setTolerance(rtol);
        if ((answer.state() instanceof LossState.Known known && known.rtol() == rtol)
            || answer.evaluate(cost)) {
          return;
        }
      }
    } catch (Interruption outOfTime) {
      // The loss that the point already has stands, and the outcome names its tolerance.
      return;
    }
  }

  private void reportFallbacks() {
    long gradients = cost.evaluations().gradients();
    if (cost.fallbacks() > 0) {
      progress.note("sensitivity-fallback");
    }
    if (cost.fallbacks() > RARE_FALLBACKS * gradients) {
      progress.warn(
          AdjointFallback.warning(" in " + cost.fallbacks() + " of " + gradients + " gradients"));
    }
  }

  private StartOutcome outcome(Ending ending, String reason) {
    reportFallbacks();
    LossState.Known answer =
        progress.current.state() instanceof LossState.Known known ? known : null;
    return new StartOutcome(
        index,
        ending,
        reason,
        progress.point(),
        answer == null ? null : answer.value(),
        answer != null && Double.isFinite(answer.gradientNorm()) ? answer.gradientNorm() : null,
        progress.step(),
        progress.methods(),
        cost.evaluations(),
        answer != null && answer.stiff(),
        answer == null ? 0 : answer.rtol(),
        progress.warnings(),
        progress.others());
  }
}
