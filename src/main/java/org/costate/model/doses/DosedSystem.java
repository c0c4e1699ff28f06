package org.costate.model.doses;

/** The solve that doses act on. */
public interface DosedSystem {
  double[] slots();

  /** Changes a slot so that the adjoint can undo it. */
  void set(int slot, double value);

  /** Times that differ from this one by no more than the answer are the same moment. */
  double rounding(double time);
}
