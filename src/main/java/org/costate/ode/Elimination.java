package org.costate.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;

/**
 * The plan of a sparse LU factorisation with pivots on the diagonal, made once for a model by
 * Markowitz's rule. Row k of the factors belongs to the k-th pivot.
 *
 * @param order the row and column of each pivot
 * @param starts where each row starts in {@code columns}: its part of L comes first, in pivot order
 * @param diagonals where each row has its pivot; its part of U follows
 * @param columns each entry's column, in the matrix's own numbering
 * @param ranks the inverse of {@code order}
 */
record Elimination(int[] order, int[] starts, int[] diagonals, int[] columns, int[] ranks) {
  /** Three complex factors of this many entries take about 50 MiB. */
  private static final int MAX_ENTRIES = 1_000_000;

  static Optional<Elimination> of(int[] rowStarts, int[] pattern) {
    int size = rowStarts.length - 1;
    BitSet[] rows = new BitSet[size];
    BitSet[] columns = new BitSet[size];
    Arrays.setAll(rows, i -> new BitSet());
    Arrays.setAll(columns, i -> new BitSet());
    for (int i = 0; i < size; i++) {
      rows[i].set(i);
      columns[i].set(i);
      for (int e = rowStarts[i]; e < rowStarts[i + 1]; e++) {
        rows[i].set(pattern[e]);
        columns[pattern[e]].set(i);
      }
    }
    return eliminate(rows, columns);
  }

  /** How many entries a factorisation writes, counting each time. */
  long updates() {
    long updates = columns.length;
    for (int k = 0; k < order.length; k++) {
      for (int e = starts[k]; e < diagonals[k]; e++) {
        int rank = ranks[columns[e]];
        updates += starts[rank + 1] - diagonals[rank] - 1;
      }
    }
    return updates;
  }

  /** Chooses the pivots, and adds the fill-in to the rows. */
  private static Optional<Elimination> eliminate(BitSet[] rows, BitSet[] columns) {
    int size = rows.length;
    BitSet left = new BitSet();
    left.set(0, size);
    long[] costs = new long[size];
    Arrays.setAll(costs, i -> cost(rows[i], columns[i], left));
    int[] order = new int[size];
    int entries = 0;
    for (int k = 0; k < size; k++) {
      int pivot = left.nextSetBit(0);
      for (int i = pivot; i >= 0; i = left.nextSetBit(i + 1)) {
        pivot = costs[i] < costs[pivot] ? i : pivot;
      }
      order[k] = pivot;
      left.clear(pivot);
      BitSet across = within(rows[pivot], left);
      BitSet down = within(columns[pivot], left);
      entries += 1 + across.cardinality() + down.cardinality();
      if (entries > MAX_ENTRIES) {
        return Optional.empty();
      }
      down.stream().forEach(i -> rows[i].or(across));
      across.stream().forEach(j -> columns[j].or(down));
      across.or(down);
      across.stream().forEach(i -> costs[i] = cost(rows[i], columns[i], left));
    }
    return Optional.of(layOut(order, rows, entries));
  }

  private static long cost(BitSet row, BitSet column, BitSet left) {
    return (within(row, left).cardinality() - 1L) * (within(column, left).cardinality() - 1L);
  }

  private static BitSet within(BitSet set, BitSet mask) {
    BitSet both = (BitSet) set.clone();
    both.and(mask);
    return both;
  }

  private static Elimination layOut(int[] order, BitSet[] rows, int entries) {
    int size = order.length;
    int[] ranks = new int[size];
    for (int k = 0; k < size; k++) {
      ranks[order[k]] = k;
    }
    int[] starts = new int[size + 1];
    int[] diagonals = new int[size];
    int[] columns = new int[entries];
    for (int k = 0; k < size; k++) {
      int at = starts[k];
      for (int rank : rows[order[k]].stream().map(j -> ranks[j]).sorted().toArray()) {
        diagonals[k] = rank == k ? at : diagonals[k];
        columns[at++] = order[rank];
      }
      starts[k + 1] = at;
    }
    return new Elimination(order, starts, diagonals, columns, ranks);
  }
}
