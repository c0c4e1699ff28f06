package org.costate.ode;

/** Which stepper solves the equations. */
public enum Method {
  /** Starts explicit, and changes over when the equations turn out stiff. */
  AUTO,
  EXPLICIT,
  STIFF
}
