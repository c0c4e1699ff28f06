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

  /** A solve that is not stiff is left to the explicit stepper after so many steps. */
  private static final int MOST_NONSTIFF_STEPS = 1500;

  private int restarts;
  private long steps;
  private double explicitSteps;
  private boolean hasStepped;

  void reset() {
    restarts = 0;
    steps = 0;
    explicitSteps = 0;
    hasStepped = false;
  }

  void countRestart() {
    restarts += hasStepped ? 1 : 0;
    hasStepped = false;
  }

  /** Takes |hλ| of the step. */
  void countStep(double stiffness) {
    steps++;
    explicitSteps += stiffness / StepControl.STABLE;
    hasStepped = true;
  }

  /** Whether stability alone would have asked as many steps of the explicit stepper. */
  boolean showsStiffness() {
    return explicitSteps > steps;
  }

  boolean favoursExplicit() {
    return (restarts >= FEW_RESTARTS || steps > MOST_NONSTIFF_STEPS) && !showsStiffness();
  }

  boolean restartsTooOften() {
    return restarts >= FEW_RESTARTS && steps < (long) STEPS_OF_A_RESTART * restarts;
  }
}
