package org.costate.request.translate;

/** What a request is checked for, which decides what it must hold. */
public enum RequestPurpose {
  JOB,
  GRADIENT,
  SIMULATION,
  /** Only the faults are wanted, and the request's tables may not have been read yet. */
  FAULTS;

  boolean needsMeasurements() {
    return this == JOB || this == GRADIENT;
  }
}
