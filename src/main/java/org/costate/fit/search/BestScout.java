package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.costate.fit.Checkpoint;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.cost.Deviance;

/**
 * Takes the best of the starts that were only scouted to its minimum. The others need go no
 * further.
 */
public final class BestScout {
  /** The share of {@code maxSeconds} that this may take, after the starts have had theirs. */
  private static final double EXTRA_TIME = 0.2;

  /** One that cannot be solved closely, or ends a little higher, hands over to the next. */
  private static final int MOST_FINISHED = 3;

  /**
   * The share of all the starts' evaluations that goes to hops from the best, unless so many agree
   * with it.
   */
  private static final double HOPPING_SHARE = 0.2;

  private static final int AGREEING = 5;

  private BestScout() {}

  /** The same outcomes, with the lowest finished if it was only scouted. */
  public static List<StartOutcome> finished(
      Problem problem, List<StartOutcome> outcomes, BooleanSupplier stop) {
    List<StartOutcome> all = new ArrayList<>(outcomes);
    for (int round = 0; round < MOST_FINISHED; round++) {
      StartOutcome lowest =
          all.stream()
              .filter(outcome -> outcome.loss() != null)
              .min(
                  Comparator.comparingDouble(BestScout::loss).thenComparingInt(StartOutcome::start))
              .orElse(null);
      if (lowest == null || !isScouted(lowest) || (round > 0 && stop.getAsBoolean())) {
        break;
      }
      all.set(
          all.indexOf(lowest),
          finish(problem, lowest, round == 0 ? hopping(problem, outcomes, loss(lowest)) : 0, stop));
    }
    return all;
  }

  /** Whether the outcome is near a minimum, and yet short of it. */
  public static boolean isScouted(StartOutcome outcome) {
    return outcome.start() > 0
        && outcome.methods().equals(List.of(Scout.LABEL))
        && (outcome.ending() == StartOutcome.Ending.CONVERGED
            || outcome.ending() == StartOutcome.Ending.STALLED);
  }

  private static StartOutcome finish(
      Problem problem, StartOutcome scouted, long hopping, BooleanSupplier stop) {
    double spent =
        (1 - EXTRA_TIME) * Objects.requireNonNullElse(problem.optimizer().maxSeconds(), 0.0);
    StartOutcome ran =
        Start.complete(
            problem,
            scouted.start(),
            new Checkpoint(scouted.point(), scouted.steps(), spent),
            stop,
            hopping);
    StartOutcome kept = ran.loss() == null ? scouted : ran;
    return new StartOutcome(
        scouted.start(),
        ran.ending() == StartOutcome.Ending.FAILED ? StartOutcome.Ending.STALLED : ran.ending(),
        ran.stopReason(),
        kept.point(),
        kept.loss(),
        kept.gradientNorm(),
        kept.steps(),
        Stream.concat(scouted.methods().stream(), ran.methods().stream()).distinct().toList(),
        scouted.evaluations().plus(ran.evaluations()),
        kept.stiff(),
        kept.rtol(),
        ran.warnings(),
        ran.others());
  }

  /** None once the time is up, or where other starts agree with the lowest. */
  private static long hopping(Problem problem, List<StartOutcome> outcomes, double lowest) {
    double level = lowest + Deviance.unit(problem, lowest);
    long agreeing =
        outcomes.stream()
            .filter(outcome -> outcome.loss() != null && loss(outcome) < level)
            .count();
    return agreeing >= AGREEING
            || outcomes.stream()
                .anyMatch(outcome -> outcome.ending() == StartOutcome.Ending.TIME_LIMIT)
        ? 0
        : (long)
            (HOPPING_SHARE
                * outcomes.stream()
                    .mapToLong(outcome -> outcome.evaluations().linearizations())
                    .sum());
  }

  private static double loss(StartOutcome outcome) {
    return Objects.requireNonNull(outcome.loss());
  }
}
