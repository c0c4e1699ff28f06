package org.costate.web;

import java.util.function.Supplier;
import org.costate.fit.Problem;
import org.costate.fit.Trajectory;
import org.costate.fit.TrajectoryGrid;
import org.costate.imports.table.TimeLabels;
import org.costate.request.Limits;
import org.costate.web.errors.ApiException;
import org.jspecify.annotations.Nullable;

/** Solves for the curves that the routes hand out. */
final class TrajectorySolver {
  private TrajectorySolver() {}

  static TrajectoryGrid grid(
      @Nullable Double from,
      @Nullable Double to,
      @Nullable Integer points,
      double @Nullable [] times) {
    return withErrorStatus(400, () -> new TrajectoryGrid(from, to, points, times));
  }

  /** The curves at a point, with dates if the measurements had dates. */
  static Trajectory at(
      Problem problem, double[] point, TrajectoryGrid grid, Limits limits, Runnable watchdog) {
    Trajectory curves =
        withErrorStatus(
            422, () -> Trajectory.of(problem, point, grid, limits.outputValues(), watchdog));
    Problem.TimeAxis axis = problem.timeAxis();
    return axis == null
        ? curves
        : curves.withDates(TimeLabels.of(axis.unit(), axis.origin())::label);
  }

  /** Answers with the status when the library refuses an empty grid or too large an answer. */
  static <T> T withErrorStatus(int status, Supplier<T> work) {
    try {
      return work.get();
    } catch (IllegalArgumentException e) {
      throw new ApiException(status, String.valueOf(e.getMessage()));
    }
  }
}
