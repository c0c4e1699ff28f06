package org.costate.gradient;

/**
 * One experiment's share of the Gauss–Newton (or Fisher) approximation to the loss's second
 * derivative, as a square root: the share is RᵀR.
 *
 * @param unknowns the indices of the unknowns that the experiment depends on, increasing
 * @param root the upper triangular R, by rows, with one column for each of {@code unknowns}
 */
public record Information(int[] unknowns, double[][] root) {}
