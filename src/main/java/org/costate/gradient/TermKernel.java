package org.costate.gradient;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.Kernel;
import org.costate.model.CompiledModel;
import org.costate.model.PointFunction;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** Evaluates formulas of one error term at a moment, and keeps the gradient of the first. */
final class TermKernel {
  private static final double[] NOTHING = {};

  final PointFunction function;
  final int[] states;
  final int[] activeSlots;

  /** The values of {@link #states} that the next evaluation reads, and room for its data. */
  final double[] state;

  final double[] data;

  private final double[] slots;
  private final double[] out;
  private final int firstSlope;
  private @Nullable Kernel kernel;

  TermKernel(CompiledModel model, List<Formula> formulas) {
    function = model.pointFunction(formulas);
    states = function.states();
    activeSlots = function.activeSlots();
    state = new double[states.length];
    data = new double[function.dataKeys().size()];
    slots = function.newSlots();
    firstSlope = function.size();
    out = new double[firstSlope + states.length + activeSlots.length];
  }

  void readState(Step step, double fraction) {
    for (int k = 0; k < states.length; k++) {
      state[k] = Step.component(step.coefficients(), step.degree(), states[k], fraction);
    }
  }

  void readState(double[] whole) {
    for (int k = 0; k < states.length; k++) {
      state[k] = whole[states[k]];
    }
  }

  /**
   * The first formula's value. The first of {@code values} are those of the function's data keys.
   */
  double evaluate(Solution solution, double time, double[] values) {
    if (kernel == null) {
      kernel = function.newKernel();
    }
    function.gather(solution, time, slots);
    kernel.run(time, state, slots, values, NOTHING, out, NOTHING);
    return out[0];
  }

  double output(int index) {
    return out[index];
  }

  double byState(int k) {
    return out[firstSlope + k];
  }

  double bySlot(int k) {
    return out[firstSlope + states.length + k];
  }
}
