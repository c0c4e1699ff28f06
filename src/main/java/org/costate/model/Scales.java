package org.costate.model;

import java.util.Arrays;
import org.costate.ode.GrowthTest;
import org.costate.ode.OdeSystem;
import org.jspecify.annotations.Nullable;

/**
 * Chooses for each state the floor below which its error is absolute. A floor starts from the
 * initial values, and is lowered, and the solve repeated, when a solve shows that it hid something.
 */
public final class Scales {
  /** Why a floor is lowered, from the weakest reason to the strongest. */
  private enum Cause {
    NEVER_ROSE,
    REGROWS,
    READ_BY_THE_LOSS
  }

  /** A state's first floor, as a share of its initial value. */
  private static final double FLOOR = 1e-4;

  /** How far a floor drops when the state under it is lost in the noise, and so of unknown size. */
  private static final double PLUNGE = 1e-30;

  private static final double LOWEST = 1e-250;

  /** Seeds are looked at when the time so far has grown by this factor, or after so many steps. */
  private static final double SEED_TIME_FACTOR = 4;

  private static final int SEED_STEPS = 8;

  final double[] floors;
  private final @Nullable Double atol;
  private final double[] natural;
  private final double[] caps;
  private final double[] wanted;

  /** Whether each state has been above its floor since it was last set. */
  private final boolean[] risen;

  private final boolean[] sunken;

  /** When each state was last 0 or set by an event. */
  private final double[] born;

  private double start;
  private double nextSeedTime;
  private int stepsUntilSeeds;
  private Cause weakest = Cause.NEVER_ROSE;
  private double rtol;

  /** Scales for that many states. With an {@code atol} they follow it and never change. */
  public Scales(int size, @Nullable Double atol) {
    this.atol = atol;
    floors = new double[size];
    natural = new double[size];
    caps = new double[size];
    wanted = new double[size];
    risen = new boolean[size];
    sunken = new boolean[size];
    born = new double[size];
    reset();
  }

  /** Scales that know what these know now. */
  public Scales copy() {
    Scales copy = new Scales(floors.length, atol);
    copy.setTo(this);
    return copy;
  }

  /** Takes over what other scales of the same states have learnt. */
  public void setTo(Scales other) {
    System.arraycopy(other.floors, 0, floors, 0, floors.length);
    System.arraycopy(other.natural, 0, natural, 0, natural.length);
    System.arraycopy(other.caps, 0, caps, 0, caps.length);
    System.arraycopy(other.wanted, 0, wanted, 0, wanted.length);
    weakest = other.weakest;
  }

  /** Whether a solve would go the same way with these as with the others, and teach the same. */
  public boolean knowsTheSameAs(Scales other) {
    return weakest == other.weakest
        && Arrays.equals(caps, other.caps)
        && Arrays.equals(wanted, other.wanted);
  }

  /** The sizes are the initial values, or for an empty state that of the doses into it. */
  void begin(double time, double[] initial, double[] sizes, double tolerance) {
    start = time;
    nextSeedTime = time;
    Arrays.fill(born, time);
    rtol = tolerance;
    double largest = 0;
    double smallest = Double.POSITIVE_INFINITY;
    for (double value : sizes) {
      largest = Math.max(largest, Math.abs(value));
      smallest = value == 0 ? smallest : Math.min(smallest, Math.abs(value));
    }
    // A state that starts at 0 borrows the scale of the smallest one that does not.
    double least = Math.max(1e-14 * largest, 1e-150);
    double borrowed = largest == 0 ? 1 : Math.max(smallest, 1e-9 * largest);
    for (int i = 0; i < floors.length; i++) {
      natural[i] = FLOOR * Math.max(least, sizes[i] == 0 ? borrowed : Math.abs(sizes[i]));
      floors[i] = atol == null ? Math.min(natural[i], caps[i]) : Math.max(atol / rtol, 1e-200);
      risen[i] = initial[i] != 0;
    }
  }

