package org.costate.ode;

/** Whether the equations are solved by an explicit stepper or a stiff one. */
public enum Method {
  /** Starts explicit, and changes over when the equations turn out stiff. */
  AUTO,
  EXPLICIT,
  STIFF
}
