package org.costate.loss;

import java.util.Map;

/**
 * What {@code data(KEY)} reads. A key is a measured name, or any other column that an error needs.
 *
 * @param times each row's measurement time, in the user's order; +∞ is the steady state
 * @param columns a value for each row, NaN for a gap
 * @param curves the same keys between the rows, for densities that are not tied to a row
 */
public record Measurements(
    double[] times, Map<String, double[]> columns, Map<String, Curve> curves) {}
