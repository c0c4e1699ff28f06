package org.costate.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.costate.gradient.intervals.ChainLayout;
import org.costate.gradient.intervals.ChainSet;
import org.costate.gradient.intervals.IntervalChain;
import org.costate.gradient.memory.TangentDirections;
import org.costate.loss.Intervals;
import org.costate.model.Jump;
import org.costate.model.Observer;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** Finds a curve's changes or means over intervals, and their sensitivities if asked. */
final class IntervalPredictor implements Observer {
  private final ExperimentSolver solver;
  private final boolean withSensitivities;
  private final ExperimentSolver.Span span;
  private final List<ChainLayout> layouts;
  private final List<IntervalChain> chains;
  private final ChainSet all;
  private final double[] values;
  private final double[][] sensitivities;

  /** The next member of each chain. */
  private final int[] next;

  private @Nullable SolveWorkspace workspace;

  IntervalPredictor(
      ExperimentSolver solver, String name, Intervals intervals, boolean withSensitivities) {
    this.solver = solver;
    this.withSensitivities = withSensitivities;
    span =
        new ExperimentSolver.Span(
            Arrays.stream(intervals.to()).max().orElse(Double.NEGATIVE_INFINITY), false);
    layouts = ChainLayout.of(intervals);
    chains =
        layouts.stream()
            .map(layout -> new IntervalChain(solver.binding.model(), name, layout.intervals()))
            .toList();
    all = new ChainSet(chains);
    values = new double[intervals.to().length];
    sensitivities = new double[withSensitivities ? values.length : 0][solver.unknowns.length];
    next = new int[chains.size()];
  }

  Prediction run(ThreadWorkspaces thread) {
    ExperimentSolver.Mode mode =
        withSensitivities ? ExperimentSolver.Mode.FORWARD : ExperimentSolver.Mode.CURVE;
    solver.refiningFloors(
        () -> {
          workspace = solver.begin(thread, mode, span);
          workspace().run(this);
          solver.count(workspace());
          return 0;
        });
    return new Prediction(
        new double[][] {values},
        solver.unknowns,
        withSensitivities ? new double[][][] {sensitivities} : new double[0][][]);
  }

  private SolveWorkspace workspace() {
    return Objects.requireNonNull(workspace);
  }

  @Override
  public Step blankStep() {
    return workspace().step;
  }

  @Override
  public void passed(Step step, double from, double to) {
    Solution solution = workspace().solution;
    for (int c = 0; c < next.length; c++) {
      IntervalChain chain = chains.get(c);
      if (from == Double.NEGATIVE_INFINITY) {
        chain.begin(solution, step, withSensitivities ? solver.directions.count() : 0);
        next[c] = 0;
      }
      for (int j = chain.advance(solution, step, from, to);
          j >= 0;
          j = chain.advance(solution, step, from, to)) {
        keep(c, j);
        solution.poll();
      }
    }
  }

  private void keep(int number, int interval) {
    ChainLayout layout = layouts.get(number);
    IntervalChain chain = chains.get(number);
    TangentDirections directions = solver.directions;
    while (next[number] < layout.links().length && layout.links()[next[number]] == interval) {
      int member = layout.members()[next[number]++];
      values[member] = chain.value(interval);
      for (int d = 0; d < chain.slopes().length; d++) {
        sensitivities[member][directions.positions[d]] = chain.slopes()[d] / directions.lengths[d];
      }
    }
  }

  @Override
  public double[] averaged(double time, double[] state) {
    return all.averaged(workspace().solution, time, state);
  }

  @Override
  public void jumpMoved(Jump jump, int direction, double delay) {
    all.jumpMoved(jump, direction, delay);
  }
}
