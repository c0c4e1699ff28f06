package org.costate.model;

import org.costate.ode.Method;
import org.costate.ode.StepPlan;
import org.jspecify.annotations.Nullable;

/**
 * What is wanted of one solve.
 *
 * @param end the last finite time that is needed, or −∞
 * @param steady whether to go on from there to the steady state
 * @param stops increasing times at which a step must end and the solution pause
 * @param tangents how many of the solution's directions go with the state
 * @param differentiates whether jumps are recorded and changes of slots can be undone
 * @param probing whether the tangents are there only to keep the steps fit for the adjoint
 * @param plan where a solve with tangents writes its steps, and one without them reads them
 */
public record Course(
    double end,
    boolean steady,
    double[] stops,
    double maxStepLength,
    int tangents,
    boolean differentiates,
    boolean probing,
    Method method,
    double rtol,
    long maxSteps,
    Scales scales,
    @Nullable StepPlan plan,
    Runnable watchdog) {

  static final Course NONE =
      new Course(
          0,
          false,
          new double[0],
          0,
          0,
          false,
          false,
          Method.AUTO,
          1,
          0,
          new Scales(0, null),
          null,
          () -> {});
}
