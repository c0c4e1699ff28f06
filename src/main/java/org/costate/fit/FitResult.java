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
 * @param findings the reasons to doubt the result, worst first; each detail is a warning too
 * @param alternatives the separate points that fit as well, best first
 * @param robust errors that allow for what the residuals show, where a finding calls for them
 * @param derived each derived quantity's value, error and interval, in the shape of {@link
 *     DerivedQuantity#path}; null if there are none
 * @param noise by measured name, the factor that {@code fitNoise} has fitted; null without any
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
    List<String> warnings,
    List<Finding> findings,
    List<Alternative> alternatives,
    @Nullable RobustErrors robust,
    @Nullable Map<String, Object> derived,
    @Nullable Map<String, Double> noise) {

  /** A result without findings. */
  public FitResult(
      boolean converged,
      String stopReason,
      int steps,
      @Nullable Double loss,
      @Nullable Double gradientNorm,
      Map<String, Object> estimates,
      Uncertainty uncertainty,
      List<String> methods,
      StartOutcome.Evaluations evaluations,
      @Nullable Solver solver,
      Starts starts,
      long seed,
      List<String> warnings) {
    this(
        converged,
        stopReason,
        steps,
        loss,
        gradientNorm,
        estimates,
        uncertainty,
        methods,
        evaluations,
        solver,
        starts,
        seed,
        warnings,
        List.of(),
        List.of(),
        null,
        null,
        null);
  }

  /**
   * One reason to doubt a result.
   *
   * @param names the measured names or dotted unknowns concerned
   * @param detail the numbers that raised it, what it means for the estimates, and the remedy
   */
  public record Finding(String code, List<String> names, String detail) {}

  /** Another minimum, whose loss is within the 95 % threshold of the estimates' own. */
  public record Alternative(double loss, Map<String, Object> estimates) {}

  /**
   * Errors that take the size and the correlation of the noise from the residuals.
   *
   * @param standardErrors in the shape of the estimates
   * @param intervals 95 % intervals, by dotted name
   */
  public record RobustErrors(
      Map<String, Object> standardErrors, Map<String, Uncertainty.Interval> intervals) {}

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
