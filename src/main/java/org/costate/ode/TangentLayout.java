package org.costate.ode;

import java.util.Arrays;

/**
 * Orders the tangents as columns so that each state's row ends in as many zeros as may be. An
 * unknown that acts far down a cascade moves no state above it, and those entries need no work.
 */
final class TangentLayout {
  /** The search from every state would take too long in a larger system. */
  private static final int MOST_RANKED = 1000;

  /** For each state, the number of columns past which its row is 0. */
  final int[] widths;

  int[] columnOf = {};
  int[] directionOf = {};

  private final Sparsity sparsity;

  /** How many states each state moves, itself included. */
  private final int[] reach;

  private long[] keys = {};

  TangentLayout(Sparsity sparsity) {
    this.sparsity = sparsity;
    int size = sparsity.size();
    widths = new int[size];
    reach = new int[size];
    int[] queue = new int[size];
    int[] seenFrom = new int[size];
    for (int i = 0; i < size && size <= MOST_RANKED; i++) {
      countSources(i, queue, seenFrom);
    }
  }

  private void countSources(int state, int[] queue, int[] seenFrom) {
    int end = 0;
    queue[end++] = state;
    seenFrom[state] = state + 1;
    for (int k = 0; k < end; k++) {
      reach[queue[k]]++;
      for (int e = sparsity.rowStarts[queue[k]]; e < sparsity.rowStarts[queue[k] + 1]; e++) {
        int source = sparsity.columns[e];
        if (seenFrom[source] != state + 1) {
          seenFrom[source] = state + 1;
          queue[end++] = source;
        }
      }
    }
  }

  /**
   * Lays out tangents that start, or are forced, where {@code touched[state][direction]} is not 0.
   */
  void arrange(double[][] touched, int count) {
    if (keys.length < count) {
      keys = new long[count];
      columnOf = new int[count];
      directionOf = new int[count];
    }
    for (int d = 0; d < count; d++) {
      long widest = 0;
      for (int i = 0; i < widths.length; i++) {
        widest = touched[i][d] != 0 ? Math.max(widest, reach[i]) : widest;
      }
      keys[d] = (-widest << Integer.SIZE) | d;
    }
    Arrays.sort(keys, 0, count);
    for (int column = 0; column < count; column++) {
      directionOf[column] = (int) keys[column];
      columnOf[directionOf[column]] = column;
    }
    for (int i = 0; i < widths.length; i++) {
      int width = count;
      while (width > 0 && touched[i][directionOf[width - 1]] == 0) {
        width--;
      }
      widths[i] = widths.length > MOST_RANKED ? count : width;
    }
    boolean widened = true;
    while (widened) {
      widened = widenToSources();
    }
  }

  private boolean widenToSources() {
    boolean widened = false;
    for (int i = 0; i < widths.length; i++) {
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        widened |= widths[sparsity.columns[e]] > widths[i];
        widths[i] = Math.max(widths[i], widths[sparsity.columns[e]]);
      }
    }
    return widened;
  }
}
