package org.costate.gradient;

import java.util.Arrays;
import org.costate.gradient.Solves.Mode;
import org.costate.gradient.Solves.Span;
import org.costate.loss.Observations;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** One experiment's loss, with its gradient by the adjoint or by forward sensitivities. */
final class ExperimentLoss {
  final String name;
  final Solves solves;

  /** By the experiment's own unknowns, from the last evaluation. */
  final double[] gradient;

  double[][] informationRoot = {};

  private final Controls controls;
  private LossIntegral loss;
  private Span span;

  ExperimentLoss(Experiment experiment, Solves solves, Controls controls) {
    this.solves = solves;
    this.controls = controls;
    name = experiment.name();
    gradient = new double[solves.unknowns.length];
    loss = new LossIntegral(solves.binding.model(), experiment.observations(), null);
    span = new Span(loss.end, loss.steady);
  }

  void observe(Observations observations) {
    loss = new LossIntegral(solves.binding.model(), observations, loss);
    span = new Span(loss.end, loss.steady);
  }

  LossIntegral integral() {
    return loss;
  }

  double value(Workbench.Lane lane) {
    return solves.withRightScales(
        () -> {
          double marginal = surveyCells(lane, Mode.VALUE, span);
          Workbench bench = solves.begin(lane, Mode.VALUE, span);
          bench.sums.begin(false, null);
          bench.stream((step, from, to) -> loss.add(bench.solution, step, from, to, bench.sums));
          solves.count(bench);
          return finite(marginal + bench.sums.loss, false);
        });
  }

  double gradient(Workbench.Lane lane) {
    SolverOptions.Differentiation wanted = controls.options.gradient();
    // The adjoint carries one tangent anyway, and with one unknown that tangent is the answer.
    boolean forwardIsCheaper = solves.directions.dynamic <= 1 && solves.directions.count() <= 16;
    if (wanted == SolverOptions.Differentiation.FORWARD
        || (wanted == SolverOptions.Differentiation.AUTO && forwardIsCheaper)) {
      return forward(lane, false);
    }
    try {
      return solves.withRightScales(() -> adjoint(lane, span, null));
    } catch (SolveFailure failure) {
      if (failure.reason() == SolveFailure.Reason.TOO_MANY_STEPS || !solves.hasRoomForTangents()) {
        throw failure;
      }
      // The adjoint can fail alone, as on an unstable mode that nothing excites. If the state
      // fails too, its failure is the one to report.
      value(lane);
      return forward(lane, false);
    }
  }

  double adjoint(Workbench.Lane lane, Span through, Tape.@Nullable Tracer tracer) {
    double marginal = surveyCells(lane, Mode.ADJOINT, through);
    Workbench bench = solves.begin(lane, Mode.ADJOINT, through);
    bench.tape.record(loss);
    solves.count(bench);
    Arrays.fill(gradient, 0);
    Arrays.fill(bench.adjoint, 0);
    bench.sums.begin(true, null);
    reverse(bench, bench, tracer);
    Workbench before = solves.before(lane);
    if (before != null) {
      reverse(before, bench, null);
    }
    double value = finite(marginal + bench.sums.loss, true);
    solves.keepSteps(through);
    return value;
  }

  private void reverse(Workbench through, Workbench main, Tape.@Nullable Tracer tracer) {
    through.tape.reverse(main.adjoint, main.sums, tracer);
    through.solution.reverseStart(main.adjoint);
    through.solution.addGradient(through.solution.cotangents(), gradient);
  }

  double forward(Workbench.Lane lane, boolean withInformation) {
    return solves.withRightScales(
        () -> {
          double marginal = surveyCells(lane, Mode.FORWARD, span);
          Workbench bench = solves.begin(lane, Mode.FORWARD, span);
          InformationRows rows = withInformation ? new InformationRows(solves.directions) : null;
          Arrays.fill(gradient, 0);
          bench.sums.begin(true, rows);
          bench.run(new ForwardPass(bench, loss, solves.directions, gradient));
          solves.count(bench);
          bench.solution.addGradient(bench.solution.cotangents(), gradient);
          informationRoot = rows == null ? informationRoot : rows.root;
          return finite(marginal + bench.sums.loss, true);
        });
  }

  /**
   * The loss of the marginal cells, from a solve of its own. That solve takes the very steps of the
   * one that follows, as exp(−h) would magnify any difference between them.
   */
  private double surveyCells(Workbench.Lane lane, Mode mode, Span through) {
    DensityIntegral density = loss.density;
    if (density == null) {
      return 0;
    }
    density.setTolerance(controls.rtol);
    if (density.cells.isEmpty()) {
      return 0;
    }
    density.cells.beginSurvey();
    Workbench bench = solves.begin(lane, mode, through);
    bench.stream((step, from, to) -> density.add(bench.solution, step, from, to, true, bench.sums));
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
