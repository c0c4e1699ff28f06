package org.costate.gradient.memory;

import org.costate.model.Scales;
import org.jspecify.annotations.Nullable;

/**
 * What one experiment's solves teach later ones: the error floors, the stiffness, and steps to take
 * again. It makes a loss depend on earlier evaluations, within the tolerance, unless it is frozen.
 */
public final class SolveMemory {
  private record Frozen(
      Scales scales, Scales equilibrationScales, boolean stiff, boolean mainWasStiff) {}

  public final Scales scales;
  public final Scales equilibrationScales;

  /** The most steps that one solve of the last evaluation took, and whether any was stiff. */
  public long steps;

  public boolean stiff;

  /** Whether the last solve that followed any equilibration was stiff. */
  public boolean mainWasStiff;

  private final @Nullable StepPlanCache plans;
  private @Nullable Frozen frozen;

  public SolveMemory(Scales scales, Scales equilibrationScales, @Nullable StepPlanCache plans) {
    this.scales = scales;
    this.equilibrationScales = equilibrationScales;
    this.plans = plans;
  }

  /** Null where steps are not to be reused. */
  public @Nullable StepPlanCache plans() {
    return frozen == null ? plans : null;
  }

  /** Has every later evaluation begin from what is known now, or lets them learn again. */
  public void setFrozen(boolean freezes) {
    frozen =
        freezes ? new Frozen(scales.copy(), equilibrationScales.copy(), stiff, mainWasStiff) : null;
    forgetPlan();
  }

  void beginEvaluation() {
    if (frozen != null) {
      scales.setTo(frozen.scales);
      equilibrationScales.setTo(frozen.equilibrationScales);
      stiff = frozen.stiff;
      mainWasStiff = frozen.mainWasStiff;
    }
  }

  boolean hasLoweredFloors() {
    return scales.isRefined() || equilibrationScales.isRefined();
  }

  /** Lowers the floors that the last solve found too high. Returns whether there were any. */
  boolean lowerFloors() {
    boolean before = equilibrationScales.refine();
    boolean lowered = scales.refine() || before;
    if (lowered) {
      forgetPlan();
    }
    return lowered;
  }

  void relaxFloors() {
    scales.relax();
    equilibrationScales.relax();
    forgetPlan();
  }

  void resetFloors() {
    scales.reset();
    equilibrationScales.reset();
    forgetPlan();
  }

  public void forget() {
    resetFloors();
    steps = 0;
    stiff = false;
    mainWasStiff = false;
  }

  private void forgetPlan() {
    if (plans != null) {
      plans.forget();
    }
  }
}
