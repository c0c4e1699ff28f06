package org.costate.fit.cost;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.fit.Prior;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.Unknown;
import org.costate.gradient.Information;
import org.costate.gradient.Objective;
import org.costate.loss.Observations;
import org.costate.ode.SolveFailure;
import org.costate.optimize.Cost;
import org.costate.optimize.Curvature;
import org.jspecify.annotations.Nullable;

/** A problem's loss in its {@link Coordinates}, with priors and normalised. It counts its work. */
public final class ProblemCost implements Cost {
  private enum Wanted {
    VALUE,
    GRADIENT,
    LINEARIZATION
  }

  private static final double[] NO_GRADIENT = {};

  /** A trial may take this many times the solver steps of the point that it came from. */
  private static final long STEP_ALLOWANCE = 30;

  /** So few steps cost too little to be worth refusing. */
  private static final long LEAST_STEP_LIMIT = 5_000;

  private final Problem problem;
  private final Coordinates coordinates;
  private final Objective objective;
  private final Runnable watchdog;
  private final double scale;
  private final double magnitudeFloor;
  private final int[] withPrior;
  private final double[] linear;
  private final List<Information> information = new ArrayList<>();
  private double rtol;
  private long stepLimit;
  private boolean wholeMeasure = true;
  private @Nullable String lastFailure;
  private long gradients;
  private long linearizations;
  private long failures;
  private long fallbacks;
  private long solverSteps;

  public ProblemCost(Problem problem, Coordinates coordinates, Runnable watchdog) {
    this.problem = problem;
    this.coordinates = coordinates;
    this.watchdog = watchdog;
    objective = problem.objective(watchdog);
    if (!problem.fixedTolerance()) {
      objective.allowMultistep();
    }
    scale = 1 / problem.divisor();
    // A log likelihood may be near 0 by chance; what matters in it is about a half for each row.
    magnitudeFloor =
        0.5
            * scale
            * problem.experiments().stream()
                .mapToDouble(e -> e.target().loss().isLikelihood() ? e.target().mass() : 0)
                .sum();
    List<Unknown> unknowns = problem.unknowns();
    withPrior =
        IntStream.range(0, unknowns.size()).filter(i -> unknowns.get(i).prior() != null).toArray();
    linear = new double[unknowns.size()];
    rtol = problem.solver().rtol();
    stepLimit = problem.solver().maxSteps();
  }

  @Override
  public double value(double[] point) {
    return evaluate(point, NO_GRADIENT, Wanted.VALUE);
  }

  @Override
  public double gradient(double[] point, double[] gradient) {
    gradients++;
    return evaluate(point, gradient, Wanted.GRADIENT);
  }

  @Override
  public double linearize(double[] point, double[] gradient, List<Curvature> curvature) {
    linearizations++;
    information.clear();
    double value = evaluate(point, gradient, Wanted.LINEARIZATION);
    if (Double.isFinite(value)) {
      for (Information share : information) {
        curvature.add(rescale(share.unknowns(), share.root()));
      }
      for (int i : withPrior) {
        Prior prior = problem.unknowns().get(i).prior();
        double root = prior == null ? 0 : Math.sqrt(prior.curvature(linear[i]));
        curvature.add(rescale(new int[] {i}, new double[][] {{root}}));
      }
    }
    return value;
  }

  @Override
  public void allowStop() {
    watchdog.run();
  }

  @Override
  public double accuracy() {
    return rtol;
  }

  @Override
  public double magnitude(double value) {
    double magnitude = Math.abs(value);
    return magnitude > magnitudeFloor ? magnitude : magnitudeFloor;
  }

  public Objective objective() {
    return objective;
  }

  public void setTolerance(double newRtol) {
    rtol = newRtol;
    objective.setTolerance(newRtol);
  }

  /** Limits the steps of later solves, within the problem's own limit. */
  public void limitSteps(long limit) {
    long allowed = Math.min(problem.solver().maxSteps(), limit);
    if (allowed != stepLimit) {
      stepLimit = allowed;
      objective.setMaxSteps(allowed);
    }
  }

