package org.costate.fit;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.costate.gradient.Experiment;
import org.costate.gradient.Objective;
import org.costate.gradient.SolverOptions;
import org.costate.loss.Target;
import org.costate.model.Setup;
import org.jspecify.annotations.Nullable;

/**
 * A checked fitting problem. It is immutable and safe to share between threads.
 *
 * @param unknowns in the order of every flat vector, and of the indices in the setups
 * @param normalize whether the loss, priors included, is divided by the total mass of the measures
 * @param fixedTolerance whether {@code solver.rtol()} was given, and so holds for the whole fit
 * @param profiles the indices of the unknowns whose profile likelihood is wanted
 * @param warnings what the checks of the request found worth saying
 * @param derived what to work out from the estimates
 */
public record Problem(
    List<Unknown> unknowns,
    List<Series> experiments,
    boolean normalize,
    OptimizerOptions optimizer,
    SolverOptions solver,
    boolean fixedTolerance,
    long seed,
    List<Integer> profiles,
    @Nullable TimeAxis timeAxis,
    List<String> warnings,
    List<DerivedQuantity> derived) {

  /** One experiment: a solution and what it should match. A lone one has the empty name. */
  public record Series(String name, Setup setup, Target target) {}

  /** Model time as a calendar: so many of {@code unit} after {@code origin}, as in the request. */
  public record TimeAxis(String unit, String origin) {}

  public Problem {
    unknowns = List.copyOf(unknowns);
    experiments = List.copyOf(experiments);
    profiles = List.copyOf(profiles);
    warnings = List.copyOf(warnings);
    derived = List.copyOf(derived);
  }

  /** A problem without derived quantities. */
  public Problem(
      List<Unknown> unknowns,
      List<Series> experiments,
      boolean normalize,
      OptimizerOptions optimizer,
      SolverOptions solver,
      boolean fixedTolerance,
      long seed,
      List<Integer> profiles,
      @Nullable TimeAxis timeAxis,
      List<String> warnings) {
    this(
        unknowns,
        experiments,
        normalize,
        optimizer,
        solver,
        fixedTolerance,
        seed,
        profiles,
        timeAxis,
        warnings,
        List.of());
  }

  public double[] guesses() {
    return unknowns.stream().mapToDouble(Unknown::guess).toArray();
  }

  /** What the loss is divided by: the total mass of the measures, or 1. */
  public double divisor() {
    return normalize ? experiments.stream().mapToDouble(e -> e.target().mass()).sum() : 1;
  }

  /** A new engine for the loss under the full measures, without priors and not normalised. */
  public Objective objective(Runnable watchdog) {
    return Objective.of(
        experiments.stream()
            .map(e -> new Experiment(e.name(), e.setup(), e.target().observations()))
            .toList(),
        unknowns.stream().mapToDouble(Unknown::typicalSize).toArray(),
        solver,
        watchdog);
  }

  /** The priors' summed negative log density at a point. */
  public double priors(double[] point) {
    double sum = 0;
    for (int i = 0; i < point.length; i++) {
      Prior prior = unknowns.get(i).prior();
      sum += prior == null ? 0 : prior.value(point[i]);
    }
    return sum;
  }

  /** Adds the gradient of {@link #priors} to {@code gradient}. */
  public void addPriorGradient(double[] point, double[] gradient) {
    for (int i = 0; i < point.length; i++) {
      Prior prior = unknowns.get(i).prior();
      gradient[i] += prior == null ? 0 : prior.slope(point[i]);
    }
  }

  /**
   * One number for each unknown, nested as in a request: {@code t0}, {@code initial}, {@code
   * parameters}, and the same by name under {@code experiments}. A number that is not finite is
   * null.
   */
  public Map<String, Object> shape(double[] values) {
    return shape(Arrays.stream(values).mapToObj(v -> Double.isFinite(v) ? v : null).toList());
  }

  /** As {@link #shape(double[])}, for any kind of value, such as an interval. */
  public Map<String, Object> shape(List<?> values) {
    return Shapes.nest(unknowns.stream().map(Unknown::path).toList(), values);
  }

  /** The inverse of {@link #shape(double[])}. A number that is missing is NaN. */
  public double[] flatten(Map<String, ?> shaped) {
    return unknowns.stream().mapToDouble(unknown -> Shapes.find(unknown, shaped)).toArray();
  }

  public Problem withOptimizer(OptimizerOptions options) {
    return new Problem(
        unknowns,
        experiments,
        normalize,
        options,
        solver,
        fixedTolerance,
        seed,
        profiles,
        timeAxis,
        warnings,
        derived);
  }

  /** The same problem with other guesses, bounds or priors for its unknowns. */
  public Problem withUnknowns(List<Unknown> others) {
    return new Problem(
        others,
        experiments,
        normalize,
        optimizer,
        solver,
        fixedTolerance,
        seed,
        profiles,
        timeAxis,
        warnings,
        derived);
  }
}
