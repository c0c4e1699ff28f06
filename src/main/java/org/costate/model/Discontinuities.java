package org.costate.model;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import org.costate.formula.Locking;
import org.costate.model.Jump.Timing;
import org.costate.model.doses.DoseAgenda;
import org.costate.model.doses.SlotSum;
import org.costate.ode.Failures;
import org.costate.ode.Integrator;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Takes a solution across its start, its knots, its events, its doses and its switches. Causes that
 * share a moment are taken one after another, each as a {@link Jump} with its own timing.
 */
final class Discontinuities {
  record Memento(
      Agenda.Memento agenda,
      DoseAgenda.Memento doses,
      Switchboard.Memento board,
      ChatterGuard.Memento guard,
      boolean[] holds,
      double stride,
      double lastTime) {}

  private static final int MAX_CASCADE = 10_000;

  /** How often a harmless kind of discontinuity may repeat while no time passes. */
  private static final int PATIENCE = 2000;

  final CrossingFinder finder;
  final Triggers triggers;
  private final ModelSystem system;
  private final Integrator integrator;
  private final Agenda agenda;
  private final DoseAgenda doses;
  private final Switchboard board;
  private final Timings timings;
  private final ChatterGuard guard;
  private final IdentityHashMap<Assignment, EventKernels> kernels = new IdentityHashMap<>();
  private @Nullable PeriodSolver periods;
  private Course course = Course.NONE;
  private double lastTime;

  /** Whether switches of one moment must change together, and so share the first one's timing. */
  private boolean actsTogether;

  /** The jump under way; there is none while no derivative is wanted or nothing has happened. */
  private @Nullable Jump jump;

  /** Whether the state or the rates have jumped at this moment, and not merely turned a corner. */
  private boolean rough;

  Discontinuities(ModelSystem system, Integrator integrator) {
    this.system = system;
    this.integrator = integrator;
    agenda = new Agenda(system);
    doses = new DoseAgenda(system, system.model.doseLayout);
    board = new Switchboard(system);
    finder = new CrossingFinder(board, system.size());
    triggers = new Triggers(system);
    timings = new Timings(system);
    guard = new ChatterGuard(system, board.switches.length + 2);
  }

  void begin(
      Binding binding,
      Course newCourse,
      @Nullable Triggers earlier,
      DoseAgenda.@Nullable Period period) {
    course = newCourse;
    actsTogether = binding.triggersInterplay;
    double time = integrator.time();
    system.narrowDomain();
    if (period == null) {
      agenda.begin(binding, time);
    } else {
      agenda.beginHeld(binding, binding.doses.timeBefore(period.restart(), 0, system.slots));
    }
    doses.begin(binding.doses, time, period);
    board.begin(time, integrator.state());
    triggers.begin(binding, time, integrator.state(), earlier);
    if (period != null) {
      triggers.forgoStart();
    }
    guard.begin(time);
    finder.stride = 0;
    lastTime = Double.NEGATIVE_INFINITY;
  }

  boolean firesAtStart() {
    return eventIsDue() || triggers.wouldFire();
  }

  private boolean eventIsDue() {
    double upTo = integrator.time() + system.rounding(integrator.time());
    Dosing.Side side = doses.sideDue(upTo);
    return agenda.nextFiring() <= upTo || (side != null && side != Dosing.Side.AFTER_SAMPLES);
  }

  /** The side of the dose that is to be given now, or null if it is not a dose's turn. */
  Dosing.@Nullable Side doseInTurn() {
    double upTo = integrator.time() + system.rounding(integrator.time());
    Dosing.Side side = doses.sideDue(upTo);
    return side == Dosing.Side.BEFORE_SAMPLES || nextOtherStop() > upTo ? side : null;
  }

  /** The next time at which {@link #passStop} or {@link #passDose} has work. */
  double nextStop() {
    return Math.min(nextOtherStop(), doses.nextTime());
  }

  private double nextOtherStop() {
    return Math.min(Math.min(agenda.nextFiring(), agenda.nextKnot()), board.nextDue());
  }

  /** The start is a jump from rest, where the rates are 0. */
  void passStart(boolean moves, Observer observer) {
    if (moves && course.differentiates()) {
      Jump start = new Jump(integrator.time(), Timings.OF_START, new double[system.size()]);
      start.noteBefore(observer, integrator.time(), integrator.state());
      jump = start;
      rough = true;
    }
    close(!eventIsDue(), observer);
    finish();
  }

