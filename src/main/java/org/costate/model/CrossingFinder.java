package org.costate.model;

import java.util.stream.IntStream;
import org.costate.formula.Locking.Kind;
import org.costate.ode.Step;

/**
 * Finds where in a step a switch that cannot be timed ahead first changes. It walks the dense
 * output in strides on which the switches' functions are nearly straight, so it also sees a
 * function that crosses and comes back within one step.
 */
final class CrossingFinder {
  static final int NONE = -1;

  /** After this many strides in one step, the step is cut short instead. */
  private static final int MAX_STRIDES = 2000;

  /** The last time before the crossing and the first after it, a rounding apart. */
  double before;

  double after;

  /** The switch that crossed, or {@link #NONE} if the step was only cut short. */
  int crossed;

  double stride;

  private final Switchboard board;
  private final int[] watched;
  private final double[] state;
  private double[] left;
  private double[] middle;
  private double[] right;

  CrossingFinder(Switchboard board, int size) {
    this.board = board;
    watched =
        IntStream.range(0, board.switches.length)
            .filter(k -> !board.switches[k].isTimed())
            .toArray();
    state = new double[size];
    left = board.newValues();
    middle = board.newValues();
    right = board.newValues();
  }

  boolean hasWork() {
    return watched.length > 0;
  }

  /** Whether the step must end at {@link #after}. */
  boolean search(Step step, double[] endState) {
    double shortest =
        Math.max(8 * Math.ulp(Math.abs(step.start()) + step.length()), 1e-12 * step.length());
    stride = stride > 0 ? stride : 1e-4 * step.length();
    before = step.start();
    sample(step, before, left);
    for (int strides = 0; strides < MAX_STRIDES; strides++) {
      // A function that is all rounding is never straight.
      double least =
          strides < MAX_STRIDES / 4 ? shortest : Math.max(shortest, step.length() / MAX_STRIDES);
      stride = Math.max(stride, least);
      after = Math.min(before + stride, step.end());
      double halfway = before + (after - before) / 2;
      sample(step, halfway, middle);
      if (after == step.end()) {
        board.evaluate(after, endState, right);
      } else {
        sample(step, after, right);
      }
      double growth = growth();
      if (growth < 1 && stride > least) {
        stride = Math.min(stride, after - before) * growth;
        continue;
      }
      if (firstCrossed(middle) != NONE) {
        keepLeftHalf(halfway);
      }
      if (firstCrossed(right) != NONE) {
        narrow(step);
        return true;
      }
      stride = Math.max(stride, growth * (after - before));
      if (after == step.end()) {
        return false;
      }
      before = after;
      double[] old = left;
      left = right;
      right = old;
    }
    after = before;
    crossed = NONE;
    return true;
  }

  /** The level of the switch that crossed, just after the crossing. */
  double levelReached() {
    return board.levelFor(crossed, right[crossed]);
  }

  /** Holds the other switches that crossed at the same moment. */
  void holdOthers() {
    for (int k : watched) {
      board.held[k] = k != crossed && board.levelFor(k, right[k]) != board.level(k);
    }
  }

  /** By how much the stride should change: less than 1 if a crossing could hide in it. */
  private double growth() {
    double growth = 4;
    for (int k : watched) {
      double bend = Math.abs(left[k] + right[k] - 2 * middle[k]);
      double rise = Math.abs(right[k] - left[k]);
      double margin = Math.min(margin(k, middle), Math.min(margin(k, left), margin(k, right)));
      if (bend > 0.3 * rise + 0.05 * Math.max(margin, 0)) {
        return 0.3;
      }
      // Growing slowly keeps the stride well under the period of a function that oscillates.
      double straightness = (rise + 0.2 * Math.abs(margin)) / bend;
      growth = straightness < 20 ? 1 : straightness < 1000 ? Math.min(growth, 1.5) : growth;
    }
    return growth;
  }

  /** How far a switch's function is from changing its level; negative once it has. */
  private double margin(int k, double[] values) {
    double level = board.level(k);
    if (board.switches[k].kind() == Kind.STAIR) {
      return Math.min(values[k] - level, level + 1 - values[k]);
    }
    return level == 0 ? -Math.abs(values[k]) : level * values[k];
  }

  private int firstCrossed(double[] values) {
    for (int k : watched) {
      if (board.levelFor(k, values[k]) != board.level(k)) {
        return k;
      }
    }
    return NONE;
  }

  /** The Illinois method, with a halving at every fourth turn so that it always ends. */
  private void narrow(Step step) {
    double leftWeight = 1;
    double rightWeight = 1;
    for (int turn = 1; ; turn++) {
      crossed = firstCrossed(right);
      double resolution =
          Math.max(Math.ulp(Math.abs(before) + Math.abs(after)), 1e-17 * step.length());
      if (after - before <= 2 * resolution) {
        return;
      }
      double inside = leftWeight * Math.abs(margin(crossed, left));
      double share = inside / (inside + rightWeight * Math.abs(margin(crossed, right)));
      double guess =
          before + (after - before) * (turn % 4 == 0 || Double.isNaN(share) ? 0.5 : share);
      guess = Math.min(Math.max(guess, before + resolution), after - resolution);
      sample(step, guess, middle);
      if (firstCrossed(middle) != NONE) {
        keepLeftHalf(guess);
        leftWeight /= 2;
        rightWeight = 1;
      } else {
        before = guess;
        double[] old = left;
        left = middle;
        middle = old;
        rightWeight /= 2;
        leftWeight = 1;
      }
    }
  }

  private void keepLeftHalf(double time) {
    after = time;
    double[] old = right;
    right = middle;
    middle = old;
  }

  private void sample(Step step, double time, double[] values) {
    step.stateAt(time, state);
    board.evaluate(time, state, values);
  }
}
