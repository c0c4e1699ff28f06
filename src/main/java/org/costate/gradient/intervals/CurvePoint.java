package org.costate.gradient.intervals;

import org.costate.formula.Formula;
import org.costate.formula.Kernel;
import org.costate.model.CompiledModel;
import org.costate.model.PointFunction;
import org.costate.model.Solution;
import org.costate.ode.Step;

/** One measured curve at a moment of a step, with its derivatives. */
final class CurvePoint {
  private static final double[] NOTHING = {};

  /** Whether the curve is a state, and so a polynomial within each step. */
  final boolean isState;

  private final PointFunction function;
  private final Kernel kernel;
  private final int[] states;
  private final int[] activeSlots;
  private final int positionOfTime;
  private final double[] state;
  private final double[] slots;
  private final double[] out;
  private final double[] byPower = new double[Step.MAX_DEGREE + 1];
  private double fraction;

  CurvePoint(CompiledModel model, String name) {
    isState = model.states().contains(name);
    function = model.pointFunctionOfTime(Formula.variable(name));
    kernel = function.newKernel();
    states = function.states();
    activeSlots = function.activeSlots();
    positionOfTime = function.positionOfTime();
    state = new double[states.length];
    slots = function.newSlots();
    out = new double[1 + states.length + activeSlots.length];
  }

  double evaluate(Solution solution, Step step, double time) {
    fraction = step.fraction(time);
    for (int k = 0; k < states.length; k++) {
      state[k] = Step.component(step.coefficients(), step.degree(), states[k], fraction);
    }
    return run(solution, time);
  }

  double evaluate(Solution solution, double time, double[] whole) {
    for (int k = 0; k < states.length; k++) {
      state[k] = whole[states[k]];
    }
    return run(solution, time);
  }

  private double run(Solution solution, double time) {
    function.gather(solution, time, slots);
    kernel.run(time, state, slots, NOTHING, NOTHING, out, NOTHING);
    return out[0];
  }

  /** The slope in time of the last evaluation, with the state held fixed. */
  double byTime() {
    return positionOfTime < 0 ? 0 : out[1 + states.length + positionOfTime];
  }

  /** The size of the parts of the last value, to which its rounding is in proportion. */
  double sizeOfParts() {
    double size = Math.abs(out[0]);
    for (int k = 0; k < states.length; k++) {
      size += Math.abs(state[k] * out[1 + k]);
    }
    return size;
  }

  /** Asks the solver for the digits of the last value down to this size. */
  void resolve(Solution solution, double size) {
    for (int k = 0; k < states.length; k++) {
      solution.scales().weigh(states[k], state[k], out[1 + k] / size);
    }
  }

  /** Adds the weighted change of the last value along each direction. */
  void addSlopes(Solution solution, Step step, double weight, double[] slopes) {
    for (int k = 0; k < states.length; k++) {
      byPower[0] = weight * out[1 + k];
      for (int power = 1; power <= step.degree(); power++) {
        byPower[power] = byPower[power - 1] * fraction;
      }
      solution.addTangents(step, states[k], byPower, slopes);
    }
    for (int k = 0; k < activeSlots.length; k++) {
      for (int d = 0; d < slopes.length; d++) {
        double change = solution.slotTangent(d)[activeSlots[k]];
        slopes[d] += change == 0 ? 0 : weight * out[1 + states.length + k] * change;
      }
    }
  }

  /** The transpose of {@link #addSlopes}, onto the step's coefficients and the slots. */
  void addCotangents(Solution solution, Step step, double weight, double[][] cotangents) {
    for (int k = 0; k < states.length; k++) {
      double amount = weight * out[1 + k];
      for (int power = 0; power <= step.degree(); power++) {
        cotangents[power][states[k]] += amount;
        amount *= fraction;
      }
    }
    for (int k = 0; k < activeSlots.length; k++) {
      solution.cotangents()[activeSlots[k]] += weight * out[1 + states.length + k];
    }
  }
}
