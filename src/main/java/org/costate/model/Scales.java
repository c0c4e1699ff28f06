package org.costate.model;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Chooses for each state the floor below which its error is absolute. A floor starts from the
 * initial values, and is lowered, and the solve repeated, when a solve shows that it hid something:
 * a state that never rose above it, or one that fell below it and then mattered.
 */
public final class Scales {
  private static final double FLOOR = 1e-4;

  /** No floor goes below this share of its first value. */
  private static final double LOWEST = 1e-40;

  private static final byte RISING = 0;
  private static final byte ABOVE = 1;
  private static final byte DIPPED = 2;
  private static final byte SUNK = 3;

  final double[] floors;
  private final @Nullable Double atol;
  private final double[] natural;
  private final double[] caps;
  private final double[] wanted;
  private final byte[] history;
  private boolean frozen;

  /** Scales for that many states. With an {@code atol} they follow it and never change. */
  public Scales(int size, @Nullable Double atol) {
    this.atol = atol;
    floors = new double[size];
    natural = new double[size];
    caps = new double[size];
    wanted = new double[size];
    history = new byte[size];
    Arrays.fill(caps, Double.POSITIVE_INFINITY);
    Arrays.fill(wanted, Double.POSITIVE_INFINITY);
  }

  void begin(double[] initial, double rtol) {
    double largest = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (double value : initial) {
      largest = Math.max(largest, Math.abs(value));
      smallest = value == 0 ? smallest : Math.min(smallest, Math.abs(value));
    }
    // A state that starts at 0 borrows the scale of the smallest one that does not.
    double least = Math.max(1e-14 * largest, 1e-150);
    double borrowed = largest == 0 ? 1 : Math.max(smallest, 1e-9 * largest);
    for (int i = 0; i < floors.length; i++) {
      natural[i] = FLOOR * Math.max(least, initial[i] == 0 ? borrowed : Math.abs(initial[i]));
      floors[i] = atol == null ? Math.min(natural[i], caps[i]) : Math.max(atol / rtol, 1e-200);
      history[i] = RISING;
    }
  }

  /** Watches for a state that dies down and grows back, as an epidemic does between waves. */
  void observe(double[] state) {
    for (int i = 0; i < floors.length; i++) {
      double size = Math.abs(state[i]);
      if (size > floors[i]) {
        if (history[i] == SUNK) {
          want(i, 1e-6 * floors[i]);
        }
        history[i] = ABOVE;
      } else if (size < 1e-2 * floors[i] && history[i] != RISING) {
        // One small value may be a passage through 0.
        history[i] = size == 0 ? RISING : history[i] == ABOVE ? DIPPED : SUNK;
      }
    }
  }

  void wasSet(int state) {
    history[state] = RISING;
  }

  /**
   * Told how steeply the error, relative to its size, depends on a state at this value. A log, say,
   * needs the digits of a state that is far below its floor.
   */
  public void weigh(int state, double value, double slope) {
    if (Math.abs(value) < 1e-2 * floors[state]
        && value != 0
        && !(Math.abs(slope) * floors[state] < 1e-2)) {
      want(state, Math.max(Math.abs(value), 1e-8 * floors[state]));
    }
  }

  void ended(double[] peaks, double[] state) {
    for (int i = 0; i < floors.length; i++) {
      double peak = Math.max(peaks[i], Math.abs(state[i]));
      if (peak > 0 && peak < floors[i]) {
        want(i, 1e-3 * peak);
      }
    }
  }

  /** A state that is lost in the noise may be why a solve failed. */
  void failed() {
    for (int i = 0; i < floors.length; i++) {
      if (history[i] == SUNK) {
        want(i, 1e-6 * floors[i]);
      }
    }
  }

  private void want(int state, double floor) {
    wanted[state] = Math.min(wanted[state], Math.max(floor, LOWEST * natural[state]));
  }

  /** Lowers the floors that the last solve found too high. Returns whether there were any. */
  public boolean refine() {
    boolean lowered = false;
    for (int i = 0; i < floors.length; i++) {
      if (wanted[i] < 0.5 * floors[i] && atol == null && !frozen) {
        caps[i] = wanted[i];
        lowered = true;
      }
      wanted[i] = Double.POSITIVE_INFINITY;
    }
    return lowered;
  }

  /** Whether any floor is lower than the initial values call for. */
  public boolean isRefined() {
    for (int i = 0; i < floors.length; i++) {
      if (caps[i] < natural[i]) {
        return true;
      }
    }
    return false;
  }

  /** Goes back to the first floors, and keeps or stops refining: a state may be all rounding. */
  public void reset(boolean freeze) {
    Arrays.fill(caps, Double.POSITIVE_INFINITY);
    Arrays.fill(wanted, Double.POSITIVE_INFINITY);
    frozen = freeze;
  }
}
