package org.costate.optimize;

import java.util.List;

/** A function to minimise. Where it cannot be evaluated its value is +∞. */
public interface Cost {

  /**
   * The value alone. A cost that can find it more cheaply than with its gradient overrides this.
   */
  default double value(double[] x) {
    return gradient(x, new double[x.length]);
  }

  /** Returns the value and writes the gradient. */
  double gradient(double[] x, double[] gradient);

  /** As {@link #gradient}, and adds the terms of a second derivative to {@code curvature}. */
  default double linearize(double[] x, double[] gradient, List<Curvature> curvature) {
    throw new UnsupportedOperationException("Gauss–Newton needs a cost with a curvature.");
  }

  /**
   * Called now and then during long linear algebra. A cost may throw from it to cancel the work.
   */
  default void allowStop() {}

  /** The relative accuracy of the computation behind a value. */
  default double accuracy() {
    return 1e-15;
  }

  /**
   * The scale against which a change in the value is large or small. A cost that can cross zero
   * overrides this to keep it away from zero.
   */
  default double magnitude(double value) {
    return Math.abs(value);
  }
}
