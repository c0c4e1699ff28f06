package org.costate.fit;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.cost.AdjointFallback;
import org.costate.fit.curves.NumberList;
import org.costate.gradient.AdjointTrace;
import org.costate.gradient.Objective;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** The loss and its gradient at the guesses. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@Schema(description = "The loss and its gradient at the guesses.")
public record Evaluation(
    @Schema(description = "The loss, with the priors, divided by the measure's mass if normalised.")
        double loss,
    @Schema(description = "The derivative of the loss by each unknown, on the linear scale.")
        Map<String, Object> gradient,
    @Schema(description = "Under a likelihood: the plain sum, not normalised and without priors.")
        @Nullable Double negLogLikelihood,
    @Schema(description = "What is worth knowing about the request.") List<String> warnings,
    @Schema(description = "With trace=true: the adjoint over time.") @Nullable Adjoint adjoint) {

  /** The adjoint of one experiment, or that of each by name. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  @Schema(description = "The adjoint a(t) of the loss, scaled as the loss is and without priors.")
  public record Adjoint(
      @Schema(description = "Measurement times. A jump's time stands twice: before, then after.")
          double @Nullable [] times,
      @Schema(description = "By state: the derivative of the later loss by that state.")
          @Nullable Map<String, List<@Nullable Double>> states,
      @Schema(description = "By dotted name: the same for an unknown, with the state held fixed.")
          @Nullable Map<String, List<@Nullable Double>> unknowns,
      @Schema(description = "With named experiments, in place of the other fields: each one's.")
          @Nullable Map<String, Adjoint> experiments) {}

  /**
   * Evaluates a problem under its fixed measure, which for a random one is the mean of its draws.
   *
   * @param watchdog called often; it ends the work by throwing
   * @throws SolveFailure if a solve fails, or the loss or its gradient is not finite
   */
  public static Evaluation of(Problem problem, boolean trace, Runnable watchdog) {
    Objective objective = problem.objective(watchdog);
    double[] point = problem.guesses();
    double[] gradient = new double[point.length];
    double sum = objective.gradient(point, gradient);
    List<String> warnings = new ArrayList<>(problem.warnings());
    if (objective.fellBackOnSensitivities()) {
      warnings.add(AdjointFallback.warning(""));
    }
    requireFinitePriors(problem);
    problem.addPriorGradient(point, gradient);
    double divisor = problem.divisor();
    boolean likelihood =
        problem.experiments().stream().allMatch(series -> series.target().loss().isLikelihood());
    return new Evaluation(
        (sum + problem.priors(point)) / divisor,
        problem.shape(divided(gradient, divisor)),
        likelihood ? sum : null,
        List.copyOf(warnings),
        trace ? adjoint(problem, objective, divisor) : null);
  }

  private static void requireFinitePriors(Problem problem) {
    for (Unknown unknown : problem.unknowns()) {
      Prior prior = unknown.prior();
      double guess = unknown.guess();
      if (prior != null && !Double.isFinite(prior.value(guess) + prior.slope(guess))) {
        throw new SolveFailure(
            SolveFailure.Reason.NOT_A_NUMBER,
            Double.NaN,
            "The prior of %s is not finite at its guess %s. Move the guess to where the prior is."
                .formatted(unknown.dottedName(), guess));
      }
    }
  }

  private static Adjoint adjoint(Problem problem, Objective objective, double divisor) {
    double[] point = problem.guesses();
    Map<String, Adjoint> byName = new LinkedHashMap<>();
    for (int experiment = 0; experiment < problem.experiments().size(); experiment++) {
      AdjointTrace trace = objective.trace(experiment, point);
      Map<String, List<@Nullable Double>> states = new LinkedHashMap<>();
      for (int i = 0; i < trace.states().size(); i++) {
        states.put(trace.states().get(i), NumberList.of(divided(trace.byState()[i], divisor)));
      }
      Map<String, List<@Nullable Double>> unknowns = new LinkedHashMap<>();
      for (int i = 0; i < trace.unknowns().length; i++) {
        unknowns.put(
            problem.unknowns().get(trace.unknowns()[i]).dottedName(),
            NumberList.of(divided(trace.byUnknown()[i], divisor)));
      }
      byName.put(
          problem.experiments().get(experiment).name(),
          new Adjoint(trace.times(), states, unknowns, null));
    }
    Adjoint lone = byName.size() == 1 ? byName.get("") : null;
    return lone != null ? lone : new Adjoint(null, null, null, byName);
  }

  private static double[] divided(double[] values, double divisor) {
    return Arrays.stream(values).map(value -> value / divisor).toArray();
  }
}
