package org.costate.model;

import java.util.Arrays;
import java.util.Objects;
import org.costate.model.inputs.DelayedInputs;
import org.costate.ode.Failures;
import org.costate.ode.Integrator;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * One solve of a model in measurement time: its values, the {@link ForwardRun} that advances it and
 * the {@link AdjointSweep} that goes back through it. It owns the work arrays: one thread uses it,
 * for any setups of one compiled model.
 */
public final class Solution {
  /** A moment from which the solve can go on exactly as it did. */
  public static final class Memento {
    private final ForwardRun.Memento run;

    private Memento(ForwardRun.Memento run) {
      this.run = run;
    }
  }

  private final ModelSystem system;
  private final Integrator integrator;
  private final SlotFunction.Runner hoisted;
  private final ForwardRun forward;
  private final AdjointSweep backward;
  private final double[][] resting = new double[1][];
  private @Nullable Binding binding;

  public Solution(CompiledModel model) {
    system = new ModelSystem(model);
    integrator = new Integrator(system);
    hoisted = model.hoisted.new Runner();
    forward = new ForwardRun(system, integrator);
    backward = new AdjointSweep(system, integrator, hoisted);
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
    forward.begin(binding(), newCourse, steadyStart == null ? null : steadyStart.forward);
  }

  /** See {@link Integrator#allowMultistep}. */
  public void allowMultistep(boolean atOnce) {
    integrator.allowMultistep(atOnce);
  }

  /** Goes back to the start of the present solve. */
  public void beginAgain() {
    forward.beginAgain();
  }

  /** Takes one step or passes one discontinuity. Returns whether there is more to do. */
  public boolean advance(Observer observer) {
    return forward.advance(observer);
  }

  /** Lets the watchdog end the solve; cheap enough to call at every step. */
  public void poll() {
    forward.poll();
  }

  /** Also forgets the changes of slots so far: a mark from before it no longer holds. */
  public Memento save() {
    return new Memento(forward.save());
  }

  public void restore(Memento memento) {
    forward.restore(memento.run);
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
    backward.throughStep(step, adjoint, cotangents, seeded);
  }

  public void reverse(Jump jump, double[] adjoint) {
    backward.throughJump(jump, adjoint);
  }

  /** Moves the adjoint at the start onto the initial values, leaving what an equilibration set. */
  public void reverseStart(double[] adjoint) {
    backward.throughStart(binding(), adjoint);
  }

  /**
   * Turns derivatives by the slots into those by the unknowns, and adds them. It overwrites the
   * first.
   */
  public void addGradient(double[] cotangents, double[] gradient) {
    backward.ontoUnknowns(binding(), cotangents, gradient);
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

  /** How far the start moves against the measurement times along a direction. */
  public double startTangent(int direction) {
    return binding().startMoves() ? system.slotTangents[direction][Slots.START] : 0;
  }

  /** Adds to the loss's derivative by the start, if that moves against the measurement times. */
  public void addByStart(double amount) {
    system.cotangents[Slots.START] += binding().startMoves() ? amount : 0;
  }

  /** A tangent's dense output over the step that has just passed; valid until the next call. */
  public double[][] tangentCoefficients(Step step, int direction) {
    resting[0] = integrator.tangent(direction);
    return step.degree() == 0 ? resting : integrator.tangentCoefficients(direction);
  }

  /** See {@link Integrator#addTangents}. */
  public void addTangents(Step step, int state, double[] weightsByPower, double[] out) {
    integrator.addTangents(step, state, weightsByPower, out);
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
    int side = binding().setup.samplesBeforeEvents() ? -1 : 1;
    double lag = system.model.slots.lagIn(system.slots, offset / Slots.PER_INPUT);
    int piece =
        DelayedInputs.pieceAt(
            input.knots(), lag, system.shownTime(time) + side * system.rounding(time));
    return Agenda.slotOf(input, piece, offset % Slots.PER_INPUT);
  }

  public Scales scales() {
    return forward.course().scales();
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
