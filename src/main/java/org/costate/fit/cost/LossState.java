package org.costate.fit.cost;

/** What is known of the loss at a point, under the whole measure. */
public sealed interface LossState {
  /** The point has moved, or was evaluated only under a part of the measure. */
  record NotEvaluated() implements LossState {}

  /** The point cannot be solved. */
  record Failed() implements LossState {}

  /**
   * The loss and its gradient.
   *
   * @param rtol the solver's tolerance for them
   * @param stiff whether the stiff stepper gave them
   */
  record Known(double value, double[] gradient, double rtol, boolean stiff) implements LossState {
    public double gradientNorm() {
      double largest = 0;
      for (double slope : gradient) {
        largest = Math.max(largest, Math.abs(slope));
      }
      double squares = 0;
      for (double slope : gradient) {
        squares += largest == 0 ? 0 : slope / largest * (slope / largest);
      }
      return largest * Math.sqrt(squares);
    }
  }
}
