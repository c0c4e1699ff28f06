package org.costate.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.gradient.memory.FloorRefinement;
import org.costate.gradient.memory.SolveMemory;
import org.costate.gradient.memory.StepPlanCache;
import org.costate.gradient.memory.TangentDirections;
import org.costate.loss.ErrorTerm;
import org.costate.model.Binding;
import org.costate.model.Course;
import org.costate.model.Quantity;
import org.costate.model.Scales;
import org.costate.model.Setup;
import org.costate.ode.Integrator;
import org.costate.ode.SolveFailure;
import org.costate.ode.StepPlan;
import org.jspecify.annotations.Nullable;

/** Sets up each solve of one experiment, after its equilibration if it has one. */
final class ExperimentSolver {
  /** Which derivatives go with the state. */
  enum Mode {
    /** None, for values that are shown. */
    CURVE,
    /** None, for a loss. It takes the method that sensitivities take, so that the two agree. */
    VALUE,
    /** A tape, and one tangent (the probe) that keeps the steps short enough for the adjoint. */
    ADJOINT,
    /** A tangent for each unknown that moves the solution. */
    FORWARD
  }

  /** How far a solve must go, and where it must pause. */
  record Span(double end, boolean steady, double[] stops, double maxStepLength) {
    private static final double[] NO_STOPS = {};

    Span(double end, boolean steady) {
      this(end, steady, NO_STOPS, Double.POSITIVE_INFINITY);
    }

    boolean isPlain() {
      return !steady && stops.length == 0;
    }
  }

  /** From so many tangents on, their block solve is quicker than explicit steps, stiff or not. */
  private static final int MANY_TANGENTS = 8;

  /** With more states than this, the factors may be far denser than the equations. */
  private static final int FEW_STATES = 64;

  /**
   * Below this tolerance a high order is quicker than the multistep method, but for many tangents.
   */
  private static final double LOOSE = 1e-6;

  /** Below this one, the rounding of its extrapolations would come near the allowed error. */
  private static final double TIGHTEST_MULTISTEP = 1e-10;

  private static final Span EQUILIBRATION = new Span(Double.NEGATIVE_INFINITY, true);

  /** The experiment's unknowns, and their present values. */
  final int[] unknowns;

  final double[] values;
  final Binding binding;
  final TangentDirections directions;
  final SolveMemory memory;
  private final @Nullable Binding equilibration;
  private final int equilibrationKind;
  private final SolveControls controls;
  private final FloorRefinement refinement;

  /**
   * @param equilibrationKinds numbers the equilibrations of all experiments that differ
   */
  ExperimentSolver(
      Experiment experiment,
      Set<String> active,
      double[] typicalSizes,
      SolveControls controls,
      Map<Object, Integer> equilibrationKinds) {
    this.controls = controls;
    Setup setup = experiment.setup();
    unknowns =
        setups(setup)
            .flatMap(Binding::quantities)
            .filter(Quantity.Unknown.class::isInstance)
            .mapToInt(unknown -> ((Quantity.Unknown) unknown).index())
            .distinct()
            .sorted()
            .toArray();
    values = new double[unknowns.length];
    // Under a density, a jump in the error itself moves the loss, so the solve must find it.
    List<Formula> watched =
        experiment.observations().measure().density().isEmpty()
            ? IntervalLoss.averagedIn(experiment)
            : experiment.observations().terms().stream().map(ErrorTerm::error).toList();
    Binding main = new Binding(setup, unknowns, active, watched);
    Binding before =
        setup.equilibration() == null
            ? null
            : new Binding(setup.equilibration(), unknowns, active, List.of());
    binding = main;
    equilibration = before;
    directions =
        new TangentDirections(
            Arrays.stream(unknowns).mapToDouble(index -> typicalSizes[index]).toArray(),
            k -> main.isDynamic(k) || (before != null && before.isDynamic(k)));
    List<Integer> moving =
        IntStream.range(0, directions.dynamic)
            .mapToObj(d -> unknowns[directions.positions[d]])
            .toList();
    equilibrationKind =
        before == null
            ? -1
            : equilibrationKinds.computeIfAbsent(
                List.of(before.solutionKey(), moving), key -> equilibrationKinds.size());
    memory =
        new SolveMemory(
            new Scales(size(), controls.options.atol()),
            new Scales(before == null ? 0 : size(), controls.options.atol()),
            main.hasFixedTimes() && before == null ? new StepPlanCache(unknowns.length) : null);
    refinement = new FloorRefinement(memory, controls.options.method());
  }

  static Stream<Setup> setups(Setup setup) {
    return setup.equilibration() == null
        ? Stream.of(setup)
        : Stream.of(setup, setup.equilibration());
  }

  int size() {
    return binding.model().states().size();
  }

  void moveTo(double[] all) {
    for (int k = 0; k < unknowns.length; k++) {
      values[k] = all[unknowns[k]];
    }
    directions.scaleTo(values);
  }

  /** The workspace of the equilibration, if there is one. */
  @Nullable SolveWorkspace before(ThreadWorkspaces thread) {
    return equilibration == null ? null : thread.of(equilibration.model(), true);
  }

