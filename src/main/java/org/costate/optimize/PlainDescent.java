package org.costate.optimize;

/** Gradient descent with a fixed rate. */
final class PlainDescent extends FixedRateDescent {
  private final double rate;

  PlainDescent(Cost cost, Space space, double rate) {
    super(cost, space);
    this.rate = rate;
  }

  @Override
  void propose(double[] proposed) {
    for (int i = 0; i < n; i++) {
      proposed[i] = -rate * gradient[i];
    }
  }

  @Override
  void forget() {
    // The rule has no memory.
  }
}
