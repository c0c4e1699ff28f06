package org.costate.gradient;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.loss.ErrorTerm;
import org.costate.model.Binding;
import org.costate.model.Course;
import org.costate.model.Quantity;
import org.costate.model.Scales;
import org.costate.model.Setup;
import org.costate.ode.Integrator;
import org.costate.ode.Method;
import org.costate.ode.SolveFailure;
import org.costate.ode.StepPlan;
import org.jspecify.annotations.Nullable;

/**
 * Starts the solves of one experiment, after its equilibration, and repeats one whose scales were
 * off.
 */
final class Solves {
  /** Which derivatives go with the state. */
  enum Mode {
    VALUE,
    /** One probing tangent, and a tape. */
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

  private static final Span EQUILIBRATION = new Span(Double.NEGATIVE_INFINITY, true);
  private static final int MAX_ROUNDS = 30;

  /** The experiment's unknowns, and their present values. */
  final int[] unknowns;

  final double[] values;
  final Binding binding;
  final Directions directions;
  long steps;
  boolean stiff;

  private final @Nullable Binding equilibration;
  private final Scales scales;
  private final Scales equilibrationScales;
  private final Controls controls;
  private final @Nullable ProbeMemory memory;
  private Method method;
  private long stepLimit = Long.MAX_VALUE;

  Solves(Experiment experiment, Set<String> active, double[] typicalSizes, Controls controls) {
    this.controls = controls;
    method = controls.options.method();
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
            ? List.of()
            : experiment.observations().terms().stream().map(ErrorTerm::error).toList();
    Binding main = new Binding(setup, unknowns, active, watched);
    Binding before =
        setup.equilibration() == null
            ? null
            : new Binding(setup.equilibration(), unknowns, active, List.of());
    binding = main;
    equilibration = before;
    directions =
        new Directions(
            Arrays.stream(unknowns).mapToDouble(index -> typicalSizes[index]).toArray(),
            k -> main.isDynamic(k) || (before != null && before.isDynamic(k)));
    memory = main.hasFixedTimes() && before == null ? new ProbeMemory(unknowns.length) : null;
    scales = new Scales(size(), controls.options.atol());
    equilibrationScales = new Scales(before == null ? 0 : size(), controls.options.atol());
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

  /** The workbench of the equilibration, if there is one. */
  @Nullable Workbench before(Workbench.Lane lane) {
    return equilibration == null ? null : lane.of(equilibration.model(), true);
  }

  /** Runs the equilibration, and leaves the main solution ready for its first step. */
  Workbench begin(Workbench.Lane lane, Mode mode, Span span) {
    if (mode == Mode.FORWARD) {
      requireRoomForTangents();
    }
    steps = 0;
    stiff = false;
    Workbench before = before(lane);
    if (before != null && equilibration != null) {
      try {
        prepare(before, equilibration, mode, EQUILIBRATION, equilibrationScales, null);
        if (mode == Mode.ADJOINT) {
          before.tape.record(null);
        } else {
          before.stream((step, from, to) -> {});
        }
      } catch (SolveFailure failure) {
        throw new SolveFailure(
            failure.reason(),
            failure.time(),
            "On the way to the initial steady state: " + failure.getMessage());
      }
      count(before);
    }
    Workbench bench = lane.of(binding.model(), false);
    prepare(bench, binding, mode, span, scales, before);
    return bench;
  }

  private void prepare(
      Workbench bench,
      Binding bound,
      Mode mode,
      Span span,
      Scales used,
      @Nullable Workbench before) {
    bench.solution.bind(bound, values, mode == Mode.FORWARD ? directions.count() : 1);
    StepPlan plan = null;
    int tangents = mode == Mode.FORWARD ? directions.dynamic : mode == Mode.ADJOINT ? 1 : 0;
    if (mode == Mode.ADJOINT && memory != null && span.isPlain()) {
      plan = memory.plan;
      if (memory.holds(values, directions, controls.rtol, span.end)) {
        tangents = 0;
      } else {
        memory.forget();
      }
    }
    if (mode == Mode.FORWARD) {
      directions.setEach(bench.solution);
    } else if (tangents > 0) {
      directions.setProbe(bench.solution);
    }

    Course course =
        new Course(
            span.end,
            span.steady,
            span.stops,
            span.maxStepLength,
            tangents,
            mode != Mode.VALUE,
            mode == Mode.ADJOINT,
            method,
            controls.rtol,
            Math.min(controls.maxSteps, stepLimit),
            used,
            plan,
            controls.watchdog);
    bench.solution.begin(course, before == null ? null : before.solution);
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

  /** Notes the work of a solution that has ended. */
  void count(Workbench bench) {
    steps = Math.max(steps, bench.solution.steps());
    stiff |= bench.solution.isStiff();
  }

  /**
   * Runs an evaluation, and again with lower floors for as long as it shows that they hid
   * something.
   */
  double withRightScales(DoubleSupplier evaluation) {
    boolean inherited = scales.isRefined() || equilibrationScales.isRefined();
    boolean succeeded = false;
    stepLimit = Long.MAX_VALUE;
    for (int round = 0; ; round++) {
      // Under lowered floors, the probe's disturbance can hide the stiffness that has been seen.
      boolean startsStiff = stiff && controls.options.method() == Method.AUTO && scales.isRefined();
      method = startsStiff ? Method.STIFF : controls.options.method();
      try {
        double result = evaluation.getAsDouble();
        if (round >= MAX_ROUNDS || !refine()) {
          return result;
        }
        succeeded = true;
        stepLimit = scales.canRelax() ? Math.min(stepLimit, 30 * steps + 20_000) : Long.MAX_VALUE;
      } catch (SolveFailure failure) {
        boolean tooStrict =
            failure.reason() == SolveFailure.Reason.STEP_TOO_SMALL
                || failure.reason() == SolveFailure.Reason.TOO_MANY_STEPS;
        if (!tooStrict && round < MAX_ROUNDS && refine()) {
          continue;
        }
        if (succeeded && scales.canRelax() && failure.reason() != SolveFailure.Reason.BLOW_UP) {
          change(Scales::relax);
        } else {
          change(Scales::reset);
          if (!(tooStrict && inherited)) {
            throw failure;
          }
          inherited = false;
        }
        stepLimit = Long.MAX_VALUE;
      }
    }
  }

  /** Notes an adjoint that has succeeded, so that its steps can serve nearby values. */
  void keepSteps(Span span) {
    if (memory != null
        && span.isPlain()
        && !memory.holds(values, directions, controls.rtol, span.end)) {
      memory.anchor(values, controls.rtol, span.end);
    }
  }

  /** Forgets what earlier solves taught. */
  void forget() {
    change(Scales::reset);
    steps = 0;
    stiff = false;
  }

  private boolean refine() {
    boolean before = equilibrationScales.refine();
    boolean lowered = scales.refine() || before;
    if (lowered && memory != null) {
      memory.forget();
    }
    return lowered;
  }

  private void change(Consumer<Scales> change) {
    change.accept(scales);
    change.accept(equilibrationScales);
    if (memory != null) {
      memory.forget();
    }
  }
}
