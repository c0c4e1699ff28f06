package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a problem.
 *
 * @param converged whether the best start ended at a minimum, and not at a limit
 * @param steps the steps of the best start
 * @param loss null only if the fit was stopped before its first evaluation
 * @param estimates in the shape of {@link Problem#shape(double[])}
 * @param methods what ran in the best start, in order
 * @param evaluations summed over all starts
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record FitResult(
    boolean converged,
    String stopReason,
    int steps,
    @Nullable Double loss,
    @Nullable Double gradientNorm,
    Map<String, Object> estimates,
    @JsonUnwrapped Uncertainty uncertainty,
    List<String> methods,
    StartOutcome.Evaluations evaluations,
    @Nullable Solver solver,
    Starts starts,
    long seed,
    List<String> warnings) {

  /**
   * How the final loss was solved.
   *
   * @param method {@code explicit} or {@code stiff}
   */
  public record Solver(String method, double rtol) {}

  /**
   * How the starts fared.
   *
   * @param best the index of the start that gave the estimates; 0 is the guess
   * @param converged how many starts converged
   * @param failed how many could not be solved at their first point
   * @param losses the final loss of every start that has one, increasing
   */
  public record Starts(int count, int best, int converged, int failed, List<Double> losses) {}
}
