package org.costate.job;

/** A call that {@link Jobs} will not carry out. The message is for the user. */
public final class JobRefusal extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The grounds for a refusal. */
  public enum Reason {
    /** The owner has no such job, or the job no such step. */
    NOT_FOUND,
    /** The idempotency key belongs to another request. */
    KEY_REUSED,
    /** The idempotency key cannot be stored. */
    BAD_KEY,
    /** Too many jobs are waiting. */
    QUEUE_FULL
  }

  private final Reason reason;

  JobRefusal(Reason reason, String message) {
    super(message, null, false, false);
    this.reason = reason;
  }

  static JobRefusal noSuchJob() {
    return new JobRefusal(Reason.NOT_FOUND, "There is no such job. It may have been deleted.");
  }

  public Reason reason() {
    return reason;
  }
}