  /** Runs the equilibration, and leaves the main solution ready for its first step. */
  SolveWorkspace begin(ThreadWorkspaces thread, Mode mode, Span span) {
    if (mode == Mode.FORWARD) {
      requireRoomForTangents();
    }
    memory.steps = 0;
    memory.stiff = false;
    SolveWorkspace before = before(thread);
    if (before != null && equilibration != null) {
      equilibrate(before, equilibration, mode);
      addWork(before);
    }
    SolveWorkspace workspace = thread.of(binding.model(), false);
    prepare(workspace, binding, mode, span, memory.scales, before);
    return workspace;
  }

  private void equilibrate(SolveWorkspace workspace, Binding bound, Mode mode) {
    HeldEquilibration.Request request =
        new HeldEquilibration.Request(
            equilibrationKind, mode, refinement.method(), controls.rtol, stepLimit());
    double[] moving = new double[directions.dynamic];
    Arrays.setAll(moving, d -> values[directions.positions[d]]);
    Scales scales = memory.equilibrationScales;
    // The adjoint uses up the tape on its way back.
    if (mode != Mode.ADJOINT && workspace.held.serves(request, moving, scales)) {
      return;
    }
    workspace.held.begin(request, moving, scales);
    try {
      prepare(workspace, bound, mode, EQUILIBRATION, scales, null);
      if (mode == Mode.ADJOINT) {
        workspace.tape.record(null);
      } else {
        workspace.stream((step, from, to) -> {});
      }
    } catch (SolveFailure failure) {
      throw new SolveFailure(
          failure.reason(),
          failure.time(),
          "On the way to the initial steady state: " + failure.getMessage());
    }
    workspace.held.end(scales);
  }

  private long stepLimit() {
    return Math.min(controls.maxSteps, refinement.stepLimit());
  }

  private void prepare(
      SolveWorkspace workspace,
      Binding bound,
      Mode mode,
      Span span,
      Scales used,
      @Nullable SolveWorkspace before) {
    workspace.solution.bind(bound, values, mode == Mode.FORWARD ? directions.count() : 1);
    StepPlan plan = null;
    int tangents = mode == Mode.FORWARD ? directions.dynamic : mode == Mode.ADJOINT ? 1 : 0;
    StepPlanCache plans = memory.plans();
    if (mode == Mode.ADJOINT && plans != null && span.isPlain()) {
      plan = plans.plan;
      if (plans.holds(values, directions, controls.rtol, span.end)) {
        tangents = 0;
      } else {
        plans.forget();
      }
    }
    if (mode == Mode.FORWARD) {
      directions.setEach(workspace.solution);
    } else if (tangents > 0) {
      directions.setProbe(workspace.solution);
    }

    Course course =
        new Course(
            span.end,
            span.steady,
            span.stops,
            span.maxStepLength,
            tangents,
            mode == Mode.ADJOINT || mode == Mode.FORWARD,
            mode == Mode.ADJOINT,
            refinement.method(),
            controls.rtol,
            stepLimit(),
            used,
            plan,
            controls.watchdog);
    workspace.solution.begin(course, before == null ? null : before.solution);
    boolean hasMany = mode == Mode.FORWARD && tangents >= MANY_TANGENTS;
    if (controls.allowsMultistep
        && (mode == Mode.VALUE || mode == Mode.FORWARD)
        && controls.rtol >= (hasMany ? TIGHTEST_MULTISTEP : LOOSE)) {
      boolean isEquilibration = used == memory.equilibrationScales;
      // An equilibration may be shared, so what one experiment remembers must not change it.
      boolean atOnce = memory.mainWasStiff || (hasMany && size() <= FEW_STATES);
      workspace.solution.allowMultistep(atOnce && !isEquilibration);
    }
  }

  /** Whether forward sensitivities fit in memory. */
  boolean hasRoomForTangents() {
    long count = directions.count();
    long bytes =
        directions.dynamic * Integrator.bytesPerTangent(size())
            + 8 * count * (binding.slotCount() + count);
    return bytes <= Math.max(4 * controls.options.maxStoredBytes(), 1 << 24);
  }

  private void requireRoomForTangents() {
    if (!hasRoomForTangents()) {
      throw new SolveFailure(
          SolveFailure.Reason.TOO_LARGE,
          Double.NaN,
          "The sensitivities of "
              + size()
              + " states to "
              + directions.count()
              + " unknowns need more than four times the limit on a stored trajectory (costate.limits.trajectory-bytes)."
              + " Use the adjoint gradient with the lbfgs optimizer, or fewer unknowns.");
    }
  }

  /** Notes the work of the main solution, which has ended. */
  void count(SolveWorkspace workspace) {
    addWork(workspace);
    memory.mainWasStiff = workspace.solution.isStiff();
  }

  private void addWork(SolveWorkspace workspace) {
    memory.steps = Math.max(memory.steps, workspace.solution.steps());
    memory.stiff |= workspace.solution.isStiff();
  }

  /** Runs an evaluation, as often as it takes to find error floors that hide nothing. */
  double refiningFloors(DoubleSupplier evaluation) {
    return refinement.run(evaluation);
  }

  /** Notes an adjoint that has succeeded, so that its steps can serve nearby values. */
  void keepSteps(Span span) {
    StepPlanCache plans = memory.plans();
    if (plans != null
        && span.isPlain()
        && !plans.holds(values, directions, controls.rtol, span.end)) {
      plans.anchor(values, controls.rtol, span.end);
    }
  }
}
