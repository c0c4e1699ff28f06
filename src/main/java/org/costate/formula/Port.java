package org.costate.formula;

/** The arrays that a {@link Kernel} reads, in the order of its arguments. */
public enum Port {
  /** The state. */
  STATE(0),
  /** The slots: parameters and whatever else is constant during a step. */
  SLOTS(1),
  /** A direction of the state, or the cotangent of the outputs. */
  SEED(2),
  /** A direction of the slots. */
  SLOT_SEED(3);

  final int position;

  Port(int position) {
    this.position = position;
  }
}
