package org.costate.model.doses;

import java.util.Arrays;
import java.util.BitSet;

/** A first-order change as Σ factor·δslot, over the slots that depend on an unknown. */
public record SlotSum(int[] slots, double[] factors) {
  static final SlotSum ZERO = new SlotSum(new int[0], new double[0]);

  public boolean isZero() {
    return slots.length == 0;
  }

  /** The change along a direction of the slots. */
  public double along(double[] slotTangent) {
    double sum = 0;
    for (int k = 0; k < slots.length; k++) {
      sum += factors[k] * slotTangent[slots[k]];
    }
    return sum;
  }

  void addTo(double[] cotangents, double seed) {
    for (int k = 0; k < slots.length; k++) {
      cotangents[slots[k]] += seed * factors[k];
    }
  }

  SlotSum plus(double factor, int slot, BitSet varying) {
    if (!varying.get(slot)) {
      return this;
    }
    SlotSum longer =
        new SlotSum(
            Arrays.copyOf(slots, slots.length + 1), Arrays.copyOf(factors, slots.length + 1));
    longer.slots[slots.length] = slot;
    longer.factors[slots.length] = factor;
    return longer;
  }
}
