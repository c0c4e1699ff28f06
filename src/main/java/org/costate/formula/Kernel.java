package org.costate.formula;

/** Compiled arithmetic. It may own a work array, so one thread uses it at a time. */
public abstract class Kernel {
  /** Carries values between the parts of a long program. */
  double[] scratch = {};

  Kernel() {}

  /**
   * Reads the time and the four {@link Port} arrays, writes {@code out} and adds to {@code sum}.
   * Neither of those may be an array that is read.
   */
  public abstract void run(
      double time,
      double[] state,
      double[] slots,
      double[] seed,
      double[] slotSeed,
      double[] out,
      double[] sum);
}
