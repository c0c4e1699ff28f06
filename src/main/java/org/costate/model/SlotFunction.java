package org.costate.model;

import org.costate.formula.Differentiable;
import org.costate.formula.Kernel;
import org.jspecify.annotations.Nullable;

/** Slots that are computed from other slots before a solve. */
record SlotFunction(int[] targets, Differentiable function) {
  private static final double[] NOTHING = {};

  /** Runs the function and its derivatives, for one thread. */
  final class Runner {
    private final double[] buffer = new double[targets.length];
    private @Nullable Kernel value;
    private @Nullable Kernel tangent;
    private @Nullable Kernel reverse;

    void apply(double[] slots) {
      if (targets.length > 0) {
        value = value == null ? function.value().newKernel() : value;
        value.run(0, NOTHING, slots, NOTHING, NOTHING, buffer, NOTHING);
        scatter(slots);
      }
    }

    void tangent(double[] slots, double[] direction) {
      if (targets.length > 0) {
        tangent = tangent == null ? function.tangent().newKernel() : tangent;
        tangent.run(0, NOTHING, slots, NOTHING, direction, buffer, NOTHING);
        scatter(direction);
      }
    }

    void reverse(double[] slots, double[] cotangents) {
      if (targets.length > 0) {
        for (int k = 0; k < targets.length; k++) {
          buffer[k] = cotangents[targets[k]];
        }
        reverse = reverse == null ? function.reverse().newKernel() : reverse;
        reverse.run(0, NOTHING, slots, buffer, NOTHING, NOTHING, cotangents);
      }
    }

    private void scatter(double[] into) {
      for (int k = 0; k < targets.length; k++) {
        into[targets[k]] = buffer[k];
      }
    }
  }
}
