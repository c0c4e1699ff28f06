package org.costate.fit.search;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import org.costate.fit.Checkpoint;
import org.costate.fit.Problem;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.ProblemCost;
import org.costate.fit.cost.Tolerances;
import org.costate.optimize.Verdict;

/** Descents that the listener does not see and that count no steps, but whose work is counted. */
final class SideDescents {
  /**
   * Where one ended.
   *
   * @param point on the linear scale
   */
  record End(double[] point, double loss, Verdict verdict) {}

  private final StartContext side;
  private final LocalMethodPolicy descents;

  private SideDescents(
      Problem problem, ProblemCost cost, Coordinates coordinates, StartContext start) {
    StartProgress unseen =
        new StartProgress(
            coordinates,
            coordinates.fromLinear(problem.guesses()),
            Checkpoint.fresh(0),
            Integer.MAX_VALUE,
            step -> {},
            () -> cost);
    side = new StartContext(problem, cost, coordinates, unseen, start.random());
    descents = new LocalMethodPolicy(side);
  }

  /** Descents of the start's own problem. */
  static SideDescents of(StartContext start) {
    return new SideDescents(start.problem(), start.cost(), start.coordinates(), start);
  }

  /** Does some work on the same problem with its unknowns on other scales or of other sizes. */
  static <T> T on(Problem rescaled, StartContext start, Function<SideDescents, T> work) {
    Coordinates coordinates = new Coordinates(rescaled);
    ProblemCost cost = new ProblemCost(rescaled, coordinates, start.cost()::allowStop);
    try {
      return work.apply(new SideDescents(rescaled, cost, coordinates, start));
    } finally {
      start.cost().count(cost.evaluations());
    }
  }

  StartContext context() {
    return side;
  }

  /** See {@link LocalMethodPolicy#work}. */
  double work() {
    return descents.work();
  }

  /** Fits ever more of the rows from a point. */
  double[] grow(double[] linear, double rowsPerUnknown, long stepLimit) {
    Iterate point = side.iterateAt(linear);
    side.cost().setTolerance(Tolerances.of(side.problem()).loose());
    new MeasureSchedules(side, descents).grow(point, rowsPerUnknown, stepLimit);
    return side.coordinates().toLinear(point.coordinates());
  }

  /** Far enough to show which minimum a point leads to. Empty if the point cannot be solved. */
  Optional<End> explore(double[] linear, int steps, long stepLimit) {
    return descend(
        linear, Tolerances.of(side.problem()).loose(), GlobalSearch.TOLERANCE, steps, stepLimit);
  }

  /** As {@link #explore}, but empty too once a point on the way is found to be fruitless. */
  Optional<End> exploreUnless(
      Predicate<Iterate> isFruitless, double[] linear, int steps, long stepLimit) {
    boolean[] abandoned = {false};
    descents.endWhere(point -> abandoned[0] |= isFruitless.test(point));
    try {
      return explore(linear, steps, stepLimit).filter(end -> !abandoned[0]);
    } finally {
      descents.endWhere(point -> false);
    }
  }

  /** As closely as the answer of a start. */
  Optional<End> settle(double[] linear, int steps) {
    double tolerance = side.problem().optimizer().toleranceOrDefault();
    return descend(linear, Tolerances.of(side.problem()).tight(), tolerance, steps, Long.MAX_VALUE);
  }

  private Optional<End> descend(
      double[] linear, double rtol, double tolerance, int steps, long stepLimit) {
    Iterate point = side.iterateAt(linear);
    side.cost().setTolerance(rtol);
    side.cost().limitSteps(stepLimit);
    Verdict verdict = descents.descend(point, tolerance, steps);
    return point.isKnown()
        ? Optional.of(
            new End(side.coordinates().toLinear(point.coordinates()), point.loss(), verdict))
        : Optional.empty();
  }
}
