package org.costate.linalg;

/**
 * One term RᵀR of a sum of symmetric matrices.
 *
 * @param variables the rows and columns of the sum that it involves
 * @param root R by rows, any number of them, with a column for each of {@code variables}
 */
public record RootTerm(int[] variables, double[][] root) {}
