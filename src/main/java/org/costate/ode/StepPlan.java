package org.costate.ode;

import java.util.Arrays;
import java.util.BitSet;

/** The steps of one solve, kept so that a solve with nearly the same values can take them again. */
public final class StepPlan {
  /** A longer solve gains too little from a plan to be worth its memory. */
  private static final int MAX_STEPS = 1 << 14;

  private double[] ends = new double[16];
  private int count;
  private int cursor;
  private final BitSet stiff = new BitSet();

  /** An empty plan. */
  public StepPlan() {}

  public void clear() {
    count = 0;
    cursor = 0;
    stiff.clear();
  }

  public void add(Step step) {
    // A checkpointed solve passes its steps more than once.
    if (count == MAX_STEPS || (count > 0 && step.end <= ends[count - 1])) {
      return;
    }
    if (count == ends.length) {
      ends = Arrays.copyOf(ends, 2 * count);
    }
    stiff.set(count, step.isStiff());
    ends[count++] = step.end;
  }

  /** Whether it holds every step of its solve. */
  public boolean isWhole() {
    return count > 0 && count < MAX_STEPS;
  }

  /** The end of the planned step that is under way at a time. */
  double endAfter(double time) {
    seek(time);
    return cursor < count ? ends[cursor] : Double.POSITIVE_INFINITY;
  }

  /** Whether that step was a stiff one. Past the end of the plan, its last step decides. */
  boolean isStiffAt(double time) {
    seek(time);
    return count > 0 && stiff.get(Math.min(cursor, count - 1));
  }

  private void seek(double time) {
    cursor = cursor > 0 && ends[cursor - 1] > time ? 0 : cursor;
    while (cursor < count && ends[cursor] <= time) {
      cursor++;
    }
  }
}
