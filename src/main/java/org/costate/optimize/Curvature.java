package org.costate.optimize;

/**
 * One term RᵀR of an approximate second derivative.
 *
 * @param variables the variables that it involves
 * @param root R by rows, any number of them, with a column for each of {@code variables}
 */
public record Curvature(int[] variables, double[][] root) {}
