package org.costate.fit;

/**
 * Where a start stands after a step. It is a view that is valid only during the call that receives
 * it, and it works out each figure on demand, so a step that the listener passes over costs
 * nothing.
 */
public interface Progress {

  /** 0 is the starting point. Steps count on through every phase. */
  int step();

  /** The loss under the full measure, with priors, normalised as the problem asks. */
  double loss();

  /** The length of the loss's gradient, on the unknowns' own scales. */
  double gradientNorm();

  /** A copy of the unknowns, on the linear scale. */
  double[] point();

  /** What is running: a method's label, or a way of searching such as {@code growing-measure}. */
  String phase();
}
