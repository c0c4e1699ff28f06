package org.costate.model.inputs;

/**
 * A delayed input is a copy of a recorded one under a name of its own, which a setup pairs with a
 * parameter named by {@link #lagName}. Its knots come that much later, and move with the lag.
 */
public final class DelayedInputs {
  private DelayedInputs() {}

  /** The parameter that, if a setup has it, delays the input. No user can write this name. */
  public static String lagName(String input) {
    return "lag of " + input;
  }

  /**
   * The last knot that has been reached at a time, or −1. It adds the lag to the knots just as the
   * solver's stops do, so that both round alike.
   */
  public static int pieceAt(double[] knots, double lag, double time) {
    int low = -1;
    int high = knots.length;
    while (high - low > 1) {
      int middle = (low + high) >>> 1;
      if (knots[middle] + lag <= time) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
