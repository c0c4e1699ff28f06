package org.costate.gradient.memory;

import org.costate.ode.StepPlan;

/**
 * Spares the adjoint the tangent that chooses its steps (the probe) while the unknowns hardly move,
 * as in most steps of a descent. The steps that the probe last chose are taken again, still under
 * the state's error control.
 */
public final class StepPlanCache {
  /** How far each unknown may be from where the probe ran, as a share of its size. */
  private static final double REACH = 0.01;

  public final StepPlan plan = new StepPlan();
  private final double[] anchor;
  private double rtol;
  private double end;

  public StepPlanCache(int unknowns) {
    anchor = new double[unknowns];
  }

  public boolean holds(
      double[] values, TangentDirections directions, double tolerance, double spanEnd) {
    boolean holds = rtol == tolerance && end == spanEnd && plan.isWhole();
    for (int d = 0; d < directions.dynamic && holds; d++) {
      int k = directions.positions[d];
      holds = Math.abs(values[k] - anchor[k]) <= REACH * directions.lengths[d];
    }
    return holds;
  }

  /** Takes the plan, which a probed solve has just filled, as good for these values. */
  public void anchor(double[] values, double tolerance, double spanEnd) {
    System.arraycopy(values, 0, anchor, 0, anchor.length);
    rtol = tolerance;
    end = spanEnd;
  }

  public void forget() {
    rtol = 0;
    plan.clear();
  }
}
