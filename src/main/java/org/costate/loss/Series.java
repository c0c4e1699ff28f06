package org.costate.loss;

/**
 * The rows of one measured name that have a value and a positive weight, in the user's order.
 *
 * @param rows each one's index in the recording
 * @param times measurement times; +∞ is the steady state
 */
public record Series(String name, int[] rows, double[] times, double[] values, double[] weights) {}
