package org.costate.ode;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import org.costate.formula.Differentiable;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.Program;

/**
 * A sparse real factorisation and its solve as straight-line code. The rows of a small model have
 * two or three entries, so loops over them spend most of their time on indices and branches.
 *
 * @param factor takes σ as the time and J as the state, and writes the factors
 * @param solve takes the right-hand side as the state and the factors as the slots
 */
record LuPrograms(Program factor, Program solve) {
  /** Longer code takes the JIT too long, and no longer fits the processor's cache. */
  private static final int MAX_UPDATES = 4000;

  /** Empty if the code would be too long. */
  static Optional<LuPrograms> of(Sparsity sparsity) {
    return sparsity.elimination.updates() > MAX_UPDATES
        ? Optional.empty()
        : Optional.of(new LuPrograms(factor(sparsity), solve(sparsity.elimination)));
  }

  private static Program factor(Sparsity sparsity) {
    Elimination plan = sparsity.elimination;
    int[] columns = plan.columns();
    Graph graph = new Graph();
    int[] factors = new int[columns.length];
    int[] row = new int[sparsity.size()];
    for (int k = 0; k < row.length; k++) {
      int i = plan.order()[k];
      Arrays.fill(row, graph.constant(0));
      row[i] = graph.time();
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        int j = sparsity.columns[e];
        row[j] = graph.subtract(row[j], graph.input(Port.STATE, e));
      }
      for (int e = plan.starts()[k]; e < plan.diagonals()[k]; e++) {
        int rank = plan.ranks()[columns[e]];
        int multiplier = graph.multiply(row[columns[e]], factors[plan.diagonals()[rank]]);
        row[columns[e]] = multiplier;
        for (int u = plan.diagonals()[rank] + 1; u < plan.starts()[rank + 1]; u++) {
          row[columns[u]] = graph.subtract(row[columns[u]], graph.multiply(multiplier, factors[u]));
        }
      }
      row[i] = graph.reciprocal(row[i]);
      for (int e = plan.starts()[k]; e < plan.starts()[k + 1]; e++) {
        factors[e] = row[columns[e]];
      }
    }
    return compile(graph, factors);
  }

  private static Program solve(Elimination plan) {
    Graph graph = new Graph();
    int[] order = plan.order();
    int[] x = new int[order.length];
    Arrays.setAll(x, i -> graph.input(Port.STATE, i));
    for (int k = 0; k < order.length; k++) {
      for (int e = plan.starts()[k]; e < plan.diagonals()[k]; e++) {
        x[order[k]] = graph.subtract(x[order[k]], times(graph, e, x[plan.columns()[e]]));
      }
    }
    for (int k = order.length - 1; k >= 0; k--) {
      // The entry that was solved last comes last, so that the others need not wait for it.
      for (int e = plan.starts()[k + 1] - 1; e > plan.diagonals()[k]; e--) {
        x[order[k]] = graph.subtract(x[order[k]], times(graph, e, x[plan.columns()[e]]));
      }
      x[order[k]] = times(graph, plan.diagonals()[k], x[order[k]]);
    }
    return compile(graph, x);
  }

  private static int times(Graph graph, int factor, int node) {
    return graph.multiply(graph.input(Port.SLOTS, factor), node);
  }

  private static Program compile(Graph graph, int[] outputs) {
    return new Differentiable(graph, outputs, 0, new BitSet()).value();
  }
}
