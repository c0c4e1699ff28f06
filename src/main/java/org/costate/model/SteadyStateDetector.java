package org.costate.model;

import org.costate.ode.Failures;
import org.costate.ode.Integrator;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;

/**
 * Judges when a solution has reached its steady state. The state and its tangents are simply
 * followed until they stop, which needs no inverse of the Jacobian: a conserved total is no special
 * case. The stiff stepper makes that cheap, as its steps grow geometrically.
 */
final class SteadyStateDetector {
  private static final long MAX_STEPS = 50_000;

  /**
   * The change that counts as none. Rounding drifts along conserved totals, so no finer one can be
   * asked for. A coarser one would take a slow process for rest, so a loose tolerance is used only
   * as far as that drift calls for it.
   */
  private static final double NO_CHANGE = 1e-8;

  /** The relative rounding error of a rate: a few units in the last place. */
  private static final double ROUNDING = 8 * Math.ulp(1.0);

  /** Forcing that goes on for ever has no effect if the state stays steady for this many steps. */
  private static final long MAX_WAITING_STEPS = 2000;

  private double since;
  private double quietFrom;
  private long steps;
  private long waitingSteps;

  SteadyStateDetector copy() {
    SteadyStateDetector copy = new SteadyStateDetector();
    copy.since = since;
    copy.quietFrom = quietFrom;
    copy.steps = steps;
    copy.waitingSteps = waitingSteps;
    return copy;
  }

  void begin(double time) {
    steps = 0;
    disturb(time);
  }

  void disturb(double time) {
    since = time;
    waitingSteps = 0;
    quietFrom = Double.POSITIVE_INFINITY;
  }

  /**
   * Judges after a step. The step is quiet if, at its rate of change, all the time since the last
   * disturbance would have changed nothing. The state is steady once ten times that time has stayed
   * quiet, unless a pulse is still to come.
   */
  boolean isSteadyAfter(Step step, Integrator integrator, ModelSystem system, double rtol) {
    double elapsed = step.end() - since;
    boolean wasQuiet = quietFrom < Double.POSITIVE_INFINITY;
    double mostChange = (wasQuiet ? 100 : 1) * step.length() / elapsed;
    boolean quiet = integrator.lastChange(Math.max(rtol, NO_CHANGE)) <= mostChange;
    double fastest = quiet ? system.largestJacobianEntry(step.end(), integrator.state()) : 0;
    if (quiet && rtol > NO_CHANGE) {
      quiet =
          integrator.lastChange(Math.max(ROUNDING * fastest * elapsed, NO_CHANGE)) <= mostChange;
    }
    quietFrom = quiet ? Math.min(quietFrom, elapsed) : Double.POSITIVE_INFINITY;
    boolean settled = elapsed >= 10 * quietFrom && outlastsRates(elapsed, fastest);
    waitingSteps = settled ? waitingSteps + 1 : 0;
    if (settled
        && (system.pulses == null
            || waitingSteps > MAX_WAITING_STEPS
            || !system.pulses.seesFeatureAhead(since, step.end(), integrator.state()))) {
      return true;
    }
    if (++steps > MAX_STEPS || elapsed > 1e60) {
      throw new Failures(system)
          .of(
              SolveFailure.Reason.NO_STEADY_STATE,
              "No steady state was reached: the solution was still changing",
              step.end(),
              integrator.state(),
              0,
              "The model may oscillate or grow for ever at these values. Try other guesses, or give an initial state instead.");
    }
    return false;
  }

  /**
   * A start that is merely slow looks quiet too, so the time must be long on the model's own scale.
   */
  private static boolean outlastsRates(double elapsed, double fastest) {
    return elapsed * fastest > 1e4 || elapsed > 1e12;
  }
}
