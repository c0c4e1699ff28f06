package org.costate.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.costate.formula.Kernel;
import org.costate.model.doses.DosedSystem;
import org.costate.ode.OdeSystem;
import org.costate.ode.Sparsity;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** A compiled model with values in its slots, as the system that the steppers see. */
final class ModelSystem implements OdeSystem, DosedSystem {
  static final double[] NOTHING = {};

  final CompiledModel model;
  double[] slots = NOTHING;
  double[] cotangents = NOTHING;
  double[][] slotTangents = {};

  /** How far below 0 each state can be through error alone. */
  final double[] noise;

  /** There is none for a model whose formulas can make no pulse. */
  final @Nullable PulseGuard pulses;

  private final Kernel rates;
  private final double[] cleaned;
  private final int release;
  private final int strays;
  private double[] discarded = NOTHING;
  private @Nullable Kernel tangent;
  private @Nullable Kernel reverse;
  private @Nullable Kernel jacobian;
  private @Nullable Kernel jacobianAndRates;
  private double[] both = NOTHING;
  private double[] spareJacobian = NOTHING;
  private @Nullable Forcing forcing;

  /** How many directions {@link #forcing} has yet to be told of, and whether it could take them. */
  private int newDirections;

  private boolean hasForcing;

  // Changes to slots during a solve, so that the adjoint can undo them on its way back.
  private int[] changedSlots = new int[16];
  private double[] oldValues = new double[16];
  private int changes;
  private boolean keepsChanges;

  ModelSystem(CompiledModel model) {
    this.model = model;
    rates = model.rates.value().newKernel();
    noise = new double[size()];
    cleaned = new double[size()];
    release = model.slots.release();
    strays = model.slots.strays();
    pulses = model.features == null ? null : new PulseGuard(this, model.features);
  }

  void makeRoom(int slotCount, int directions) {
    if (slots.length < slotCount) {
      slots = new double[slotCount];
      cotangents = new double[slotCount];
      discarded = new double[slotCount];
      slotTangents = new double[0][];
    }
    if (slotTangents.length < directions) {
      slotTangents = new double[directions][slots.length];
    }
  }

  @Override
  public double[] slots() {
    return slots;
  }

  @Override
  public void set(int slot, double value) {
    if (keepsChanges && slots[slot] != value) {
      if (changes == changedSlots.length) {
        changedSlots = Arrays.copyOf(changedSlots, 2 * changes);
        oldValues = Arrays.copyOf(oldValues, 2 * changes);
      }
      changedSlots[changes] = slot;
      oldValues[changes++] = slots[slot];
    }
    slots[slot] = value;
  }

  void forgetChanges(boolean keepFromNow) {
    changes = 0;
    keepsChanges = keepFromNow;
  }

  int mark() {
    return changes;
  }

  void rewind(int mark) {
    while (changes > mark) {
      changes--;
      slots[changedSlots[changes]] = oldValues[changes];
    }
  }

  /**
   * A step that crosses a switch carries the held branch past it, and a state that decays to 0 can
   * stray below it; a root or a log then has no value. For this step the switches follow the state
   * freely, and until the next discontinuity such strays count as 0.
   */
  @Override
  public boolean widenDomain() {
    boolean wasHeld = slots[release] == 0;
    set(release, 1);
    set(strays, 1);
    return wasHeld;
  }

  /** A free switch puts a kink into a step, which the error estimate may not see. */
  void holdSwitches() {
    set(release, 0);
  }

  void narrowDomain() {
    holdSwitches();
    set(strays, 0);
  }

  private double[] inDomain(double[] state) {
    if (slots[strays] == 0) {
      return state;
    }
    for (int i = 0; i < cleaned.length; i++) {
      cleaned[i] = state[i] < 0 && state[i] > -noise[i] ? 0 : state[i];
    }
    return cleaned;
  }

  @Override
  public int size() {
    return model.slots.states.size();
  }

