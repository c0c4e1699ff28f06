package org.costate.formula;

/** The arrays that a {@link Kernel} reads, in the order of its arguments. */
public enum Port {
  /** The state. */
  STATE,
  /** The slots: parameters and whatever else is constant during a step. */
  SLOTS,
  /** A direction of the state, or the cotangent of the outputs. */
  SEED,
  /** A direction of the slots. */
  SLOT_SEED
}
