package org.costate.ode;

/**
 * How one solve is to be done.
 *
 * @param floors for each state, the size below which its error is held to rtol·floor instead of
 *     rtol·|x|
 * @param tangents how many tangents go with the state, each under error control
 * @param tangentSlack how many times the state's relative error a tangent may have
 * @param denseTangents whether the tangents need dense output
 */
public record Settings(
    Method method,
    double rtol,
    double[] floors,
    long maxSteps,
    int tangents,
    double tangentSlack,
    boolean denseTangents) {}
