package org.costate.formula.bounds;

/** What a graph reads beside the time, over the stretch that is being scanned. */
public interface LeafValues {
  double slot(int index);

  double state(int index, double time);

  /** The measured value that a loss reads at that index of its seed. */
  default double data(int index, double time) {
    return Double.NaN;
  }
}
