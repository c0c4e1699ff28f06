package org.costate.ode;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Where a square matrix can be nonzero, by rows, and how best to factor it. Safe to share. */
public final class Sparsity {
  /** Up to this size the dense solver is the quicker one. */
  private static final int LARGEST_DENSE = 5;

  final int[] rowStarts;
  final int[] columns;
  final Elimination elimination;
  private @Nullable LuPrograms programs;

  private Sparsity(int[] rowStarts, int[] columns, Elimination elimination) {
    this.rowStarts = rowStarts;
    this.columns = columns;
    this.elimination = elimination;
  }

  /**
   * Analyses a pattern; empty if its factors would be too large to hold.
   *
   * @param rowStarts where each row starts in {@code columns}, and where the last one ends
   */
  public static Optional<Sparsity> of(int[] rowStarts, int[] columns) {
    return Elimination.of(rowStarts, columns).map(plan -> new Sparsity(rowStarts, columns, plan));
  }

  int size() {
    return rowStarts.length - 1;
  }

  /** The number of entries that can be nonzero. */
  public int entries() {
    return columns.length;
  }

  ShiftedSolver newSolver() {
    return size() <= LARGEST_DENSE ? new DenseSolver(this) : new SparseSolver(this, elimination);
  }

  /** The positions of the entries that lie on the diagonal. */
  int[] diagonalEntries() {
    return IntStream.range(0, size())
        .flatMap(i -> IntStream.range(rowStarts[i], rowStarts[i + 1]).filter(e -> columns[e] == i))
        .toArray();
  }

  /** The compiled factorisation, or null if it would be too long. */
  synchronized @Nullable LuPrograms programs() {
    if (programs == null) {
      programs = LuPrograms.of(this).orElse(null);
    }
    return programs;
  }
}
