package org.costate.gradient.memory;

import java.util.function.DoubleSupplier;
import org.costate.model.Scales;
import org.costate.ode.Method;
import org.costate.ode.SolveFailure;

/**
 * Repeats an evaluation with lower error floors for as long as it shows that they hid something,
 * and raises them again where the solver cannot meet them. See {@link Scales}.
 */
public final class FloorRefinement {
  /** A round can lower a floor by 30 decades, so that these span the range of the numbers. */
  private static final int MAX_ROUNDS = 30;

  /** Floors that may be given up are not worth more than this many times the steps, plus spare. */
  private static final long STEP_FACTOR = 30;

  private static final long SPARE_STEPS = 20_000;

  private final SolveMemory memory;
  private final Method chosen;
  private Method method;
  private long stepLimit = Long.MAX_VALUE;
  private boolean floorsAreInherited;
  private boolean solvedOnce;

  public FloorRefinement(SolveMemory memory, Method chosen) {
    this.memory = memory;
    this.chosen = chosen;
    method = chosen;
  }

  /** The method for the solves of the present round. */
  public Method method() {
    return method;
  }

  public long stepLimit() {
    return stepLimit;
  }

  public double run(DoubleSupplier evaluation) {
    memory.beginEvaluation();
    floorsAreInherited = memory.hasLoweredFloors();
    solvedOnce = false;
    stepLimit = Long.MAX_VALUE;
    for (int round = 0; ; round++) {
      // Under lowered floors, the probing tangent's disturbance can hide known stiffness.
      boolean startsStiff = memory.stiff && chosen == Method.AUTO && memory.scales.isRefined();
      method = startsStiff ? Method.STIFF : chosen;
      try {
        double result = evaluation.getAsDouble();
        if (!lowersFloors(round)) {
          return result;
        }
        solvedOnce = true;
        stepLimit =
            memory.scales.canRelax()
                ? Math.min(stepLimit, STEP_FACTOR * memory.steps + SPARE_STEPS)
                : Long.MAX_VALUE;
      } catch (SolveFailure failure) {
        boolean floorsTooHigh = !isTooStrict(failure) && lowersFloors(round);
        if (!floorsTooHigh && !raisesFloors(failure)) {
          throw failure;
        }
      }
    }
  }

  private boolean lowersFloors(int round) {
    return round < MAX_ROUNDS && memory.lowerFloors();
  }

  /** Raises the floors, and returns whether another round may then succeed. */
  private boolean raisesFloors(SolveFailure failure) {
    stepLimit = Long.MAX_VALUE;
    if (solvedOnce && memory.scales.canRelax() && failure.reason() != SolveFailure.Reason.BLOW_UP) {
      memory.relaxFloors();
      return true;
    }
    // Floors that were lowered for other values of the unknowns may be the whole trouble.
    boolean worthAnotherRound = floorsAreInherited && isTooStrict(failure);
    floorsAreInherited = false;
    memory.resetFloors();
    return worthAnotherRound;
  }

  private static boolean isTooStrict(SolveFailure failure) {
    return failure.reason() == SolveFailure.Reason.STEP_TOO_SMALL
        || failure.reason() == SolveFailure.Reason.TOO_MANY_STEPS;
  }
}
