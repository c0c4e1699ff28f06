package org.costate.model;

import static org.costate.model.ModelSystem.NOTHING;

import java.util.stream.IntStream;
import org.costate.formula.Kernel;
import org.costate.model.Jump.Timing;
import org.jspecify.annotations.Nullable;

/** How the time of each kind of discontinuity moves with the state and the slots. */
final class Timings {
  static final Timing OF_START = Timing.of(Slots.START, 1);
  private static final Timing OF_KNOT = Timing.of(Slots.SHIFT, -1);

  private final ModelSystem system;
  private @Nullable Kernel reverse;

  Timings(ModelSystem system) {
    this.system = system;
  }

  /** A knot moves with the clock, and with the slot of its input's lag if it has one. */
  static Timing ofKnot(boolean shifts, int lag) {
    if (lag == Slots.NO_LAG) {
      return shifts ? OF_KNOT : Timing.FIXED;
    }
    return new Timing(NOTHING, new int[] {lag, Slots.SHIFT}, new double[] {1, -1});
  }

  static Timing of(Agenda.Firing firing) {
    Binding.Schedule schedule = firing.schedule();
    int[] slots = {schedule.timeSlot(), schedule.everySlot(), Slots.SHIFT};
    return new Timing(NOTHING, slots, new double[] {1, firing.repeat(), -1});
  }

  /** From g(τ, x, θ) = const: δτ = −(gₓ·s + g_θ·δθ) / (g_t + gₓ·f). */
  Timing ofSwitch(int number, double time, double[] state, double[] rates) {
    if (reverse == null) {
      reverse = system.model.switchFunctions.reverse().newKernel();
    }
    double[] seed = new double[system.model.switchFunctions.size()];
    seed[number] = 1;
    double[] byState = new double[state.length];
    double[] bySlot = new double[system.model.slotCount];
    reverse.run(time, state, system.slots, seed, NOTHING, byState, bySlot);
    double speed = bySlot[Slots.SHIFT] + Jump.dot(byState, rates);
    if (speed == 0) {
      return Timing.FIXED;
    }
    for (int i = 0; i < byState.length; i++) {
      byState[i] /= -speed;
    }
    int[] slots = IntStream.range(0, bySlot.length).filter(slot -> bySlot[slot] != 0).toArray();
    return new Timing(
        byState, slots, IntStream.of(slots).mapToDouble(slot -> -bySlot[slot] / speed).toArray());
  }
}
