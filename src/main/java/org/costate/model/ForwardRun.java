package org.costate.model;

import java.util.Arrays;
import java.util.Objects;
import org.costate.model.doses.DoseAgenda;
import org.costate.ode.Failures;
import org.costate.ode.GrowthTest;
import org.costate.ode.Integrator;
import org.costate.ode.Settings;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.costate.ode.StepPlan;
import org.jspecify.annotations.Nullable;

/** Advances a solve from its start, across every discontinuity, to its end or its steady state. */
final class ForwardRun {
  enum Phase {
    STARTING,
    RUNNING,
    SETTLING,
    SETTLED,
    ENDED
  }

  /** A moment from which the run can go on exactly as it did. */
  record Memento(
      Integrator.Memento stepping,
      Discontinuities.Memento passing,
      double[] slots,
      double[][] inflowTangents,
      SteadyStateDetector settling,
      Phase phase,
      double covered,
      int nextPause) {}

  /**
   * A forced model takes at least this many steps, so that broad forcing is sampled while at rest.
   */
  private static final int FORCED_STEPS = 64;

  /** The time of a crossing carries the roundings of all the steps that led to it. */
  private static final double CROSSING_ROUNDINGS = 1e4;

  /** A step's polynomial is as accurate this share of its length past its end. */
  private static final double OVERREACH = 1e-6;

  private final ModelSystem system;
  private final Integrator integrator;
  private final Discontinuities discontinuities;
  private final GrowthTest growthTest = new GrowthTest();
  private SteadyStateDetector settling = new SteadyStateDetector();
  private @Nullable Binding binding;
  private @Nullable ForwardRun equilibration;
  private DoseAgenda.@Nullable Period period;
  private double[] periodState = ModelSystem.NOTHING;
  private Course course = Course.NONE;
  private Phase phase = Phase.ENDED;

  /** The time up to which the observer has been given the solution. */
  private double covered;

  private double maxStepLength;
  private int nextPause;
  private int polls;

  ForwardRun(ModelSystem system, Integrator integrator) {
    this.system = system;
    this.integrator = integrator;
    discontinuities = new Discontinuities(system, integrator);
  }

  private Binding binding() {
    return Objects.requireNonNull(binding);
  }

  Course course() {
    return course;
  }

  /** Prepares a solve, which starts from the end of {@code steadyStart} if there is one. */
  void begin(Binding newBinding, Course newCourse, @Nullable ForwardRun steadyStart) {
    binding = newBinding;
    course = newCourse;
    equilibration = steadyStart;
    beginAgain();
    if (system.pulses != null) {
      system.pulses.begin(course.end() - integrator.time());
    }
  }

  /** Prepares one period of a steady regimen from a state. The caller then sets the tangents. */
  void beginPeriod(Binding newBinding, Course newCourse, DoseAgenda.Period only, double[] from) {
    period = only;
    periodState = from;
    begin(newBinding, newCourse, null);
  }

  void beginAgain() {
    double start =
        period != null
            ? binding().doses.timeBefore(period.restart(), period.back(), system.slots)
            : binding().setup.relativeClock() ? 0 : system.slots[Slots.START];
    double[] state = integrator.state();
    fillInitial(
        system.slots, equilibration == null ? state : equilibration.integrator.state(), state);
    requireFinite(start, state);
    course.scales().begin(start, state, binding().doses.sizes(state, system.slots), course.rtol());
    if (period != null) {
      // The floors follow the initial values, as those of the whole solve do.
      System.arraycopy(periodState, 0, state, 0, state.length);
    }
    double[] floors = course.scales().floors;
    for (int i = 0; i < floors.length; i++) {
      system.noise[i] = 100 * course.rtol() * floors[i];
    }
    boolean dense = !course.probing() || discontinuities.finder.hasWork();
    integrator.begin(
        start,
        new Settings(
            course.method(),
            course.rtol(),
            floors,
            course.maxSteps(),
            course.tangents(),
            course.probing(),
            dense));
    for (int d = 0; d < course.tangents(); d++) {
      fillInitial(
          system.slotTangents[d],
          equilibration == null ? state : equilibration.integrator.tangent(d),
          integrator.tangent(d));
      Arrays.fill(system.slotTangents[d], firstInflow(), system.model.slots.input(0), 0);
    }
    system.useDirections(course.tangents());
    system.forgetChanges(course.differentiates() && course.probing());
    discontinuities.forgetJump();
    discontinuities.begin(
        binding(),
        course,
        equilibration == null ? null : equilibration.discontinuities.triggers,
        period);
    maxStepLength =
        Math.min(
            course.maxStepLength(),
            system.model.forced ? (course.end() - start) / FORCED_STEPS : Double.POSITIVE_INFINITY);
    phase = Phase.STARTING;
    covered = Double.NEGATIVE_INFINITY;
    nextPause = 0;
  }

