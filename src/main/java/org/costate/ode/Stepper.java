package org.costate.ode;

import org.jspecify.annotations.Nullable;

/**
 * A method with dense output. Its tangents and its adjoint go through its own stages, so both are
 * exact derivatives of the numerical solution, and the adjoint never has to restart.
 */
interface Stepper {
  StepperType type();

  /** Forgets earlier steps, after a jump in the state or in the equations. */
  void restart();

  /**
   * Tries the step for the first {@code count} tracks, of which the first is the state. It writes
   * each track's end into {@link Track#next}, the state's polynomial into the step's first rows,
   * and each tangent's into {@link Track#trial}.
   *
   * @param denseTangents whether the tangents need their dense output too
   * @param limit the error past which further tracks need not be tried
   * @return the largest sum of squared errors over what is allowed; NaN if f was not a number
   */
  double attempt(Step step, Track[] tracks, int count, boolean denseTangents, double limit);

  /**
   * Told that the last attempt was accepted. Each track then takes its next value and rate as its
   * own.
   */
  void accepted(Step step);

  /** The power of the step length with which the error estimate grows. */
  int errorOrder();

  /** The factor on the length of a step with this squared error that gives the next try. */
  default double lengthFactor(double squaredError) {
    return StepControl.factor(squaredError, errorOrder());
  }

  /** The tangents, if the stepper keeps them to itself from one restart to the next. */
  default @Nullable BdfTangents heldTangents() {
    return null;
  }

  default boolean isMultistep() {
    return heldTangents() != null;
  }

  /** The most by which the next step may be longer than the last. */
  double maxGrowth();

  /** Has the next attempts estimate {@link #stiffness}, or only those that fail. */
  default void measureStiffness(boolean wanted) {}

  /** About |hλ| for the fastest mode in the last step. With 0, auto never leaves this method. */
  double stiffness(Step step);

  /**
   * Takes the adjoint from the end of a step to its start. It must go through the system's own
   * {@code reverse}, which gathers the derivatives by the parameters.
   *
   * @param cotangents the loss's derivative by each coefficient of the dense output, or null
   */
  void reverse(Step step, double[] adjoint, double @Nullable [][] cotangents);
}
