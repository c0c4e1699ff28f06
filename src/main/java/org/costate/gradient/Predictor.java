package org.costate.gradient;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Kernel;
import org.costate.gradient.memory.TangentDirections;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** Evaluates formulas, and their sensitivities if asked, along one experiment's solution. */
final class Predictor {
  private static final double[] NOTHING = {};

  private final ExperimentSolver solver;
  private final ExperimentSolver.Mode mode;
  private final double[] times;
  private final int[] order;
  private final Kernel value;
  private final @Nullable Kernel tangent;
  private final double[][] values;
  private final double[][][] sensitivities;
  private final double[] state;
  private final double[] stateTangent;
  private final double[] slots;
  private final double[] out;
  private int next;

  Predictor(
      ExperimentSolver solver, double[] times, List<Formula> formulas, ExperimentSolver.Mode mode) {
    boolean withSensitivities = mode == ExperimentSolver.Mode.FORWARD;
    this.solver = solver;
    this.mode = mode;
    this.times = times;
    order = increasingOrder(times);
    Differentiable outputs = solver.binding.model().outputs(formulas);
    value = outputs.value().newKernel();
    tangent = withSensitivities ? outputs.tangent().newKernel() : null;
    values = new double[formulas.size()][times.length];
    sensitivities =
        withSensitivities
            ? new double[formulas.size()][times.length][solver.unknowns.length]
            : new double[0][][];
    state = new double[solver.size()];
    stateTangent = new double[solver.size()];
    slots = new double[solver.binding.slotCount()];
    out = new double[formulas.size()];
  }

  private static int[] increasingOrder(double[] times) {
    IntStream indices = IntStream.range(0, times.length);
    boolean sorted = IntStream.range(1, times.length).allMatch(j -> times[j - 1] <= times[j]);
    return sorted
        ? indices.toArray()
        : indices
            .boxed()
            .sorted(Comparator.comparingDouble(j -> times[j]))
            .mapToInt(Integer::intValue)
            .toArray();
  }

  Prediction run(ThreadWorkspaces thread) {
    double end =
        Arrays.stream(times).filter(Double::isFinite).max().orElse(Double.NEGATIVE_INFINITY);
    ExperimentSolver.Span span =
        new ExperimentSolver.Span(
            end, Arrays.stream(times).anyMatch(time -> time == Double.POSITIVE_INFINITY));
    solver.refiningFloors(
        () -> {
          SolveWorkspace workspace = solver.begin(thread, mode, span);
          next = 0;
          workspace.stream(
              (step, from, to) -> {
                while (next < order.length
                    && (times[order[next]] < to || to == Double.POSITIVE_INFINITY)) {
                  evaluate(workspace.solution, step, order[next++]);
                }
              });
          solver.count(workspace);
          return 0;
        });
    return new Prediction(values, solver.unknowns, sensitivities);
  }

  private void evaluate(Solution solution, Step step, int j) {
    double time = times[j] == Double.POSITIVE_INFINITY ? step.start() : times[j];
    step.stateAt(time, state);
    solution.slotsAt(time, slots);
    value.run(time, state, slots, NOTHING, NOTHING, out, NOTHING);
    for (int f = 0; f < out.length; f++) {
      values[f][j] = out[f];
    }
    TangentDirections directions = solver.directions;
    for (int d = 0; tangent != null && d < directions.count(); d++) {
      for (int i = 0; i < state.length; i++) {
        stateTangent[i] =
            d < directions.dynamic
                ? Step.component(
                    solution.tangentCoefficients(step, d), step.degree(), i, step.fraction(time))
                : 0;
      }
      tangent.run(time, state, slots, stateTangent, solution.slotTangent(d), out, NOTHING);
      for (int f = 0; f < out.length; f++) {
        sensitivities[f][j][directions.positions[d]] = out[f] / directions.lengths[d];
      }
    }
    solution.poll();
  }
}