  /** A limit that leaves room for any trial worth having near the last evaluation. */
  public long fairStepLimit() {
    return Math.max(LEAST_STEP_LIMIT, STEP_ALLOWANCE * objective.lastSteps());
  }

  /** Takes other observations for each experiment. The divisor stays that of the whole measure. */
  public void observe(IntFunction<Observations> ofExperiment) {
    for (int e = 0; e < problem.experiments().size(); e++) {
      objective.observe(e, ofExperiment.apply(e));
    }
    wholeMeasure = false;
  }

  public void observeAll() {
    if (!wholeMeasure) {
      observe(e -> problem.experiments().get(e).target().observations());
      wholeMeasure = true;
    }
  }

  /** Whether each step has a new measure or new noise. */
  public boolean isRandom() {
    return problem.experiments().stream().anyMatch(e -> e.target().isRandom());
  }

  /** The gradients for which forward sensitivities took over from an adjoint that failed. */
  public long fallbacks() {
    return fallbacks;
  }

  /** Why the last failed evaluation failed. */
  public String lastFailure() {
    return lastFailure == null ? "" : lastFailure;
  }

  public StartOutcome.Evaluations evaluations() {
    return new StartOutcome.Evaluations(gradients, linearizations, failures, solverSteps);
  }

  /** Adds work that was done on a part of the problem. */
  public void count(StartOutcome.Evaluations more) {
    gradients += more.gradients();
    linearizations += more.linearizations();
    failures += more.failures();
    solverSteps += more.solverSteps();
  }

  private double evaluate(double[] point, double[] gradient, Wanted wanted) {
    watchdog.run();
    coordinates.toLinear(point, linear);
    double value = withPrior.length == 0 ? 0 : problem.priors(linear);
    if (!Double.isFinite(value)) {
      return fail("The prior of " + impossibleUnknown() + " has no density at this value.");
    }
    try {
      value +=
          switch (wanted) {
            case VALUE -> objective.value(linear);
            case GRADIENT -> objective.gradient(linear, gradient);
            case LINEARIZATION -> objective.linearize(linear, gradient, information);
          };
      fallbacks += objective.fellBackOnSensitivities() ? 1 : 0;
    } catch (SolveFailure failure) {
      boolean cutShort =
          failure.reason() == SolveFailure.Reason.TOO_MANY_STEPS
              && stepLimit < problem.solver().maxSteps();
      return fail(
          cutShort ? "The solve needs far more steps than at other points." : failure.getMessage());
    } finally {
      solverSteps += objective.lastSteps();
    }
    if (withPrior.length > 0 && wanted != Wanted.VALUE) {
      problem.addPriorGradient(linear, gradient);
    }
    double check = value;
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] *= scale * coordinates.slope(i, linear[i]);
      check += gradient[i];
    }
    return Double.isFinite(check)
        ? scale * value
        : fail("The loss or its gradient is too large to be a number. Try a closer guess.");
  }

  private double fail(@Nullable String message) {
    failures++;
    lastFailure = message;
    return Double.POSITIVE_INFINITY;
  }

  private String impossibleUnknown() {
    for (int i : withPrior) {
      Unknown unknown = problem.unknowns().get(i);
      Prior prior = unknown.prior();
      if (prior != null && !Double.isFinite(prior.value(linear[i]))) {
        return unknown.dottedName() + " = " + linear[i];
      }
    }
    return "an unknown";
  }

  private Curvature rescale(int[] unknowns, double[][] root) {
    double[] factors = new double[unknowns.length];
    Arrays.setAll(
        factors, j -> Math.sqrt(scale) * coordinates.slope(unknowns[j], linear[unknowns[j]]));
    double[][] scaled = new double[root.length][unknowns.length];
    for (int k = 0; k < root.length; k++) {
      for (int j = 0; j < factors.length; j++) {
        scaled[k][j] = factors[j] * root[k][j];
      }
    }
    return new Curvature(unknowns, scaled);
  }
}
