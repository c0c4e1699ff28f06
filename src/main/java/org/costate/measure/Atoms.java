package org.costate.measure;

/**
 * Point masses, in flat arrays because there may be millions.
 *
 * @param times measurement times, in non-decreasing order; +∞ is the steady state
 * @param weights positive masses
 * @param rows the row of the measurements that each atom reads
 */
public record Atoms(double[] times, double[] weights, int[] rows) {}
