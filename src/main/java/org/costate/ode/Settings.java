package org.costate.ode;

/**
 * How one solve is to be done.
 *
 * @param floors for each state, the size below which its error is held to rtol·floor instead of
 *     rtol·|x|
 * @param tangents how many tangents go with the state, each under error control
 * @param probing whether the tangents' values are not wanted: they only keep the steps fit for the
 *     adjoint
 * @param denseTangents whether the tangents need dense output
 */
public record Settings(
    Method method,
    double rtol,
    double[] floors,
    long maxSteps,
    int tangents,
    boolean probing,
    boolean denseTangents) {}
