package org.costate.ode;

/**
 * Judges during a solve whether {@link Bdf} is still the method to use. It starts again from order
 * 1 at each discontinuity, and its errors add up over a long solve.
 */
final class MultistepTally {
  /** So many restarts are enough to judge by. */
  private static final int FEW_RESTARTS = 12;

  /** A restart takes about this many steps where a one-step method may need one. */
  private static final int STEPS_OF_A_RESTART = 25;

  /**
   * A smooth stretch of so many steps, at the tolerance below, is a long oscillation. Its errors
   * add up, and it may be the formula's own: the high orders are unstable on a weakly damped mode.
   */
  private static final int LONG_RUN = 2000;

  private static final double LONG_RUN_TOLERANCE = 1e-4;

  private double rtol;
  private int restarts;
  private long steps;
  private double explicitSteps;
  private long sinceRestart;

  void reset(double tolerance) {
    rtol = tolerance;
    restarts = 0;
    steps = 0;
    explicitSteps = 0;
    sinceRestart = 0;
  }

  void countRestart() {
    restarts += sinceRestart > 0 ? 1 : 0;
    sinceRestart = 0;
  }

  /** Takes |hλ| of the step. */
  void countStep(double stiffness) {
    steps++;
    explicitSteps += stiffness / StepControl.STABLE;
    sinceRestart++;
  }

  /** Whether stability alone would have asked as many steps of the explicit stepper. */
  boolean showsStiffness() {
    return explicitSteps > steps;
  }

  boolean favoursExplicit() {
    return (restarts >= FEW_RESTARTS || runsLong()) && !showsStiffness();
  }

  boolean favoursOneStep() {
    return runsLong() || (restarts >= FEW_RESTARTS && steps < (long) STEPS_OF_A_RESTART * restarts);
  }

  private boolean runsLong() {
    return sinceRestart > LONG_RUN
        && sinceRestart
            > LONG_RUN * Math.pow(LONG_RUN_TOLERANCE / rtol, 1.0 / BdfWeights.MAX_ORDER);
  }
}