  private int firstInflow() {
    return system.model.slots.inflow(0);
  }

  /** What an equilibration sets goes into the slots too, where a restart looks for it. */
  private void fillInitial(double[] slots, double[] steady, double[] into) {
    int first = system.model.slots.initial(0);
    for (int i = 0; i < into.length; i++) {
      into[i] = equilibration != null && binding().carried.get(i) ? steady[i] : slots[first + i];
      slots[first + i] = into[i];
    }
  }

  private void requireFinite(double start, double[] state) {
    for (int i = -1; i < state.length; i++) {
      if (i < 0 ? !(Math.abs(system.slots[Slots.START]) < 1e150) : !Double.isFinite(state[i])) {
        String subject = i < 0 ? "t0" : "The initial value of " + system.stateName(i);
        throw new Failures(system)
            .of(
                SolveFailure.Reason.NOT_A_NUMBER,
                subject + " is not a finite number",
                start,
                state,
                Math.max(i, 0),
                "Check its formula and the parameters in it.");
      }
    }
  }

  /** Takes one step or passes one discontinuity. Returns whether there is more to do. */
  boolean advance(Observer observer) {
    poll();
    switch (phase) {
      case STARTING -> start(observer);
      case RUNNING, SETTLING -> run(observer);
      default -> end(observer);
    }
    return phase != Phase.ENDED;
  }

  /** Lets the watchdog end the solve; cheap enough to call at every step. */
  void poll() {
    if (polls++ % 32 == 0 || course.tangents() > 16 || !system.model.isSmall()) {
      course.watchdog().run();
    }
  }

  private void start(Observer observer) {
    double time = integrator.time();
    double rounding = system.rounding(time);
    if (time - rounding > course.end() && !course.steady()) {
      end(observer);
      return;
    }
    if (course.differentiates() && period == null && binding().inputs.length > 0) {
      Agenda.movingKnotsBefore(time - rounding, binding(), system.slots)
          .forEach((knot, lag) -> passKnotAtRest(knot, lag, observer));
    }
    // A measurement at an unknown t0 does not move when t0 grows, so it counts as before the start.
    boolean moves = binding().startMoves() && period == null;
    boolean restsAtStart = moves && !discontinuities.firesAtStart();
    boolean before =
        restsAtStart
            || (binding().setup.samplesBeforeEvents()
                && discontinuities.doseInTurn() != Dosing.Side.BEFORE_SAMPLES);
    rest(before ? time + rounding : time - rounding, observer);
    discontinuities.passStart(moves, observer);
    phase = Phase.RUNNING;
  }

  /** A density may reach back before the start, where a delayed input still moves the loss. */
  private void passKnotAtRest(double knot, int lag, Observer observer) {
    double[] state = integrator.state();
    Jump jump = new Jump(knot, Timings.ofKnot(binding().shifts(), lag), ModelSystem.NOTHING);
    jump.noteBefore(observer, knot - 3 * system.rounding(knot), state);
    boolean counts = jump.lossRate != 0;
    jump.noteAfter(observer, state);
    if (counts || jump.hasEffect()) {
      rest(knot - system.rounding(knot), observer);
      discontinuities.carryAcross(jump, observer);
    }
  }