  void passStop(boolean shifts, Observer observer) {
    double time = integrator.time();
    double upTo = time + system.rounding(time);
    guard.note(board.switches.length, PATIENCE, time, 0, integrator.state());
    system.narrowDomain();
    board.holdDue(upTo);
    while (agenda.nextKnot() <= upTo) {
      int lag = agenda.dueLag(upTo);
      open(Timings.ofKnot(shifts, lag), observer);
      agenda.passKnots(upTo, lag);
      rough = true;
      close(!eventIsDue(), observer);
    }
    List<Agenda.Firing> firings = agenda.takeFirings(upTo);
    for (int k = 0; k < firings.size(); k++) {
      Binding.Schedule schedule = firings.get(k).schedule();
      open(schedule.moves() ? Timings.of(firings.get(k)) : Timing.FIXED, observer);
      act(schedule.assignment(), null);
      close(k == firings.size() - 1, observer);
    }
    releaseSwitches(observer);
    finish();
  }

  /** Gives the one dose whose turn it is. */
  void passDose(Binding binding, Observer observer) {
    double time = integrator.time();
    double upTo = time + system.rounding(time);
    if (doses.isRepeat()) {
      guard.note(board.switches.length, PATIENCE, time, 0, integrator.state());
    }
    system.narrowDomain();
    board.holdDue(upTo);
    if (course.differentiates()) {
      SlotSum delay = doses.timeChange(binding.doses);
      open(new Timing(ModelSystem.NOTHING, delay.slots(), delay.factors()), observer);
      jump = jump == null ? new Jump(time, Timing.FIXED, ModelSystem.NOTHING) : jump;
    }
    doses.give(
        integrator.state(),
        jump == null ? null : jump.doseEffects,
        state -> course.scales().wasSet(state, time),
        restart -> {
          periods = periods == null ? new PeriodSolver(system) : periods;
          return periods.steadyState(binding, course, restart);
        });
    rough = true;
    close(!eventIsDue(), observer);
    system.useDirections(course.tangents());
    // Each new schedule pushes a switch on its threshold further off, so a moment makes only one.
    if (nextStop() > upTo) {
      finish();
    }
  }

  /** Each held switch that moves gets a jump of its own. The others change together. */
  private void releaseSwitches(Observer observer) {
    boolean any = false;
    for (int k = 0; k < board.held.length; k++) {
      if (board.held[k] && (actsTogether || !board.switches[k].moves())) {
        if (jump == null && board.switches[k].moves()) {
          openAtSwitch(k, timeJustBefore(), integrator.state(), observer);
        }
        board.held[k] = false;
        any = true;
      }
    }
    if (any) {
      close(true, observer);
    }
    for (int k = 0; k < board.held.length; k++) {
      if (board.held[k]) {
        openAtSwitch(k, timeJustBefore(), integrator.state(), observer);
        board.held[k] = false;
        close(true, observer);
      }
    }
  }

  /** Crosses what the finder found in a step, which has been cut there. */
  void passCrossing(Step step, Observer observer) {
    int number = finder.crossed;
    if (number == CrossingFinder.NONE) {
      return;
    }
    Locking.Switch crossed = board.switches[number];
    double reached = finder.levelReached();
    if (!actsTogether) {
      finder.holdOthers();
    }
    system.narrowDomain();
    if (crossed.moves() && course.differentiates()) {
      double[] before = new double[system.size()];
      step.stateAt(finder.before, before);
      openAtSwitch(number, finder.before, before, observer);
    }
    if (crossed.equality() && board.level(number) != 0) {
      // The function passed through 0, though no number in the computer need show it.
      board.held[number] = true;
      board.setLevel(number, 0);
      rough = true;
      cascade(true);
      board.held[number] = false;
    }
    close(true, observer);
    // Resets may pile up at a moment past which they no longer undo their trigger, and so come to
    // an end. Anything else that piles up, such as a ball's bounces, has no defined continuation.
    boolean touches = reached == 0 && crossed.kind() == Locking.Kind.SIGN;
    if (board.level(number) != reached || touches || crossed.kind() == Locking.Kind.KINK) {
      guard.note(
          board.switches.length + 1, PATIENCE, finder.after, step.length(), integrator.state());
    } else {
      guard.note(number, 10, finder.after, step.length(), integrator.state());
    }
    releaseSwitches(observer);
    finish();
  }

