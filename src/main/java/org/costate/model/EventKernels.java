package org.costate.model;

import static org.costate.model.ModelSystem.NOTHING;

import org.costate.formula.Kernel;
import org.jspecify.annotations.Nullable;

/** Runs an {@link Assignment} and its derivatives, for one thread. */
final class EventKernels {
  final int[] targets;
  private final Assignment assignment;
  private final Kernel value;
  private final double[] values;
  private @Nullable Kernel tangent;
  private @Nullable Kernel reverse;

  EventKernels(Assignment assignment) {
    this.assignment = assignment;
    targets = assignment.targets();
    value = assignment.function().value().newKernel();
    values = new double[targets.length];
  }

  void apply(double time, double[] seen, double[] slots, double[] state) {
    value.run(time, seen, slots, NOTHING, NOTHING, values, NOTHING);
    scatter(state);
  }

  void tangent(
      double time,
      double[] seen,
      double[] slots,
      double[] seenTangent,
      double[] slotTangent,
      double[] into) {
    if (tangent == null) {
      tangent = assignment.function().tangent().newKernel();
    }
    tangent.run(time, seen, slots, seenTangent, slotTangent, values, NOTHING);
    scatter(into);
  }

  /** Moves the targets' adjoint onto the state that was seen and onto the slots. */
  void reverse(
      double time,
      double[] seen,
      double[] slots,
      double[] adjoint,
      double[] seenAdjoint,
      double[] cotangents) {
    if (reverse == null) {
      reverse = assignment.function().reverse().newKernel();
    }
    for (int k = 0; k < targets.length; k++) {
      values[k] = adjoint[targets[k]];
      adjoint[targets[k]] = 0;
    }
    double[] byState = new double[seen.length];
    reverse.run(time, seen, slots, values, NOTHING, byState, cotangents);
    Jump.addScaled(1, byState, seenAdjoint);
  }

  private void scatter(double[] into) {
    for (int k = 0; k < targets.length; k++) {
      into[targets[k]] = values[k];
    }
  }
}
