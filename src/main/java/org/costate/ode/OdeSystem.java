package org.costate.ode;

import java.util.Optional;

/** x′ = f(t, x), with the derivatives that steppers need. No output array is also an input. */
public interface OdeSystem {
  int size();

  void rates(double time, double[] state, double[] out);

  /** Writes J·tangent, plus the derivative of f along the parameters' direction of that number. */
  void tangent(int direction, double time, double[] state, double[] tangent, double[] out);

  /**
   * Writes Jᵀ·seed.
   *
   * @param counts whether to add seedᵀ·∂f/∂θ to the gradient that the system keeps
   */
  void reverse(double time, double[] state, double[] seed, double[] out, boolean counts);

  /** Where J can be nonzero; empty if J is too large to be had. */
  Optional<Sparsity> sparsity();

  /** Writes the entries of J in the order of {@link #sparsity()}. */
  void jacobian(double time, double[] state, double[] entries);

  /** Writes f and J, which may share much of their work. */
  default void ratesAndJacobian(double time, double[] state, double[] rates, double[] entries) {
    rates(time, state, rates);
    jacobian(time, state, entries);
  }

  /**
   * Sets {@code marks[state][direction]} to 1 wherever the derivative of that rate along that
   * direction of the parameters may not be 0. Returns false if the system cannot tell, and so has
   * no {@link #jacobianAndForcing}.
   */
  default boolean markForced(double[][] marks) {
    return false;
  }

  /** Writes J, and adds those derivatives to {@code forcing[state][columnOf[direction]]}. */
  default void jacobianAndForcing(
      double time, double[] state, double[] entries, double[][] forcing, int[] columnOf) {
    throw new UnsupportedOperationException("This system gives its tangents one at a time.");
  }

  /** Told that f was not a number. Returns whether f is now defined more widely than it was. */
  default boolean widenDomain() {
    return false;
  }

  /**
   * A later time up to which f has no feature so narrow that a step could pass it unseen. It holds
   * until the integrator is restarted.
   *
   * @param wanted where the next step would end; the answer may lie before or after it
   */
  default double smoothUntil(double time, double[] state, double wanted) {
    return Double.POSITIVE_INFINITY;
  }

  /**
   * The same for features that depend on the state, judged along a step that has met the tolerance.
   * If the answer lies before its end, the step is taken again.
   */
  default double smoothUntil(Step step) {
    return Double.POSITIVE_INFINITY;
  }

  /** A state's name, for messages. */
  default String stateName(int index) {
    return "x" + index;
  }

  /** A time as the user knows it, for messages. */
  default double shownTime(double time) {
    return time;
  }
}