  private double timeJustBefore() {
    return Math.max(lastTime, integrator.time() - 3 * system.rounding(integrator.time()));
  }

  private void open(Timing timing, Observer observer) {
    if (timing.moves() && course.differentiates()) {
      Jump opened =
          new Jump(integrator.time(), timing, rates(integrator.time(), integrator.state()));
      opened.noteBefore(observer, timeJustBefore(), integrator.state());
      jump = opened;
    }
  }

  private void openAtSwitch(
      int number, double timeBefore, double[] stateBefore, Observer observer) {
    if (!course.differentiates()) {
      return;
    }
    double[] rates = rates(integrator.time(), stateBefore);
    Jump opened =
        new Jump(
            integrator.time(),
            timings.ofSwitch(number, integrator.time(), stateBefore, rates),
            rates);
    opened.noteBefore(observer, timeBefore, stateBefore);
    jump = opened;
  }

  private double[] rates(double time, double[] state) {
    double[] rates = new double[system.size()];
    system.rates(time, state, rates);
    return rates;
  }

  private void act(Assignment assignment, Triggers.@Nullable Pending atTrigger) {
    double[] state = integrator.state();
    EventKernels event = kernels.computeIfAbsent(assignment, EventKernels::new);
    double[] seen = atTrigger == null ? state.clone() : atTrigger.state();
    event.apply(integrator.time(), seen, system.slots, state);
    for (int target : event.targets) {
      course.scales().wasSet(target, integrator.time());
      if (!Double.isFinite(state[target])) {
        throw new Failures(system)
            .of(
                SolveFailure.Reason.NOT_A_NUMBER,
                "An event gave "
                    + system.stateName(target)
                    + " a value that is not a finite number",
                integrator.time(),
                seen,
                target,
                "Check the event's formula.");
      }
    }
    if (course.differentiates()) {
      jump = jump == null ? new Jump(integrator.time(), Timing.FIXED, ModelSystem.NOTHING) : jump;
      jump.actions.add(
          new Jump.Action(
              event, seen, atTrigger == null ? jump.actions.size() : atTrigger.actions()));
    }
    rough = true;
  }

  private void cascade(boolean triggersFire) {
    double time = integrator.time();
    for (int fired = 0; fired < MAX_CASCADE; fired++) {
      rough |= board.settle(time, integrator.state());
      Triggers.Pending next =
          triggersFire
              ? triggers.next(time, integrator.state(), jump == null ? 0 : jump.actions.size())
              : null;
      if (next == null) {
        return;
      }
      act(next.trigger().assignment(), next.trigger().event().valuesAtTrigger() ? next : null);
    }
    throw guard.failure(time, integrator.state());
  }

  private void close(boolean triggersFire, Observer observer) {
    cascade(triggersFire);
    Jump closed = jump;
    if (closed != null && (rough || closed.errorJumps(observer, integrator.state()))) {
      if (closed.moves()) {
        closed.ratesAfter = rates(integrator.time(), integrator.state());
        closed.noteAfter(observer, integrator.state());
        lastTime = integrator.time();
      }
      if (closed.hasEffect()) {
        carryAcross(closed, observer);
      }
    }
    forgetJump();
  }

  void carryAcross(Jump closed, Observer observer) {
    for (int d = 0; d < course.tangents(); d++) {
      double delay = closed.carry(integrator.tangent(d), system.slots, system.slotTangents[d]);
      observer.lossMoved(d, closed.lossRate * delay);
      observer.jumpMoved(closed, d, delay);
    }
    observer.jumped(closed);
  }

  void forgetJump() {
    jump = null;
    rough = false;
  }

  private void finish() {
    lastTime = integrator.time();
    board.schedule(lastTime, integrator.state());
    integrator.restart();
  }

  Memento save() {
    return new Memento(
        agenda.save(),
        doses.save(),
        board.save(),
        guard.save(),
        triggers.holds.clone(),
        finder.stride,
        lastTime);
  }

  void restore(Memento memento) {
    agenda.restore(memento.agenda);
    doses.restore(memento.doses);
    board.restore(memento.board);
    guard.restore(memento.guard);
    Arrays.fill(board.held, false);
    System.arraycopy(memento.holds, 0, triggers.holds, 0, memento.holds.length);
    finder.stride = memento.stride;
    lastTime = memento.lastTime;
  }
}
