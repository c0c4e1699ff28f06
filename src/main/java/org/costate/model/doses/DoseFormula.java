package org.costate.model.doses;

import java.util.BitSet;
import org.costate.formula.Differentiable;
import org.costate.formula.Kernel;
import org.jspecify.annotations.Nullable;

/**
 * A formula of a dose, compiled once for all experiments. It takes the values of the inputs in
 * place of a state, since each dose has its own.
 *
 * @param reads the slots that it reads
 */
public record DoseFormula(Differentiable function, BitSet reads) {
  private static final double[] NOTHING = {};

  /** Writes the formula into a slot, for one dose's covariates and for one thread. */
  final class Runner {
    private final int slot;
    private final double[] covariates;
    private final double[] zeros;
    private final double[] discarded;
    private final double[] result = new double[1];
    private final Kernel value = function.value().newKernel();
    private @Nullable Kernel tangent;
    private @Nullable Kernel reverse;

    Runner(int slot, double[] covariates) {
      this.slot = slot;
      this.covariates = covariates;
      zeros = new double[covariates.length];
      discarded = new double[covariates.length];
    }

    void apply(double[] slots) {
      value.run(0, covariates, slots, NOTHING, NOTHING, result, NOTHING);
      slots[slot] = result[0];
    }

    void tangent(double[] slots, double[] direction) {
      tangent = tangent == null ? function.tangent().newKernel() : tangent;
      tangent.run(0, covariates, slots, zeros, direction, result, NOTHING);
      direction[slot] = result[0];
    }

    void reverse(double[] slots, double[] cotangents) {
      reverse = reverse == null ? function.reverse().newKernel() : reverse;
      result[0] = cotangents[slot];
      reverse.run(0, covariates, slots, result, NOTHING, discarded, cotangents);
    }
  }
}
