package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.fit.Checkpoint;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.StartOutcome;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.curves.Misfit;
import org.costate.fit.curves.Misfit.Grade;

/**
 * Refits the own unknowns of the experiments that fit badly, one experiment at a time. Pooled
 * residuals hide one stuck subject among many, and a further start for all would spoil the rest.
 */
final class PerExperimentRefit {
  static final String LABEL = "experiment-search";

  /** One experiment has few unknowns of its own, so a short search covers them. */
  private static final int MOST_ATTEMPTS = 12;

  /** So many experiments in a row without a gain end the search. */
  private static final int FRUITLESS = 3;

  /** A doubtful experiment stands out if it leaves this many times the median unexplained. */
  private static final double OUTLIER = 4;

  /** The relative gain in an experiment's loss that shows another minimum. */
  private static final double CLEAR_GAIN = 1e-3;

  private final Problem problem;
  private final ProblemCost cost;

  PerExperimentRefit(Problem problem, ProblemCost cost) {
    this.problem = problem;
    this.cost = cost;
  }

  /**
   * Lowers the loss of a point in place, and says whether it moved. Both points are linear.
   *
   * @param origin where the start began
   */
  boolean improve(double[] point, double[] origin, int attempts) {
    boolean moved = false;
    int fruitless = 0;
    for (int e : suspects(point)) {
      if (refit(problem.experiments().get(e), point, origin, Math.min(attempts, MOST_ATTEMPTS))) {
        moved = true;
        fruitless = 0;
      } else if (++fruitless == FRUITLESS) {
        break;
      }
    }
    return moved;
  }

  /** The experiments with unknowns of their own whose residuals give cause, the worst first. */
  private List<Integer> suspects(double[] point) {
    int[] owners =
        IntStream.range(0, problem.experiments().size()).filter(this::hasOwnUnknowns).toArray();
    if (problem.experiments().size() < 2 || owners.length == 0) {
      return List.of();
    }
    Misfit[] misfits = new Misfit[problem.experiments().size()];
    for (int e : owners) {
      misfits[e] = Misfit.of(problem, cost.objective(), point, e, e + 1);
    }
    double[] shares =
        Arrays.stream(owners).mapToDouble(e -> misfits[e].unexplained()).sorted().toArray();
    double usual = OUTLIER * shares[(shares.length - 1) / 2];
    // Noise alone, as under a placebo, is unexplained too, but it has no pattern.
    Comparator<Misfit> badness =
        Comparator.comparing(Misfit::patterned).thenComparingDouble(Misfit::unexplained);
    return Arrays.stream(owners)
        .filter(e -> misfits[e].grade() != Grade.GOOD)
        .filter(e -> misfits[e].grade() == Grade.POOR || misfits[e].unexplained() > usual)
        .boxed()
        .sorted(Comparator.comparing(e -> misfits[e], badness.reversed()))
        .toList();
  }

  private boolean hasOwnUnknowns(int e) {
    String name = problem.experiments().get(e).name();
    return Arrays.stream(cost.objective().unknownsOf(e))
        .anyMatch(i -> name.equals(problem.unknowns().get(i).experiment()));
  }

  private boolean refit(Problem.Series series, double[] point, double[] origin, int attempts) {
    Problem alone = alone(series, point, origin);
    Coordinates coordinates = new Coordinates(alone);
    ProblemCost own = new ProblemCost(alone, coordinates, cost::allowStop);
    own.setTolerance(cost.accuracy());
    double before = own.value(coordinates.fromLinear(point));
    StartOutcome outcome = Start.fromGuess(alone, Checkpoint.fresh(0), this::passOnStop, attempts);
    cost.count(own.evaluations().plus(outcome.evaluations()));
    cost.allowStop();
    Double after = outcome.loss();
    if (after == null || !(after < before - CLEAR_GAIN * own.magnitude(before))) {
      return false;
    }
    System.arraycopy(outcome.point(), 0, point, 0, point.length);
    return true;
  }

  /** The whole fit's limits interrupt the refit with their own ending. */
  private boolean passOnStop() {
    cost.allowStop();
    return false;
  }

  /** The problem of one experiment, with every unknown but its own held at the point. */
  private Problem alone(Problem.Series series, double[] point, double[] origin) {
    List<Unknown> unknowns = new ArrayList<>();
    for (int i = 0; i < point.length; i++) {
      Unknown u = problem.unknowns().get(i);
      double at = point[i];
      unknowns.add(
          series.name().equals(u.experiment())
              ? u.withGuess(Math.max(u.min(), Math.min(u.max(), origin[i])))
              : new Unknown(u.experiment(), u.place(), u.name(), at, at, at, Scale.LINEAR, null));
    }
    return new Problem(
        unknowns,
        List.of(series),
        problem.normalize(),
        problem.optimizer(),
        problem.solver(),
        problem.fixedTolerance(),
        problem.seed(),
        List.of(),
        null,
        List.of());
  }
}
