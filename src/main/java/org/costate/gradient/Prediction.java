package org.costate.gradient;

/**
 * Formulas evaluated along one solution.
 *
 * @param values by formula, then by time in the order asked
 * @param unknowns the indices of the unknowns that the experiment depends on, increasing
 * @param sensitivities by formula, time and position in {@code unknowns}; empty unless asked for
 */
public record Prediction(double[][] values, int[] unknowns, double[][][] sensitivities) {}
