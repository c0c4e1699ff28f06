package org.costate.ode;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where a square matrix can be nonzero, by rows, and how best to factor it. Safe to share. */
public final class Sparsity {
  /** Up to this size the dense solver is the quicker one. */
  private static final int LARGEST_DENSE = 5;

  final int[] rowStarts;
  final int[] columns;
  private final @Nullable Elimination elimination;

  private Sparsity(int[] rowStarts, int[] columns, @Nullable Elimination elimination) {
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
    if (rowStarts.length - 1 <= LARGEST_DENSE) {
      return Optional.of(new Sparsity(rowStarts, columns, null));
    }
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
    return elimination == null ? new DenseSolver(this) : new SparseSolver(this, elimination);
  }
}
