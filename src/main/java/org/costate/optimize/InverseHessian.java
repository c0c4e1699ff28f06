package org.costate.optimize;

/** What past steps have shown of the inverse of the second derivative. */
sealed interface InverseHessian permits DenseBfgs, LimitedBfgs {

  /** Starts again from the diagonal matrix factor·size². */
  void reset(double[] sizes, double factor);

  /** Learns that a step changed the gradient by {@code turn}, where step·turn is positive. */
  void learn(double[] step, double[] turn, double[] sizes);

  /** Writes the quasi-Newton step that leaves the held variables where they are. */
  void direction(double[] gradient, boolean[] held, double[] sizes, double[] direction);
}
