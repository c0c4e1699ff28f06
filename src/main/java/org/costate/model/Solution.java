package org.costate.model;

import java.util.Arrays;
import java.util.Objects;
import org.costate.ode.Failures;
import org.costate.ode.GrowthTest;
import org.costate.ode.Integrator;
import org.costate.ode.Settings;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.costate.ode.StepPlan;
import org.jspecify.annotations.Nullable;

/**
 * Solves a model in measurement time, from its start across every discontinuity to its end or its
 * steady state. It owns the work arrays: one thread uses it, for any setups of one compiled model.
 */
public final class Solution {
  private enum Phase {
    STARTING,
    RUNNING,
    SETTLING,
    SETTLED,
    ENDED
  }

  /** A moment from which the solve can go on exactly as it did. */
  public static final class Memento {
    private final Runnable restore;

    private Memento(Runnable restore) {
      this.restore = restore;
    }
  }

  /** A forced model takes at least this many steps, lest it pass a smooth pulse while at rest. */
  private static final int FORCED_STEPS = 64;

  private final ModelSystem system;
  private final Integrator integrator;
  private final Discontinuities discontinuities;
  private final SlotFunction.Runner hoisted;
  private final GrowthTest growthTest = new GrowthTest();
  private final double[][] resting = new double[1][];
  private Settling settling = new Settling();
  private @Nullable Binding binding;
  private @Nullable Solution equilibration;
  private Course course = Course.NONE;
  private Phase phase = Phase.ENDED;
  private double covered;
  private double maxStepLength;
  private int nextPause;
  private int polls;

  public Solution(CompiledModel model) {
    system = new ModelSystem(model);
    integrator = new Integrator(system);
    discontinuities = new Discontinuities(system, integrator);
    hoisted = model.hoisted.new Runner();
  }

  private Binding binding() {
    return Objects.requireNonNull(binding);
  }

  /**
   * Fills the slots for these values of the experiment's unknowns, with room for some directions.
   */
  public void bind(Binding newBinding, double[] values, int directions) {
    binding = newBinding;
    system.makeRoom(newBinding.slotCount, directions);
    newBinding.fill(values, system.slots);
    hoisted.apply(system.slots);
    Arrays.fill(system.cotangents, 0);
  }

  /** Sets a direction from its components by the experiment's unknowns. */
  public void setDirection(int number, double[] direction) {
    binding().fillTangent(system.slots, direction, system.slotTangents[number]);
    hoisted.tangent(system.slots, system.slotTangents[number]);
  }

  /** Prepares a solve, which starts from the end of {@code steadyStart} if there is one. */
  public void begin(Course newCourse, @Nullable Solution steadyStart) {
    course = newCourse;
    equilibration = steadyStart;
    beginAgain();
  }

