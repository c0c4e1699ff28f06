package org.costate.gradient;

import java.util.Arrays;
import org.costate.gradient.ExperimentSolver.Mode;
import org.costate.gradient.ExperimentSolver.Span;
import org.costate.loss.Observations;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** One experiment's loss, with its gradient by the adjoint or by forward sensitivities. */
final class ExperimentLoss {
  /** Unknowns that only the loss reads are cheap for sensitivities, up to about this many. */
  private static final int FEW_UNKNOWNS = 16;

  final String name;
  final ExperimentSolver solver;

  /** By the experiment's own unknowns, from the last evaluation. */
  final double[] gradient;

  double[][] informationRoot = {};

  /** Whether sensitivities gave the last gradient because its adjoint failed. */
  boolean fellBack;

  private final SolveControls controls;
  private LossIntegral loss;
  private Span span;

  ExperimentLoss(Experiment experiment, ExperimentSolver solver, SolveControls controls) {
    this.solver = solver;
    this.controls = controls;
    name = experiment.name();
    gradient = new double[solver.unknowns.length];
    loss = new LossIntegral(solver.binding.model(), experiment.observations(), null);
    span = new Span(loss.end, loss.steady);
  }

  void observe(Observations observations) {
    loss = new LossIntegral(solver.binding.model(), observations, loss);
    span = new Span(loss.end, loss.steady);
  }

  /** Readies the experiment for an evaluation at these values of all unknowns. */
  void moveTo(double[] unknowns) {
    solver.moveTo(unknowns);
    fellBack = false;
  }

  LossIntegral integral() {
    return loss;
  }

  double value(ThreadWorkspaces thread) {
    return solver.refiningFloors(
        () -> {
          double marginal = surveyCells(thread, Mode.VALUE, span);
          SolveWorkspace workspace = solver.begin(thread, Mode.VALUE, span);
          workspace.sums.begin(false, null);
          workspace.stream(
              (step, from, to) ->
                  loss.advance(workspace.solution, step, from, to, workspace.sums, null));
          solver.count(workspace);
          return finite(marginal + workspace.sums.loss, false);
        });
  }

  double gradient(ThreadWorkspaces thread) {
    SolverOptions.Differentiation wanted = controls.options.gradient();
    // The adjoint carries one tangent anyway, and with one unknown that tangent is the answer.
    boolean forwardIsCheaper =
        solver.directions.dynamic <= 1 && solver.directions.count() <= FEW_UNKNOWNS;
    if (wanted == SolverOptions.Differentiation.FORWARD
        || (wanted == SolverOptions.Differentiation.AUTO && forwardIsCheaper)) {
      return forward(thread, false);
    }
    try {
      return solver.refiningFloors(() -> adjoint(thread, span, null));
    } catch (SolveFailure failure) {
      if (failure.reason() == SolveFailure.Reason.TOO_MANY_STEPS
          || failure.reason() == SolveFailure.Reason.BLOW_UP
          || !solver.hasRoomForTangents()) {
        throw failure;
      }
      // The adjoint can fail alone, as on an unstable mode that nothing excites. If the state
      // fails too, its failure is the one to report.
      value(thread);
      double value = forward(thread, false);
      fellBack = true;
      return value;
    }
  }

  double adjoint(ThreadWorkspaces thread, Span through, Tape.@Nullable Tracer tracer) {
    double marginal = surveyCells(thread, Mode.ADJOINT, through);
    SolveWorkspace workspace = solver.begin(thread, Mode.ADJOINT, through);
    workspace.tape.record(loss);
    solver.count(workspace);
    Arrays.fill(gradient, 0);
    Arrays.fill(workspace.adjoint, 0);
    workspace.sums.begin(true, null);
    reverse(workspace, workspace, tracer);
    SolveWorkspace before = solver.before(thread);
    if (before != null) {
      reverse(before, workspace, null);
    }
    double value = finite(marginal + workspace.sums.loss, true);
    solver.keepSteps(through);
    return value;
  }

  private void reverse(SolveWorkspace through, SolveWorkspace main, Tape.@Nullable Tracer tracer) {
    through.tape.reverse(main.adjoint, main.sums, tracer);
    through.solution.reverseStart(main.adjoint);
    through.solution.addGradient(through.solution.cotangents(), gradient);
  }

  double forward(ThreadWorkspaces thread, boolean withInformation) {
    return solver.refiningFloors(
        () -> {
          double marginal = surveyCells(thread, Mode.FORWARD, span);
          SolveWorkspace workspace = solver.begin(thread, Mode.FORWARD, span);
          InformationRows rows = withInformation ? new InformationRows(solver.directions) : null;
          Arrays.fill(gradient, 0);
          workspace.sums.begin(true, rows);
          workspace.run(new ForwardPass(workspace, loss, solver.directions, gradient));
          solver.count(workspace);
          workspace.solution.addGradient(workspace.solution.cotangents(), gradient);
          informationRoot = rows == null ? informationRoot : rows.root;
          return finite(marginal + workspace.sums.loss, true);
        });
  }

  /**
   * The loss of the marginal cells, from a solve of its own. That solve takes the very steps of the
   * one that follows, as exp(−h) would magnify any difference between them.
   */
  private double surveyCells(ThreadWorkspaces thread, Mode mode, Span through) {
    DensityIntegral density = loss.density;
    if (density == null) {
      return 0;
    }
    density.setTolerance(controls.rtol);
    if (density.cells.isEmpty()) {
      return 0;
    }
    density.cells.beginSurvey();
    SolveWorkspace workspace = solver.begin(thread, mode, through);
    workspace.stream(
        (step, from, to) -> density.add(workspace.solution, step, from, to, true, workspace.sums));
    return density.cells.loss();
  }

  private double finite(double value, boolean withGradient) {
    boolean finite = Double.isFinite(value);
    for (int k = 0; k < gradient.length && withGradient; k++) {
      finite &= Double.isFinite(gradient[k]);
    }
    if (!finite) {
      throw new SolveFailure(
          SolveFailure.Reason.NOT_A_NUMBER,
          loss.end,
          (Double.isFinite(value) ? "The gradient" : "The loss")
              + " is not a finite number."
              + " A formula may overflow or have no derivative at these values. Try other guesses or bounds.");
    }
    return value;
  }
}