  @Override
  public void rates(double time, double[] state, double[] out) {
    rates.run(time, inDomain(state), slots, NOTHING, NOTHING, out, NOTHING);
  }

  @Override
  public void tangent(int direction, double time, double[] state, double[] seed, double[] out) {
    if (tangent == null) {
      tangent = model.rates.tangent().newKernel();
    }
    tangent.run(time, inDomain(state), slots, seed, slotTangents[direction], out, NOTHING);
  }

  @Override
  public void reverse(double time, double[] state, double[] seed, double[] out, boolean counts) {
    if (reverse == null) {
      reverse = model.rates.reverse().newKernel();
    }
    reverse.run(time, inDomain(state), slots, seed, NOTHING, out, counts ? cotangents : discarded);
  }

  @Override
  public Optional<Sparsity> sparsity() {
    return model.sparsity();
  }

  @Override
  public void jacobian(double time, double[] state, double[] entries) {
    if (jacobian == null) {
      jacobian = model.rates.jacobian().orElseThrow().values().newKernel();
    }
    jacobian.run(time, inDomain(state), slots, NOTHING, NOTHING, entries, NOTHING);
  }

  @Override
  public void ratesAndJacobian(double time, double[] state, double[] out, double[] entries) {
    if (jacobianAndRates == null) {
      jacobianAndRates = model.rates.jacobianAndValue().newKernel();
      both = new double[entries.length + out.length];
    }
    jacobianAndRates.run(time, inDomain(state), slots, NOTHING, NOTHING, both, NOTHING);
    System.arraycopy(both, 0, entries, 0, entries.length);
    System.arraycopy(both, entries.length, out, 0, out.length);
  }

  /** By magnitude; 0 if there is no Jacobian. */
  double largestJacobianEntry(double time, double[] state) {
    Sparsity pattern = sparsity().orElse(null);
    if (pattern == null || pattern.entries() == 0) {
      return 0;
    }
    spareJacobian = spareJacobian.length == 0 ? new double[pattern.entries()] : spareJacobian;
    jacobian(time, state, spareJacobian);
    double largest = 0;
    for (double entry : spareJacobian) {
      largest = Math.abs(entry) > largest ? Math.abs(entry) : largest;
    }
    return largest;
  }

  /**
   * Told that a solve goes on with so many of the {@link #slotTangents}, which may have changed.
   */
  void useDirections(int count) {
    newDirections = count;
  }

  @Override
  public boolean markForced(double[][] marks) {
    if (newDirections > 0) {
      if (forcing == null) {
        int entries = sparsity().orElseThrow().entries();
        forcing = model.rates.slotJacobian().map(found -> new Forcing(found, entries)).orElse(null);
      }
      hasForcing = forcing != null && forcing.setDirections(slotTangents, newDirections);
      newDirections = 0;
    }
    if (forcing != null && hasForcing) {
      forcing.mark(marks);
    }
    return hasForcing;
  }

  @Override
  public void jacobianAndForcing(
      double time, double[] state, double[] entries, double[][] out, int[] columnOf) {
    Objects.requireNonNull(forcing).add(time, inDomain(state), slots, entries, out, columnOf);
  }

  @Override
  public double smoothUntil(double time, double[] state, double wanted) {
    return pulses == null ? Double.POSITIVE_INFINITY : pulses.smoothUntil(time, state, wanted);
  }

  @Override
  public double smoothUntil(Step step) {
    return pulses == null ? Double.POSITIVE_INFINITY : pulses.smoothUntil(step);
  }

  @Override
  public String stateName(int index) {
    return model.slots.states.get(index);
  }

  @Override
  public double shownTime(double time) {
    return time + slots[Slots.SHIFT];
  }

  /** Times that differ by no more than this are one moment: 3 × 0.1 is the measurement at 0.3. */
  @Override
  public double rounding(double time) {
    return 16 * Math.ulp(Math.abs(time) + Math.abs(slots[Slots.START])) + 1e-100;
  }
}
