package org.costate.job.store;

/** Why a job must end early, with the best point that it has. The names are stored. */
public enum HaltReason {
  CANCEL,
  TIME_LIMIT
}
