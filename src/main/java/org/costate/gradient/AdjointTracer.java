package org.costate.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.model.Solution;
import org.costate.ode.SolveFailure;

/**
 * Records a(τ) on a grid, at the atoms and at the jumps. Steps that suffice for the gradient need
 * not resolve the adjoint's own fast decay behind an atom, so they are shortened until it settles.
 */
final class AdjointTracer implements Tape.Tracer {
  private static final int GRID = 200;
  private static final int MAX_STEPS = 1 << 18;
  private static final long MAX_VALUES = 5_000_000;

  /** The adjoint by the states, followed by that by the unknowns. */
  private record Sample(double time, double[] values) {}

  private final ExperimentLoss experiment;
  private final ThreadWorkspaces thread;
  private final double rtol;
  private final int size;
  private List<Sample> points = new ArrayList<>();
  private double[] stops = {};
  private Sample later;
  private Sample earliest;
  private boolean open;

  AdjointTracer(ExperimentLoss experiment, ThreadWorkspaces thread, double rtol) {
    this.experiment = experiment;
    this.thread = thread;
    this.rtol = rtol;
    size = experiment.solver.size();
    later = new Sample(Double.NaN, new double[size + experiment.gradient.length]);
    earliest = later;
  }

  AdjointTrace run() {
    LossIntegral loss = experiment.integral();
    double start =
        experiment
            .solver
            .begin(
                thread,
                ExperimentSolver.Mode.VALUE,
                new ExperimentSolver.Span(loss.end, loss.steady))
            .solution
            .time();
    double length = Math.max(0, loss.end - start);
    DoubleStream grid =
        IntStream.rangeClosed(0, GRID)
            .mapToDouble(k -> k == GRID && length > 0 ? loss.end : start + length * k / GRID);
    stops =
        DoubleStream.concat(grid, Arrays.stream(loss.atomTimes()).filter(time -> time > start))
            .sorted()
            .distinct()
            .toArray();
    if ((long) stops.length * later.values.length > MAX_VALUES / 2) {
      throw new SolveFailure(
          SolveFailure.Reason.TOO_LARGE,
          start,
          "The trace would hold more than " + MAX_VALUES + " numbers. Trace fewer rows.");
    }
    List<Sample> coarser = List.of();
    for (int steps = GRID; steps < MAX_STEPS; steps *= 3) {
      ExperimentSolver.Span span =
          new ExperimentSolver.Span(
              loss.end, loss.steady, stops, length > 0 ? length / steps : Double.POSITIVE_INFINITY);
      experiment.solver.refiningFloors(() -> record(span));
      if (agrees(coarser)) {
        break;
      }
      coarser = points;
    }
    return new AdjointTrace(
        points.stream().mapToDouble(Sample::time).toArray(),
        experiment.solver.binding.model().states(),
        columns(0, size),
        experiment.solver.unknowns,
        columns(size, later.values.length));
  }

  private double record(ExperimentSolver.Span span) {
    points = new ArrayList<>();
    later = new Sample(Double.NaN, new double[later.values.length]);
    earliest = later;
    open = false;
    double loss = experiment.adjoint(thread, span, this);
    closeMoment();
    Collections.reverse(points);
    return loss;
  }

  /**
   * Entries that share a time make one moment. The adjoint after it is the one before the step that
   * follows.
   */
  @Override
  public void at(double time, double[] adjoint, boolean takesTime) {
    Solution solution = thread.of(experiment.solver.binding.model(), false).solution;
    double[] byUnknown = new double[experiment.gradient.length];
    solution.addGradient(solution.cotangents().clone(), byUnknown);
    Sample point =
        new Sample(
            time, DoubleStream.concat(Arrays.stream(adjoint), Arrays.stream(byUnknown)).toArray());
    if (takesTime) {
      closeMoment();
      later = point;
    }
    // A plain step's start is not reported, and neither is the way to a steady state.
    open = !takesTime && time <= Math.nextUp(stops[stops.length - 1]);
    earliest = point;
  }

  private void closeMoment() {
    if (open) {
      int found = Arrays.binarySearch(stops, earliest.time);
      double time = earliest.time;
      for (int k = Math.max(0, -found - 2);
          found < 0 && k <= Math.min(-found - 1, stops.length - 1);
          k++) {
        time = Math.abs(stops[k] - time) <= 256 * Math.ulp(time) + 1e-90 ? stops[k] : time;
      }
      points.add(new Sample(time, later.values));
      if (!Arrays.equals(later.values, earliest.values)) {
        points.add(new Sample(time, earliest.values));
      }
    }
  }

  private boolean agrees(List<Sample> coarser) {
    if (coarser.size() != points.size()) {
      return false;
    }
    for (int i = 0; i < size; i++) {
      double largest = 0;
      double difference = 0;
      for (int j = 0; j < points.size(); j++) {
        largest = Math.max(largest, Math.abs(points.get(j).values[i]));
        difference =
            Math.max(difference, Math.abs(points.get(j).values[i] - coarser.get(j).values[i]));
      }
      if (difference > Math.max(1000 * rtol, 1e-8) * largest) {
        return false;
      }
    }
    return true;
  }

  private double[][] columns(int from, int to) {
    return IntStream.range(from, to)
        .mapToObj(i -> points.stream().mapToDouble(point -> point.values[i]).toArray())
        .toArray(double[][]::new);
  }
}
