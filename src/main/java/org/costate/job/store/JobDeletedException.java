package org.costate.job.store;

/** Thrown when a job is deleted between two reads of it. */
public final class JobDeletedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  JobDeletedException(String job) {
    super("Job " + job + " was deleted.", null, false, false);
  }
}
