package org.costate.model.doses;

/** The map Φ that takes a state through one period of a regimen. */
public interface PeriodMap {
  /**
   * Replaces the state and its tangents by those a period later.
   *
   * @param driven how many of the first tangents follow a direction of the unknowns as well
   * @return the size of each state over the period, which is positive
   */
  double[] advance(double[] state, double[][] tangents, int driven);
}
