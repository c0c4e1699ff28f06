package org.costate.gradient;

import java.util.List;

/**
 * The adjoint a(τ) of one experiment. A time at which it jumps stands twice: first with the value
 * just before it, then with the value just after.
 *
 * @param times measurement times, non-decreasing
 * @param states the names of the states
 * @param byState a_x, by state and then by time
 * @param unknowns the indices of the unknowns that the experiment depends on, increasing
 * @param byUnknown a_θ (and a_t for an unknown t0 on the relative clock), by position in {@code
 *     unknowns} and then by time; it leaves out what an unknown does through the initial state
 */
public record AdjointTrace(
    double[] times,
    List<String> states,
    double[][] byState,
    int[] unknowns,
    double[][] byUnknown) {}