  /**
   * Watches for states that have died down and would grow back by themselves, as an epidemic does
   * between waves. The Jacobian is asked, because the solution itself is mere noise down there.
   *
   * @param timeLeft growth slower than over this time does not count
   */
  void observe(OdeSystem system, GrowthTest test, double time, double timeLeft, double[] state) {
    boolean any = false;
    int seeds = 0;
    for (int i = 0; i < floors.length; i++) {
      double size = Math.abs(state[i]);
      sunken[i] = false;
      if (size > floors[i]) {
        risen[i] = true;
      } else if (size == 0) {
        born[i] = time;
      } else if (size < 1e-2 * floors[i]) {
        sunken[i] = risen[i];
        any |= risen[i];
        seeds += risen[i] ? 0 : 1;
      }
    }
    if (any
        && atol == null
        && timeLeft > 0
        && test.grows(system, time, state, sunken, 1 / timeLeft)) {
      for (int i = 0; i < floors.length; i++) {
        if (sunken[i]) {
          plunge(i, state[i], Cause.REGROWS);
        }
      }
    }
    if (seeds > 0
        && atol == null
        && timeLeft > 0
        && (--stepsUntilSeeds <= 0 || time >= nextSeedTime)) {
      stepsUntilSeeds = Math.max(SEED_STEPS, seeds);
      nextSeedTime = start + SEED_TIME_FACTOR * (time - start);
      observeSeeds(system, test, time, timeLeft, state);
    }
  }

  /**
   * A seed is a state that has yet to rise to its floor. If it gets there by its own growth, its
   * first digits decide when. Growth counts once it has had time to act, and if it can reach the
   * floor.
   */
  private void observeSeeds(
      OdeSystem system, GrowthTest test, double time, double timeLeft, double[] state) {
    double youngest = Double.POSITIVE_INFINITY;
    double nearest = 0;
    for (int i = 0; i < floors.length; i++) {
      double size = Math.abs(state[i]);
      sunken[i] = !risen[i] && size > 0 && size < 1e-2 * floors[i] && time > born[i];
      if (sunken[i]) {
        youngest = Math.min(youngest, time - born[i]);
        nearest = Math.max(nearest, size / floors[i]);
      }
    }
    if (nearest > 0
        && test.grows(
            system, time, state, sunken, Math.max(1 / youngest, -Math.log(nearest) / timeLeft))) {
      for (int i = 0; i < floors.length; i++) {
        if (sunken[i]) {
          want(i, 0.1 * Math.abs(state[i]), Cause.REGROWS);
        }
      }
    }
  }

  void wasSet(int state, double time) {
    born[state] = time;
    risen[state] = false;
  }

  /**
   * Told how steeply the error, relative to its size, depends on a state at this value. A log, say,
   * needs the digits of a state that is far below its floor.
   */
  public void weigh(int state, double value, double slope) {
    if (Math.abs(value) < 1e-2 * floors[state]
        && value != 0
        && !(Math.abs(slope) * floors[state] < 1e-2)) {
      plunge(state, value, Cause.READ_BY_THE_LOSS);
    }
  }

  /** Told that the loss compares a state with data of this size. */
  public void resolve(int state, double size) {
    if (size < floors[state]) {
      want(state, 1e-2 * size, Cause.READ_BY_THE_LOSS);
    }
  }

  void ended(double[] peaks, double[] state) {
    for (int i = 0; i < floors.length; i++) {
      double peak = Math.max(peaks[i], Math.abs(state[i]));
      if (peak > 0 && peak < floors[i]) {
        want(i, Math.max(1e-3 * peak, 1e-40 * natural[i]), Cause.NEVER_ROSE);
      }
    }
  }

  private void plunge(int state, double value, Cause cause) {
    boolean isNoise = Math.abs(value) < 100 * rtol * floors[state];
    want(state, isNoise ? PLUNGE * floors[state] : 0.1 * Math.abs(value), cause);
  }

  private void want(int state, double floor, Cause cause) {
    if (cause.compareTo(weakest) >= 0) {
      wanted[state] = Math.min(wanted[state], Math.max(floor, LOWEST));
    }
  }

  /** Lowers the floors that the last solve found too high. Returns whether there were any. */
  public boolean refine() {
    boolean lowered = false;
    for (int i = 0; i < floors.length; i++) {
      if (wanted[i] < 0.5 * floors[i] && atol == null) {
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

  /** Whether there is a cause of lower floors that {@link #relax} can give up. */
  public boolean canRelax() {
    return weakest != Cause.READ_BY_THE_LOSS;
  }

  /**
   * Goes back to the first floors and gives up the weakest cause for lowering them: no floor can be
   * met under a state that is all rounding. What the loss itself reads is never given up.
   */
  public void relax() {
    Cause next = weakest == Cause.NEVER_ROSE ? Cause.REGROWS : Cause.READ_BY_THE_LOSS;
    reset();
    weakest = next;
  }

  /** Forgets all that solves have shown. */
  public void reset() {
    Arrays.fill(caps, Double.POSITIVE_INFINITY);
    Arrays.fill(wanted, Double.POSITIVE_INFINITY);
    weakest = Cause.NEVER_ROSE;
  }
}
