package org.costate.ode;

/** A solve that could not reach its end. The message gives the time, the state and a remedy. */
public final class SolveFailure extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Every way in which a solve can fail. */
  public enum Reason {
    /** The solution grew without bound. */
    BLOW_UP,
    /** A formula gave something that is not a finite number. */
    NOT_A_NUMBER,
    /** No step was small enough to meet the tolerance. */
    STEP_TOO_SMALL,
    /** The limit on solver steps was reached. */
    TOO_MANY_STEPS,
    /** A switch or an event went on firing without time passing. */
    CHATTERING,
    /** The state did not settle. */
    NO_STEADY_STATE,
    /** The iteration for the adjoint of a stiff step did not converge. */
    ADJOINT_FAILED,
    /** The solve needs more memory than its limit. */
    TOO_LARGE
  }

  private final Reason reason;
  private final double time;

  /** Carries no stack trace, because a descent meets failures as a matter of course. */
  public SolveFailure(Reason reason, double time, String message) {
    super(message, null, false, false);
    this.reason = reason;
    this.time = time;
  }

  public Reason reason() {
    return reason;
  }

  /** The model time at which the solve ended. */
  public double time() {
    return time;
  }
}
