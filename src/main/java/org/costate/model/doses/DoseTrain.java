package org.costate.model.doses;

import java.util.BitSet;
import org.costate.model.Dosing;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;

/**
 * A dose and its repeats, as the slots of its numbers. Dose j starts at {@code at + lag + j·every},
 * and in a steady regimen j is negative too.
 *
 * @param order the place of its entry in the list
 * @param inflow the slot of its state's inflow, if it is an infusion
 * @param varying the slots that depend on an unknown
 */
record DoseTrain(
    Dosing.Dose dose,
    int order,
    int state,
    int inflow,
    int at,
    int every,
    int amount,
    int pace,
    int lag,
    int fraction,
    int shift,
    BitSet varying) {

  boolean isBolus() {
    return dose.delivery() == Dosing.Delivery.BOLUS;
  }

  boolean isConstant() {
    return dose.delivery() == Dosing.Delivery.CONSTANT_UNTIL;
  }

  /** The last j. */
  long last() {
    return dose.count() == Integer.MAX_VALUE ? Long.MAX_VALUE : dose.count() - 1;
  }

  /** The amount that arrives. */
  double arriving(double[] slots) {
    return slots[amount] * slots[fraction];
  }

  /** The change of a multiple of the amount that arrives, added to a sum. */
  SlotSum plusArriving(SlotSum sum, double factor, double[] slots) {
    return sum.plus(factor * slots[fraction], amount, varying)
        .plus(factor * slots[amount], fraction, varying);
  }

  double rate(double[] slots) {
    return dose.delivery() == Dosing.Delivery.OVER_DURATION
        ? arriving(slots) / slots[pace]
        : slots[pace];
  }

  SlotSum rateChange(double factor, double[] slots) {
    if (dose.delivery() != Dosing.Delivery.OVER_DURATION) {
      return SlotSum.ZERO.plus(factor, pace, varying);
    }
    return plusArriving(SlotSum.ZERO, factor / slots[pace], slots)
        .plus(-factor * rate(slots) / slots[pace], pace, varying);
  }

  double duration(double[] slots) {
    return switch (dose.delivery()) {
      case OVER_DURATION -> slots[pace];
      case AT_RATE -> arriving(slots) / slots[pace];
      case BOLUS, CONSTANT_UNTIL -> 0;
    };
  }

  /** How long after {@code at} dose 0 starts or ends. */
  double delay(boolean ends, double[] slots) {
    return slots[lag] + (ends ? duration(slots) : 0);
  }

  /** The change of the solver's time at which dose j starts or ends. */
  SlotSum timeChange(long j, boolean ends, double[] slots) {
    SlotSum start =
        SlotSum.ZERO
            .plus(1, at, varying)
            .plus(1, lag, varying)
            .plus((double) j, every, varying)
            .plus(-1, shift, varying);
    if (!ends || isConstant()) {
      return start;
    }
    return dose.delivery() == Dosing.Delivery.OVER_DURATION
        ? start.plus(1, pace, varying)
        : plusArriving(start, 1 / slots[pace], slots)
            .plus(-duration(slots) / slots[pace], pace, varying);
  }

  boolean hasFixedTimes() {
    boolean lengthVaries =
        switch (dose.delivery()) {
          case OVER_DURATION -> varying.get(pace);
          case AT_RATE -> varying.get(pace) || varying.get(amount) || varying.get(fraction);
          case BOLUS, CONSTANT_UNTIL -> false;
        };
    return !(lengthVaries || varying.get(at) || varying.get(lag) || varying.get(every));
  }

  /** Fails the solve unless the numbers make a dose. */
  void check(double[] slots, boolean isSteady) {
    require(Double.isFinite(slots[at]), "time", slots[at], "a number", slots);
    require(slots[lag] >= 0 && Double.isFinite(slots[lag]), "lag", slots[lag], "0 or more", slots);
    require(Double.isFinite(slots[amount]), "amount", slots[amount], "a number", slots);
    require(Double.isFinite(arriving(slots)), "fraction", slots[fraction], "a number", slots);
    if (!isConstant() && (isSteady || dose.count() > 1)) {
      require(
          slots[every] > 0 && Double.isFinite(slots[every]),
          "interval",
          slots[every],
          "positive",
          slots);
    }
    if (!isBolus()) {
      String name = dose.delivery() == Dosing.Delivery.OVER_DURATION ? "duration" : "rate";
      boolean holds =
          (slots[pace] > 0 || isConstant()) && Double.isFinite(rate(slots) + duration(slots));
      require(holds, name, slots[pace], "positive", slots);
      require(
          duration(slots) >= 0,
          "amount times fraction",
          arriving(slots),
          "0 or more at a given rate",
          slots);
    }
  }

  void require(boolean holds, String name, double value, String wanted, double[] slots) {
    if (!holds) {
      throw new SolveFailure(
          SolveFailure.Reason.NOT_A_NUMBER,
          slots[at],
          "The dose into %s at t = %s has the %s %s, which must be %s. Check its formula, and bound the parameters in it."
              .formatted(
                  dose.into(), Failures.show(slots[at]), name, Failures.show(value), wanted));
    }
  }
}
