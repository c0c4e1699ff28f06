package org.costate.fit;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.costate.fit.search.BestScout;
import org.costate.fit.search.Rescaling;
import org.costate.fit.search.Start;
import org.costate.fit.uncertainty.UncertaintyAnalysis;

/**
 * Fits a problem: in one call, or in pieces that may run on any threads and machines. The pieces
 * are the starts, then the profiles, then the conclusion. The same seed gives the same bits however
 * they are spread.
 *
 * <p>A {@code stop} signal is polled often, inside solves too and from any thread, so it should be
 * as cheap as reading a flag.
 */
public final class Fit {
  private Fit() {}

  /**
   * Runs every piece on this machine.
   *
   * @throws FitFailure if no start can be solved
   */
  public static FitResult run(Problem problem, int threads) {
    return LocalRun.of(problem, threads);
  }

  /**
   * Runs one start. It returns its best point even when it is stopped or out of time.
   *
   * @param start from 0, which is the guess, to below {@link OptimizerOptions#startCount}
   * @param listener called on this thread at the starting point and after every step
   */
  public static StartOutcome runStart(
      Problem problem,
      int start,
      Checkpoint from,
      Consumer<Progress> listener,
      BooleanSupplier stop) {
    return Start.run(problem, start, from, listener, stop);
  }

  /**
   * Profiles one of {@link Problem#profiles} around the best of the outcomes.
   *
   * @param done told the share of the work that is done, from 0 to 1
   * @throws FitFailure if every start failed
   */
  public static Profile runProfile(
      Problem problem,
      List<StartOutcome> outcomes,
      int unknown,
      DoubleConsumer done,
      BooleanSupplier stop) {
    StartOutcome best = Conclusion.best(problem, BestScout.finished(problem, outcomes, stop));
    return UncertaintyAnalysis.profile(
        Rescaling.unlessStopped(problem, best.point(), stop), best, unknown, done, stop);
  }

  /**
   * Picks the best outcome and works out its uncertainty, which is left out once {@code stop} is
   * true. The outcomes may be in any order, and some or all may be missing.
   *
   * @throws FitFailure if every start failed
   */
  public static FitResult conclude(
      Problem problem, List<StartOutcome> outcomes, List<Profile> profiles, BooleanSupplier stop) {
    return Conclusion.of(problem, BestScout.finished(problem, outcomes, stop), profiles, stop);
  }
}
