package org.costate.request.translate;

/** What a request is checked for, which decides what it must hold. */
public enum RequestPurpose {
  JOB,
  GRADIENT,
  SIMULATION,
  /** The faults alone, of a request whose table may not have been read yet. */
  FAULTS;

  boolean needsMeasurements() {
    return this == JOB || this == GRADIENT;
  }
}
