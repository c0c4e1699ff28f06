package org.costate.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A sum of curvature terms that solves damped systems. A variable that stands in one term only is
 * eliminated within that term, and what is left joins one dense system for the shared variables. So
 * the cost grows in proportion to the number of terms. All of it works on square roots, and is as
 * accurate as a QR factorisation.
 */
final class ArrowMatrix {
  /** Past this width, a row takes long enough to be worth a look at the clock. */
  private static final int WIDE = 32;

  /** A term, with its {@code own} variables in the first columns and its shared ones after. */
  private record Block(int[] columns, int own, double[][] root, double[][] factor) {}

  private final List<Block> blocks = new ArrayList<>();
  private final int[] shared;
  private final int[] sharedColumn;
  private final double[] diagonal;

  /** The terms that have no variable of their own, summed. */
  private final Block corner;

  private final double[] row;
  private final Runnable allowStop;

  /** Terms of one variable, such as priors, are only a diagonal, and do not make it shared. */
  private final double[] lone;

  ArrowMatrix(int n, List<Curvature> terms, Runnable allowStop) {
    this.allowStop = allowStop;
    int[] uses = new int[n];
    diagonal = new double[n];
    lone = new double[n];
    row = new double[n];
    for (Curvature term : terms) {
      count(term, uses);
    }
    shared = IntStream.range(0, n).filter(i -> uses[i] > 1).toArray();
    sharedColumn = new int[n];
    for (int k = 0; k < shared.length; k++) {
      sharedColumn[shared[k]] = k;
    }
    corner = emptyBlock(shared, shared.length);
    for (Curvature term : terms) {
      if (term.variables().length > 1) {
        add(term, uses);
      }
    }
    for (int i = 0; i < n; i++) {
      if (uses[i] == 0) {
        blocks.add(emptyBlock(new int[] {i}, 1));
      }
    }
  }

  double diagonal(int i) {
    return diagonal[i];
  }

  /** Writes the matrix times v. */
  void multiply(double[] v, double[] product) {
    for (int i = 0; i < v.length; i++) {
      product[i] = lone[i] * v[i];
    }
    for (Block block : blocks) {
      addProduct(block, v, product);
    }
    addProduct(corner, v, product);
  }

  /**
   * Replaces v by the solution of (matrix + damping)·x = v in the variables that are not fixed, and
   * by 0 in the others.
   *
   * @param damping a positive diagonal
   */
  void solve(double[] damping, boolean[] fixed, double[] v) {
    for (int i = 0; i < v.length; i++) {
      v[i] = fixed[i] ? 0 : v[i];
    }
    factor(corner, damping, fixed);
    for (Block block : blocks) {
      factor(block, damping, fixed);
      for (int k = block.own; k < block.columns.length; k++) {
        for (int j = k; j < block.columns.length; j++) {
          row[sharedColumn[block.columns[j]]] = block.factor[k][j];
        }
        foldRow(corner.factor, 0);
      }
      Triangles.forward(block.factor, block.own, block.columns, v);
    }
    Triangles.forward(corner.factor, shared.length, shared, v);
    Triangles.backward(corner.factor, shared.length, shared, v);
    for (Block block : blocks) {
      Triangles.backward(block.factor, block.own, block.columns, v);
    }
  }

  private void count(Curvature term, int[] uses) {
    int[] variables = term.variables();
    for (int j = 0; j < variables.length; j++) {
      double square = 0;
      for (double[] entries : term.root()) {
        square += entries[j] * entries[j];
      }
      diagonal[variables[j]] += square;
      if (variables.length == 1) {
        lone[variables[j]] += square;
      } else {
        uses[variables[j]]++;
      }
    }
  }

  private void add(Curvature term, int[] uses) {
    int[] variables = term.variables();
    int own = 0;
    for (int variable : variables) {
      own += uses[variable] == 1 ? 1 : 0;
    }
    int[] columns = new int[variables.length];
    int[] target = new int[variables.length];
    int nextOwn = 0;
    int nextShared = own;
    for (int j = 0; j < variables.length; j++) {
      int column = uses[variables[j]] == 1 ? nextOwn++ : nextShared++;
      columns[column] = variables[j];
      target[j] = own == 0 ? sharedColumn[variables[j]] : column;
    }
    Block block = own == 0 ? corner : emptyBlock(columns, own);
    for (double[] entries : term.root()) {
      for (int j = 0; j < variables.length; j++) {
        row[target[j]] = entries[j];
      }
      foldRow(block.root, 0);
    }
    if (own > 0) {
      blocks.add(block);
    }
  }

  /** Copies the root without its fixed columns, and folds in the diagonal of its own variables. */
  private void factor(Block block, double[] damping, boolean[] fixed) {
    int width = block.columns.length;
    for (int k = 0; k < width; k++) {
      Arrays.fill(block.factor[k], 0, k, 0);
      for (int j = k; j < width; j++) {
        block.factor[k][j] = fixed[block.columns[j]] ? 0 : block.root[k][j];
      }
    }
    for (int k = 0; k < block.own; k++) {
      int variable = block.columns[k];
      row[k] = Math.sqrt(damping[variable] + lone[variable]);
      foldRow(block.factor, k);
    }
  }

  private void foldRow(double[][] triangle, int from) {
    if (triangle.length > WIDE) {
      allowStop.run();
    }
    Triangles.fold(triangle, row, from);
  }

  private static void addProduct(Block block, double[] v, double[] product) {
    int width = block.columns.length;
    for (int k = 0; k < width; k++) {
      double sum = 0;
      for (int j = k; j < width; j++) {
        sum += block.root[k][j] * v[block.columns[j]];
      }
      for (int j = k; j < width; j++) {
        product[block.columns[j]] += block.root[k][j] * sum;
      }
    }
  }

  private static Block emptyBlock(int[] columns, int own) {
    int width = columns.length;
    return new Block(columns, own, new double[width][width], new double[width][width]);
  }
}
