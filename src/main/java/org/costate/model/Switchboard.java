package org.costate.model;

import java.util.Arrays;
import org.costate.formula.Kernel;
import org.costate.formula.Locking;
import org.costate.formula.Locking.Kind;
import org.jspecify.annotations.Nullable;

/** Keeps the level of each switch, and computes ahead when the timed ones will change. */
final class Switchboard {
  final Locking.Switch[] switches;

  /** Switches that {@link #settle} leaves alone, as their turn is still to come. */
  final boolean[] held;

  /** When each timed switch next changes. */
  final double[] due;

  private final ModelSystem system;
  private final @Nullable Kernel functions;
  private final double[] values;
  private final int firstLevel;
  private double nextDue;

  /**
   * In roundings, how far past a threshold the level is read again; it grows while that is in vain.
   */
  private double nudge;

  record Memento(double[] due, double nextDue, double nudge) {}

  Switchboard(ModelSystem system) {
    this.system = system;
    switches = system.model.switches.toArray(Locking.Switch[]::new);
    functions = switches.length == 0 ? null : system.model.switchFunctions.value().newKernel();
    values = newValues();
    held = new boolean[switches.length];
    due = new double[switches.length];
    firstLevel = system.model.slots.firstLevel();
  }

  double[] newValues() {
    return new double[2 * switches.length];
  }

  void begin(double time, double[] state) {
    Arrays.fill(held, false);
    for (int k = 0; k < switches.length; k++) {
      setLevel(k, 0);
    }
    nudge = 0;
    settle(time, state);
  }

  /** Holds just the timed switches that are due by then. */
  void holdDue(double upTo) {
    for (int k = 0; k < held.length; k++) {
      held[k] = due[k] <= upTo;
    }
  }

  void evaluate(double time, double[] state, double[] out) {
    if (functions != null) {
      functions.run(
          time,
          state,
          system.slots,
          ModelSystem.NOTHING,
          ModelSystem.NOTHING,
          out,
          ModelSystem.NOTHING);
    }
  }

  double level(int k) {
    return system.slots[firstLevel + k];
  }

  void setLevel(int k, double level) {
    system.set(firstLevel + k, level);
  }

  /** The level that a value of the switch's function calls for. */
  double levelFor(int k, double value) {
    Kind kind = switches[k].kind();
    if (Double.isNaN(value) || (kind == Kind.KINK && value == 0)) {
      return level(k);
    }
    return kind == Kind.STAIR ? Math.floor(value) : Math.signum(value);
  }

  /** Brings the levels up to date. Returns whether one changed at which the formulas may jump. */
  boolean settle(double time, double[] state) {
    boolean rough = false;
    boolean changed = switches.length > 0;
    // Each round settles one more depth of nesting.
    for (int round = 0; changed && round <= switches.length; round++) {
      evaluate(time, state, values);
      changed = false;
      for (int k = 0; k < switches.length; k++) {
        double level = levelFor(k, isOnThreshold(k, time) ? threshold(k) : values[k]);
        if (!held[k] && level != level(k)) {
          setLevel(k, level);
          changed = true;
          rough |= switches[k].kind() != Kind.KINK;
        }
      }
    }
    return rough;
  }

  private double slope(int k) {
    return values[switches.length + k];
  }

  private double threshold(int k) {
    return switches[k].kind() == Kind.STAIR ? Math.rint(values[k]) : 0;
  }

  private boolean isOnThreshold(int k, double time) {
    return slope(k) != 0
        && Math.abs(values[k] - threshold(k)) <= Math.abs(slope(k)) * system.rounding(time);
  }

  /**
   * Finds the next change of each timed switch. One that is on its threshold changes again a
   * rounding later, so that at t = 5 itself {@code t >= 5} holds and {@code t > 5} does not yet.
   */
  void schedule(double time, double[] state) {
    evaluate(time, state, values);
    nextDue = Double.POSITIVE_INFINITY;
    double nextNudge = 0;
    for (int k = 0; k < switches.length; k++) {
      boolean climbs = switches[k].kind() == Kind.STAIR && slope(k) > 0;
      if (isOnThreshold(k, time) && !climbs) {
        nextNudge = Math.max(3, 4 * nudge);
        due[k] = time + nextNudge * system.rounding(time);
      } else {
        double target = switches[k].kind() != Kind.STAIR ? 0 : climbs ? level(k) + 1 : level(k);
        double wait = (target - values[k]) / slope(k);
        due[k] = slope(k) != 0 && wait > 0 ? time + wait : Double.POSITIVE_INFINITY;
      }
      nextDue = Math.min(nextDue, due[k]);
    }
    nudge = nextNudge;
  }

  double nextDue() {
    return nextDue;
  }

  Memento save() {
    return new Memento(due.clone(), nextDue, nudge);
  }

  void restore(Memento memento) {
    System.arraycopy(memento.due, 0, due, 0, due.length);
    nextDue = memento.nextDue;
    nudge = memento.nudge;
  }
}
