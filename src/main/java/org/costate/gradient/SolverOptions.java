package org.costate.gradient;

import org.costate.ode.Method;
import org.jspecify.annotations.Nullable;

/**
 * How to solve and to differentiate.
 *
 * @param atol null follows {@code rtol} and the scale of each state
 * @param maxSteps the most steps in one solve
 * @param maxStoredBytes the memory for a stored forward solution, past which it is checkpointed
 */
public record SolverOptions(
    Method method,
    Differentiation gradient,
    double rtol,
    @Nullable Double atol,
    long maxSteps,
    long maxStoredBytes) {

  /** The relative tolerance of a single gradient or simulation that names none. */
  public static final double DEFAULT_RTOL = 1e-8;

  /** Automatic choices, ten million steps and 32 MiB. */
  public static final SolverOptions DEFAULT =
      new SolverOptions(
          Method.AUTO, Differentiation.AUTO, DEFAULT_RTOL, null, 10_000_000, 32 << 20);

  /** The way to the gradient. */
  public enum Differentiation {
    AUTO,
    ADJOINT,
    FORWARD
  }

  public SolverOptions withRtol(double newRtol) {
    return new SolverOptions(method, gradient, newRtol, atol, maxSteps, maxStoredBytes);
  }
}