  /** Goes back to the start of the present solve. */
  public void beginAgain() {
    double start = binding().setup.relativeClock() ? 0 : system.slots[Slots.START];
    double[] state = integrator.state();
    fillInitial(system.slots, equilibration == null ? state : equilibration.state(), state);
    requireFinite(start, state);
    course.scales().begin(state, course.rtol());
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
    }
    system.forgetChanges(course.differentiates() && course.probing());
    discontinuities.forgetJump();
    discontinuities.begin(
        binding(), course, equilibration == null ? null : equilibration.discontinuities.triggers);
    maxStepLength =
        Math.min(
            course.maxStepLength(),
            system.model.forced ? (course.end() - start) / FORCED_STEPS : Double.POSITIVE_INFINITY);
    phase = Phase.STARTING;
    covered = Double.NEGATIVE_INFINITY;
    nextPause = 0;
  }

  private void fillInitial(double[] slots, double[] steady, double[] into) {
    int first = system.model.slots.initial(0);
    for (int i = 0; i < into.length; i++) {
      into[i] = equilibration != null && binding().carried.get(i) ? steady[i] : slots[first + i];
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
  public boolean advance(Observer observer) {
    poll();
    switch (phase) {
      case STARTING -> start(observer);
      case RUNNING, SETTLING -> run(observer);
      default -> end(observer);
    }
    return phase != Phase.ENDED;
  }

  /** Lets the watchdog end the solve; cheap enough to call at every step. */
  public void poll() {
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
    // A measurement at an unknown t0 does not move when t0 grows, so it counts as before the start.
    boolean restsAtStart = binding().startMoves() && !discontinuities.firesAtStart();
    rest(restsAtStart ? time + rounding : time - rounding, observer);
    discontinuities.passStart(binding().startMoves(), observer);
    phase = Phase.RUNNING;
  }

  private void run(Observer observer) {
    double time = integrator.time();
    double rounding = system.rounding(time);
    double stop = discontinuities.nextStop();
    double pause =
        nextPause < course.stops().length ? course.stops()[nextPause] : Double.POSITIVE_INFINITY;
    if (stop <= time + rounding) {
      discontinuities.passStop(binding().shifts(), observer);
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
    Step step = observer.blankStep();
    StepPlan plan = course.plan();
    if (plan != null && course.tangents() == 0) {
      integrator.follow(plan, step, target, horizon);
    } else {
      integrator.step(
          step, target, horizon, phase == Phase.RUNNING ? maxStepLength : Double.POSITIVE_INFINITY);
      if (plan != null) {
        plan.add(step);
      }
    }
    CrossingFinder finder = discontinuities.finder;
    boolean crosses = finder.hasWork() && finder.search(step, integrator.state());
    if (crosses) {
      integrator.cut(step, finder.after);
    }
    pass(step, step.end() - system.rounding(step.end()), observer);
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

  /** Also forgets the changes of slots so far: a mark from before it no longer holds. */
  public Memento save() {
    system.forgetChanges(true);
    Integrator.Memento stepping = integrator.save();
    Discontinuities.Memento passing = discontinuities.save();
    double[] slots = system.slots.clone();
    Settling savedSettling = settling.copy();
    Phase savedPhase = phase;
    double savedCovered = covered;
    int savedPause = nextPause;
    return new Memento(
        () -> {
          integrator.restore(stepping);
          discontinuities.restore(passing);
          System.arraycopy(slots, 0, system.slots, 0, slots.length);
          system.forgetChanges(true);
          settling = savedSettling.copy();
          phase = savedPhase;
          covered = savedCovered;
          nextPause = savedPause;
        });
  }

  public void restore(Memento memento) {
    memento.restore.run();
  }

  /** About how much memory a memento takes. */
  public long mementoBytes() {
    return 1000
        + 8L * (system.slots.length + 4L * system.size() + 3L * system.model.switches.size());
  }

  /** Names the present values of the slots, for {@link #rewind}. */
  public int mark() {
    return system.mark();
  }

  public void rewind(int mark) {
    system.rewind(mark);
  }

  /** See {@link Integrator#reverse}. The slots must be as they were in that step. */
  public void reverse(Step step, double[] adjoint, double[][] cotangents, boolean seeded) {
    integrator.reverse(step, adjoint, cotangents, seeded);
  }

  public void reverse(Jump jump, double[] adjoint) {
    jump.reverse(adjoint, system.slots, system.cotangents);
  }

  /** Moves the adjoint at the start onto the initial values, leaving what an equilibration set. */
  public void reverseStart(double[] adjoint) {
    for (int i = 0; i < adjoint.length; i++) {
      if (!binding().carried.get(i)) {
        system.cotangents[system.model.slots.initial(i)] += adjoint[i];
        adjoint[i] = 0;
      }
    }
  }

  /** Adds what cotangents of the slots, which this spoils, mean for the experiment's unknowns. */
  public void addGradient(double[] cotangents, double[] gradient) {
    hoisted.reverse(system.slots, cotangents);
    binding().addGradient(system.slots, cotangents, gradient);
  }

  public double time() {
    return integrator.time();
  }

  public double[] state() {
    return integrator.state();
  }

  public double[] slots() {
    return system.slots;
  }

  /** The derivative of the loss by each slot, as far as it has been summed. */
  public double[] cotangents() {
    return system.cotangents;
  }

  public double[] slotTangent(int direction) {
    return system.slotTangents[direction];
  }

  /** A tangent's dense output over the step that has just passed; valid until the next call. */
  public double[][] tangentCoefficients(Step step, int direction) {
    resting[0] = integrator.tangent(direction);
    return step.degree() == 0 ? resting : integrator.tangentCoefficients(direction);
  }

  /** A copy of the slots with the inputs as they are at any time, even before the start. */
  public void slotsAt(double time, double[] into) {
    System.arraycopy(system.slots, 0, into, 0, into.length);
    for (int slot = system.model.slots.input(0); slot < system.model.slots.firstLevel(); slot++) {
      into[slot] = inputSlotAt(slot, time);
    }
  }

  double inputSlotAt(int slot, double time) {
    int offset = slot - system.model.slots.input(0);
    Piecewise input = binding().inputs[offset / Slots.PER_INPUT];
    int piece = Agenda.pieceAt(input, system.shownTime(time) + system.rounding(time));
    return Agenda.slotOf(input, piece, offset % Slots.PER_INPUT);
  }

  public Scales scales() {
    return course.scales();
  }

  public Failures failures() {
    return new Failures(system);
  }

  public long steps() {
    return integrator.steps();
  }

  public boolean isStiff() {
    return integrator.isStiff();
  }
}
