package org.costate.gradient;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.loss.Intervals;
import org.costate.loss.Observations;
import org.costate.ode.SolveFailure;

/**
 * The loss Σ ∫ h dσ over some experiments as a function of the unknowns, on their linear scale,
 * without normalisation or priors.
 *
 * <p>An objective owns its work arrays, so one thread uses it at a time. It remembers the scale and
 * the stiffness of earlier solves: the same calls on a new objective give the same bits, on any
 * number of threads. Every evaluation throws {@link SolveFailure} when a solve fails or the loss or
 * its gradient is not finite.
 */
public interface Objective {

  /**
   * Builds an objective. Compiled code is cached, so a second one for a problem is cheap.
   *
   * @param typicalSizes a positive size for each unknown, such as that of its guess
   * @param watchdog called often during a solve, from any thread; it ends the solve by throwing
   */
  static Objective of(
      List<Experiment> experiments,
      double[] typicalSizes,
      SolverOptions options,
      Runnable watchdog) {
    return new SummedObjective(experiments, typicalSizes, options, watchdog);
  }

  /** Sets the relative tolerance of later evaluations. */
  void setTolerance(double rtol);

  /**
   * Lets later plain losses and sensitivities take the multistep method. It is quicker, but its
   * error may be thousands of times the tolerance, so the caller must be free to tighten that.
   */
  default void allowMultistep() {}

  /** Lowers the limit on the steps of one solve, so that a hopeless trial point fails early. */
  void setMaxSteps(long maxSteps);

  /** Replaces an experiment's measure or data, at a cost in proportion to its rows. */
  void observe(int experiment, Observations observations);

  /** The loss alone. */
  double value(double[] unknowns);

  /** One experiment's share of the loss, for which no other is solved. */
  default double value(int experiment, double[] unknowns) {
    throw new UnsupportedOperationException("This objective gives only the sum.");
  }

  /** Returns the loss and writes its gradient. */
  double gradient(double[] unknowns, double[] gradient);

  /**
   * As {@link #gradient}, by forward sensitivities, and adds each experiment's curvature to {@code
   * information} in order. The cost grows with the unknowns of one experiment.
   */
  double linearize(double[] unknowns, double[] gradient, List<Information> information);

  /**
   * The same for one experiment alone.
   *
   * @param gradient by position in {@link #unknownsOf}
   */
  default double linearize(
      int experiment, double[] unknowns, double[] gradient, List<Information> information) {
    throw new UnsupportedOperationException("This objective gives only the sum.");
  }

  /**
   * While frozen, every evaluation begins from what was known at the freeze, so that its bits
   * depend on the unknowns alone. It is as accurate, and an adjoint gradient costs up to twice as
   * much.
   */
  default void setFrozen(boolean frozen) {
    throw new UnsupportedOperationException("This objective cannot be frozen.");
  }

  /** Evaluates formulas of the model at measurement times in any order; +∞ is the steady state. */
  Prediction predict(
      int experiment,
      double[] unknowns,
      double[] times,
      List<Formula> formulas,
      boolean withSensitivities);

  /**
   * The values alone, by the method that {@link #value} takes. That may be quicker, with an error
   * near the tolerance and not far below it.
   */
  default Prediction predictRoughly(
      int experiment, double[] unknowns, double[] times, List<Formula> formulas) {
    return predict(experiment, unknowns, times, formulas, false);
  }

  /** As {@link #predict}, for the change or the mean of one name over intervals in any order. */
  default Prediction predictOver(
      int experiment,
      double[] unknowns,
      String name,
      Intervals intervals,
      boolean withSensitivities) {
    throw new UnsupportedOperationException("This objective gives curves only at moments.");
  }

  /** The adjoint of one experiment over time. */
  AdjointTrace trace(int experiment, double[] unknowns);

  /** The indices of the unknowns that an experiment depends on, increasing. */
  int[] unknownsOf(int experiment);

  /** The most steps that one solve of the last evaluation took. */
  long lastSteps();

  /** Whether the last evaluation used the stiff stepper. */
  boolean wasStiff();

  /** Whether the last gradient's adjoint failed, so that forward sensitivities took over. */
  default boolean fellBackOnSensitivities() {
    return false;
  }
}
