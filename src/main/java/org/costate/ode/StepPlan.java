package org.costate.ode;

import java.util.Arrays;

/** The steps of one solve, kept so that a solve with nearly the same values can take them again. */
public final class StepPlan {
  /** A longer solve gains too little from a plan to be worth its memory. */
  private static final int MAX_STEPS = 1 << 14;

  private double[] ends = new double[16];
  private int count;
  private int cursor;
  private double stiffFrom;

  /** An empty plan. */
  public StepPlan() {}

  public void clear() {
    count = 0;
    cursor = 0;
    stiffFrom = Double.POSITIVE_INFINITY;
  }

  public void add(Step step) {
    // A checkpointed solve passes its steps more than once.
    if (count == MAX_STEPS || (count > 0 && step.end <= ends[count - 1])) {
      return;
    }
    if (count == ends.length) {
      ends = Arrays.copyOf(ends, 2 * count);
    }
    ends[count++] = step.end;
    stiffFrom = step.stiff ? Math.min(stiffFrom, step.start) : stiffFrom;
  }

  /** Whether it holds every step of its solve. */
  public boolean isWhole() {
    return count > 0 && count < MAX_STEPS;
  }

  /** The end of the planned step that is under way at a time. */
  double endAfter(double time) {
    cursor = cursor > 0 && ends[cursor - 1] > time ? 0 : cursor;
    while (cursor < count && ends[cursor] <= time) {
      cursor++;
    }
    return cursor < count ? ends[cursor] : Double.POSITIVE_INFINITY;
  }

  boolean isStiffAt(double time) {
    return time >= stiffFrom;
  }
}
