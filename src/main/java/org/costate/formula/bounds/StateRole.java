package org.costate.formula.bounds;

/** How a state can take part in a pulse. */
public enum StateRole {
  /** It stands for the time, so a function of it alone can be a pulse. */
  CLOCK,
  /** It is constant between events, as a parameter is. */
  HELD,
  /** Only a function that reads the time as well is searched, so autonomous models pay nothing. */
  FREE,
  /** Any narrow function of it is a pulse. */
  FOLLOWED
}
