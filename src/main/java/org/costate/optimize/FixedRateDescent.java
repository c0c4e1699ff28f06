package org.costate.optimize;

/** A descent that takes the step its rule gives, uphill or not, for one gradient a step. */
abstract sealed class FixedRateDescent extends Descent permits PlainDescent, Adam {
  private static final int HALVINGS = 50;
  private static final int CALM_STEPS = 3;

  private final double[] step;
  private int calmSteps;

  FixedRateDescent(Cost cost, Space space) {
    super(cost, space);
    step = new double[n];
  }

  /** Writes the next step, before bounds. */
  abstract void propose(double[] proposed);

  @Override
  void resume() {
    calmSteps = 0;
  }

  @Override
  public final Verdict step(double tolerance) {
    if (calmSteps >= CALM_STEPS && tolerance > 0) {
      Verdict verdict = probe(Verdict.SMALL_GRADIENT, slopeless());
      return verdict == Verdict.MOVED ? Verdict.STUCK : verdict;
    }
    propose(step);
    double share = 1;
    for (int halving = 0; halving < HALVINGS; halving++) {
      for (int i = 0; i < n; i++) {
        trial[i] = space.clip(i, x[i] + share * step[i]);
      }
      if (evaluateTrial()) {
        acceptTrial();
        calmSteps = tolerance > 0 && isNearMinimum(tolerance) ? calmSteps + 1 : 0;
        return Verdict.MOVED;
      }
      share *= 0.5;
    }
    return Verdict.BLOCKED;
  }

  /**
   * A short step proves nothing when the rate is small. So each variable's distance from the
   * minimum is a secant estimate, from how its slope changed over the last step. The step has been
   * accepted, so {@link #trial} holds the point before it.
   */
  private boolean isNearMinimum(double tolerance) {
    double magnitude = cost.magnitude(value);
    double modest = Math.sqrt(tolerance) * magnitude + tolerance * firstMagnitude;
    for (int i = 0; i < n; i++) {
      double size = size(i);
      double slope = Math.abs(gradient[i]);
      if (slope * size <= tolerance * magnitude || isHeld(i)) {
        continue;
      }
      double moved = Math.abs(x[i] - trial[i]);
      double turned = Math.abs(gradient[i] - trialGradient[i]);
      if (slope * size > modest || slope * moved >= tolerance * size * turned) {
        return false;
      }
    }
    return true;
  }
}
