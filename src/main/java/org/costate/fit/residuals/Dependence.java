package org.costate.fit.residuals;

/**
 * How the errors of one measured name depend on each other.
 *
 * @param correlation of neighbours
 * @param block so many rows in a row may be alike in any further way
 */
public record Dependence(double correlation, int block) {
  public static final Dependence NONE = new Dependence(0, 1);
}
