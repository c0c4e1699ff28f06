package org.costate.ode;

/** Chooses step lengths from error estimates, counts the steps, and judges stiffness. */
final class StepControl {
  /** A step aims this far below the length that would just meet the tolerance. */
  private static final double SAFETY = 0.87;

  /** So many steps near the stability limit show stiffness, where one or two may be chance. */
  private static final int STIFF_STEPS = 6;

  /** An explicit step is stable up to about this |hλ|. */
  static final double STABLE = 3.3;

  /** A step that failed because it was unstable is forgotten after so many that passed. */
  private static final int MEMORY_OF_INSTABILITY = 16;

  /** The stiff stepper pays only with at least this many explicit steps still to go. */
  private static final int STEPS_WORTH_SAVING = 150;

  /** After each run of this many steps, their pace tells whether the solve can finish at all. */
  private static final int PACE_STEPS = 1 << 16;

  /** A smaller squared error may be rounding, and shows no trend. */
  private static final double LEAST_TRENDING_ERROR = 1e-3;

  private static final double MOST_TREND = 0.5;

  private double proposal;

  /** The length that the last step should have had; 0 if that is not known. */
  private double lastReach;

  private long steps;
  private int stiffSteps;
  private int instability;
  private double paceStart;

  void reset(double start) {
    proposal = 0;
    lastReach = 0;
    steps = 0;
    stiffSteps = 0;
    instability = 0;
    paceStart = start;
  }

  StepControl copy() {
    StepControl copy = new StepControl();
    copy.proposal = proposal;
    copy.lastReach = lastReach;
    copy.steps = steps;
    copy.stiffSteps = stiffSteps;
    copy.instability = instability;
    copy.paceStart = paceStart;
    return copy;
  }

  long steps() {
    return steps;
  }

  boolean hasProposal() {
    return proposal > 0;
  }

  double proposal() {
    return proposal;
  }

  void propose(double length) {
    proposal = length;
  }

  /** Takes the squared error of an accepted step. */
  void accept(double length, double error, Stepper stepper, boolean afterRejection) {
    steps++;
    instability = Math.max(0, instability - 1);
    double factor = stepper.lengthFactor(error);
    boolean trends =
        stepper.type().stiff() && !stepper.isMultistep() && error > LEAST_TRENDING_ERROR;
    double reach = trends ? factor * length : 0;
    if (trends && reach < lastReach) {
      // Long steps that have had to shrink will have to shrink again (Gustafsson, 1994).
      factor *= Math.max(MOST_TREND, reach / lastReach);
    }
    lastReach = reach;
    double growth = Math.min(factor, afterRejection ? 1 : stepper.maxGrowth());
    // A step that was shortened to land on a stop says little about the next one.
    proposal =
        length < 0.9 * proposal && growth >= 1
            ? Math.max(proposal, growth * length)
            : growth * length;
  }

  /**
   * A fast mode that holds only rounding lets steps grow far past their limit and then fail, again
   * and again. The steps that pass show nothing of it, so the ones that fail are counted too.
   */
  void noteFailure(double stiffness) {
    instability += stiffness > STABLE ? MEMORY_OF_INSTABILITY : 0;
  }

  void reject(double length, double error, Stepper stepper) {
    proposal = length * (Double.isNaN(error) ? 0.25 : stepper.lengthFactor(error));
  }

  static double factor(double squaredError, int order) {
    double factor = SAFETY * Math.exp(Math.log(squaredError + 1e-30) / (-2.0 * order));
    return factor < 0.15 ? 0.15 : factor;
  }

  /** Whether the steps are used up, or at the present pace would be a hundred times over. */
  boolean isSpent(double time, double horizon, long maxSteps) {
    if (steps > 0 && steps % PACE_STEPS == 0 && horizon < Double.POSITIVE_INFINITY) {
      double needed = PACE_STEPS * (horizon - time) / (time - paceStart);
      paceStart = time;
      if (needed > 100.0 * maxSteps) {
        return true;
      }
    }
    return steps >= maxSteps;
  }

  boolean wantsStiffness() {
    return stiffSteps > 0 || steps % 4 == 3;
  }

  /**
   * A step that follows the fastest mode has |hλ| near 3·rtol^(1/5); one held by stability, near
   * 3.3.
   */
  boolean findsStiff(double stiffness, double timeLeft, double rtol) {
    boolean suspect =
        timeLeft > STEPS_WORTH_SAVING * proposal
            && (stiffness > 0.9 || stiffness > 25 * Math.pow(rtol, 0.2));
    stiffSteps = suspect ? stiffSteps + 1 : Math.max(0, stiffSteps - 2);
    return stiffSteps >= STIFF_STEPS
        || (instability >= STIFF_STEPS * MEMORY_OF_INSTABILITY
            && timeLeft > STEPS_WORTH_SAVING * proposal);
  }
}
