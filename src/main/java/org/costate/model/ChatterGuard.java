package org.costate.model;

import java.util.Arrays;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;

/** Ends a solve in which a switch or an event keeps firing while no time passes. */
final class ChatterGuard {
  record Memento(double[] lastTimes, int[] repeats) {}

  /** Firings closer than this share of the time so far count as a repeat. */
  private static final double CLOSE = 1e-9;

  private final ModelSystem system;
  private final double[] lastTimes;
  private final int[] repeats;
  private double start;

  ChatterGuard(ModelSystem system, int sources) {
    this.system = system;
    lastTimes = new double[sources];
    repeats = new int[sources];
  }

  void begin(double time) {
    start = time;
    Arrays.fill(lastTimes, Double.NEGATIVE_INFINITY);
  }

  /** Notes a firing. It repeats the last if the gap is tiny beside the step or the time so far. */
  void note(int source, int allowed, double time, double stepLength, double[] state) {
    double close = CLOSE * Math.max(time - start, stepLength) + system.rounding(time);
    repeats[source] = time - lastTimes[source] <= close ? repeats[source] + 1 : 0;
    lastTimes[source] = time;
    if (repeats[source] > allowed) {
      throw failure(time, state);
    }
  }

  SolveFailure failure(double time, double[] state) {
    return new Failures(system)
        .of(
            SolveFailure.Reason.CHATTERING,
            "The model chatters: a switch or an event fires again and again without time passing",
            time,
            state,
            0,
            "Give the switch a gap between on and off, smooth it (with tanh, say), or end the solve before this time.");
  }

  Memento save() {
    return new Memento(lastTimes.clone(), repeats.clone());
  }

  void restore(Memento memento) {
    System.arraycopy(memento.lastTimes, 0, lastTimes, 0, lastTimes.length);
    System.arraycopy(memento.repeats, 0, repeats, 0, repeats.length);
  }
}
