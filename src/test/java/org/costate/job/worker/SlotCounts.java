package org.costate.job.worker;

/** Lets the tests of a whole node fill its slots. */
public final class SlotCounts {
  public static final int SLOW_PER_WORKER = WorkerSlots.SLOW_SLOTS_PER_WORKER;

  private SlotCounts() {}
}
