package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.curves.CurveEvaluator;
import org.costate.fit.curves.TrajectoryTimes;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** A model's solution at given times, with each unknown at its guess. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "A model's solution at given times, with each unknown at its guess.")
public record Simulation(
    @Schema(description = "The times in the order asked: numbers, or \"steady\".")
        @Nullable List<Object> times,
    @Schema(description = "Every state, definition and observable; null where it is not finite.")
        @Nullable Map<String, List<@Nullable Double>> values,
    @Schema(description = "With named experiments, in place of values: each one's solution.")
        @Nullable Map<String, Simulation> experiments,
    @Schema(description = "What is worth knowing about the request.")
        @Nullable List<String> warnings) {

  /** As {@link #of(Problem, double[], long, Runnable)}, with at most five million numbers. */
  public static Simulation of(Problem problem, double @Nullable [] times, Runnable watchdog) {
    return of(problem, times, CurveEvaluator.DEFAULT_MAX_VALUES, watchdog);
  }

  /**
   * Solves each experiment.
   *
   * @param times measurement times in any order, +∞ for the steady state; without any, those of
   *     each experiment's measurements
   * @throws IllegalArgumentException if the answer would hold more than {@code maxValues} numbers
   * @throws SolveFailure if a solve fails
   */
  public static Simulation of(
      Problem problem, double @Nullable [] times, long maxValues, Runnable watchdog) {
    CurveEvaluator outputs = new CurveEvaluator(problem, problem.guesses(), maxValues, watchdog);
    double[] asked = times == null ? new double[0] : times;
    List<Object> shared = asked.length == 0 ? null : written(asked);
    Map<String, Simulation> byName = new LinkedHashMap<>();
    for (int i = 0; i < problem.experiments().size(); i++) {
      Problem.Series series = problem.experiments().get(i);
      double[] own = shared != null ? asked : measuredTimes(series.target());
      byName.put(
          series.name(),
          new Simulation(shared != null ? shared : written(own), outputs.at(i, own), null, null));
    }
    Simulation lone = byName.size() == 1 ? byName.get("") : null;
    return lone != null
        ? new Simulation(lone.times, lone.values, null, problem.warnings())
        : new Simulation(shared, null, byName, problem.warnings());
  }

  private static double[] measuredTimes(Target target) {
    double[] times =
        target.series().stream()
            .flatMapToDouble(series -> Arrays.stream(series.times()))
            .sorted()
            .distinct()
            .toArray();
    if (times.length > 0) {
      return times;
    }
    // Rows without any reading are a planned design, as in a NONMEM file for simulation.
    return target.end() > target.start()
        ? TrajectoryTimes.even(target.start(), target.end(), TrajectoryTimes.FEWEST_POINTS)
        : Arrays.stream(target.rowTimes()).sorted().distinct().toArray();
  }

  private static List<Object> written(double[] times) {
    return Arrays.stream(times).<Object>mapToObj(t -> Double.isFinite(t) ? t : "steady").toList();
  }
}
