package org.costate.job;

/** Why a job must end early, with the best point that it has. */
enum Halt {
  CANCEL,
  TIME_LIMIT
}