  private void run(Observer observer) {
    double time = integrator.time();
    double rounding = system.rounding(time);
    double stop = discontinuities.nextStop();
    double pause =
        nextPause < course.stops().length ? course.stops()[nextPause] : Double.POSITIVE_INFINITY;
    if (stop <= time + rounding) {
      Dosing.Side dose = discontinuities.doseInTurn();
      if (dose == Dosing.Side.AFTER_SAMPLES
          || (dose != Dosing.Side.BEFORE_SAMPLES && binding().setup.samplesBeforeEvents())) {
        rest(time + rounding, observer);
      }
      if (dose == null) {
        discontinuities.passStop(binding().shifts(), observer);
      } else {
        discontinuities.passDose(binding(), observer);
      }
      settling.disturb(time);
    } else if (pause <= time + rounding) {
      rest(time + rounding, observer);
      nextPause++;
    } else if (phase == Phase.RUNNING && course.end() <= time + rounding) {
      if (course.steady()) {
        rest(time + rounding, observer);
        settling.begin(time);
        phase = Phase.SETTLING;
      } else {
        end(observer);
      }
    } else {
      double horizon = phase == Phase.RUNNING ? course.end() : Double.POSITIVE_INFINITY;
      double target = Math.min(Math.min(stop, pause), horizon);
      if (target - time <= 4 * rounding) {
        rest(target - rounding, observer);
        integrator.skipTo(target);
      } else {
        step(target, horizon, observer);
      }
    }
  }

  private void step(double target, double horizon, Observer observer) {
    system.holdSwitches();
    Step step = observer.blankStep();
    StepPlan plan = course.plan();
    if (plan != null && course.tangents() == 0) {
      integrator.follow(plan, step, target, horizon);
    } else {
      integrator.step(
          step, target, horizon, phase == Phase.RUNNING ? maxStepLength : Double.POSITIVE_INFINITY);
      if (plan != null) {
        plan.add(step);
        // A pulse that only the derivatives feel would move out from under the steps made for it.
        if (system.pulses != null && system.pulses.metMovingFeature()) {
          plan.clear();
        }
      }
    }
    CrossingFinder finder = discontinuities.finder;
    boolean crosses = finder.hasWork() && finder.search(step, integrator.state());
    if (crosses) {
      integrator.cut(step, finder.after);
    }
    pass(step, coveredBy(step, crosses), observer);
    double timeLeft = phase == Phase.RUNNING ? horizon - step.start() : step.length();
    course.scales().observe(system, growthTest, step.end(), timeLeft, integrator.state());
    if (crosses) {
      discontinuities.passCrossing(step, observer);
    }
    if (phase == Phase.SETTLING
        && settling.isSteadyAfter(step, integrator, system, course.rtol())
        && target == Double.POSITIVE_INFINITY) {
      phase = Phase.SETTLED;
    }
  }

  /** A sample at a step's end belongs to what follows, unless it is to precede a trigger there. */
  private double coveredBy(Step step, boolean crosses) {
    double rounding = system.rounding(step.end());
    if (!crosses || !binding().setup.samplesBeforeEvents()) {
      return step.end() - rounding;
    }
    double drift = Math.min(CROSSING_ROUNDINGS * rounding, OVERREACH * step.length());
    return step.end() + rounding + drift;
  }

  private void end(Observer observer) {
    rest(Double.POSITIVE_INFINITY, observer);
    course.scales().ended(integrator.peaks(), integrator.state());
    phase = Phase.ENDED;
  }

  private void rest(double to, Observer observer) {
    Step step = observer.blankStep();
    step.rest(integrator.time(), integrator.state());
    pass(step, to, observer);
  }

  private void pass(Step step, double to, Observer observer) {
    double from = covered;
    covered = Math.max(covered, to);
    observer.passed(step, from, covered);
  }

  Memento save() {
    system.forgetChanges(true);
    double[][] inflowTangents = new double[course.tangents()][];
    Arrays.setAll(
        inflowTangents,
        d ->
            Arrays.copyOfRange(system.slotTangents[d], firstInflow(), system.model.slots.input(0)));
    return new Memento(
        integrator.save(),
        discontinuities.save(),
        system.slots.clone(),
        inflowTangents,
        settling.copy(),
        phase,
        covered,
        nextPause);
  }

  void restore(Memento memento) {
    integrator.restore(memento.stepping);
    discontinuities.restore(memento.passing);
    System.arraycopy(memento.slots, 0, system.slots, 0, memento.slots.length);
    for (int d = 0; d < memento.inflowTangents.length; d++) {
      double[] saved = memento.inflowTangents[d];
      System.arraycopy(saved, 0, system.slotTangents[d], firstInflow(), saved.length);
    }
    system.forgetChanges(true);
    settling = memento.settling.copy();
    phase = memento.phase;
    covered = memento.covered;
    nextPause = memento.nextPause;
  }
}
