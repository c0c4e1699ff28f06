package org.costate.model;

import static org.costate.model.ModelSystem.NOTHING;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.costate.formula.Kernel;
import org.jspecify.annotations.Nullable;

/** Remembers which triggered events' conditions hold, and queues those that turn true. */
final class Triggers {
  /**
   * An event that is to fire, with the state and the count of actions when its condition turned.
   */
  record Pending(int number, Binding.Trigger trigger, double[] state, int actions) {}

  final boolean[] holds;
  private final ModelSystem system;
  private final @Nullable Kernel conditions;
  private final double[] truths;
  private final Deque<Pending> queue = new ArrayDeque<>();
  private List<Binding.Trigger> triggers = List.of();

  Triggers(ModelSystem system) {
    this.system = system;
    truths = new double[system.model.conditions.size()];
    holds = new boolean[truths.length];
    conditions = truths.length == 0 ? null : system.model.conditions.value().newKernel();
  }

  void begin(Binding binding, double time, double[] state, @Nullable Triggers earlier) {
    triggers = binding.triggers;
    queue.clear();
    evaluate(time, state);
    for (int k = 0; k < holds.length; k++) {
      Event.Triggered event = triggers.get(k).event();
      holds[k] = truths[k] != 0 && !event.fireAtStart();
      for (int j = 0; earlier != null && j < earlier.holds.length; j++) {
        holds[k] = earlier.triggers.get(j).event().equals(event) ? earlier.holds[j] : holds[k];
      }
    }
  }

  /** Takes the conditions that hold at the start as having held before it. */
  void forgoStart() {
    for (int k = 0; k < holds.length; k++) {
      holds[k] = truths[k] != 0;
    }
  }

  private void evaluate(double time, double[] state) {
    if (conditions != null) {
      conditions.run(time, state, system.slots, NOTHING, NOTHING, truths, NOTHING);
    }
  }

  boolean wouldFire() {
    for (int k = 0; k < holds.length; k++) {
      if (truths[k] != 0 && !holds[k]) {
        return true;
      }
    }
    return false;
  }

  /** Reads the conditions again, and takes the next event to fire, if there is one. */
  @Nullable Pending next(double time, double[] state, int actions) {
    evaluate(time, state);
    for (int k = 0; k < holds.length; k++) {
      if (truths[k] != 0 && !holds[k]) {
        queue.add(new Pending(k, triggers.get(k), state.clone(), actions));
      }
      holds[k] = truths[k] != 0;
    }
    if (!queue.isEmpty()) {
      queue.removeIf(pending -> !holds[pending.number] && !pending.trigger.event().persistent());
    }
    return queue.poll();
  }
}
