package org.costate.request;

/** What a request is checked for, which decides what it must hold. */
enum Purpose {
  JOB,
  GRADIENT,
  SIMULATION,
  /** The faults alone, of a request whose table may not have been read yet. */
  FAULTS;

  boolean needsMeasurements() {
    return this == JOB || this == GRADIENT;
  }
}
