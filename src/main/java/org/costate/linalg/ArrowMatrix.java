package org.costate.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A sum of terms RᵀR that solves damped systems, by the elimination of {@link ArrowLayout}. All of
 * it works on square roots, and is as accurate as a QR factorisation.
 */
public final class ArrowMatrix {
  /** Past this width, a row takes long enough to be worth a call of {@code allowStop}. */
  private static final int WIDE = 32;

  /** A term, with its {@code own} variables in the first columns and its shared ones after. */
  private record Block(int[] columns, int own, double[][] root, double[][] factor) {}

  private final List<Block> blocks = new ArrayList<>();
  private final ArrowLayout layout;
  private final int[] shared;
  private final double[] diagonal;

  /** The terms that have no variable of their own, summed. */
  private final Block corner;

  private final double[] row;
  private final Runnable allowStop;

  /** Terms of one variable, such as priors, are only a diagonal, and do not make it shared. */
  private final double[] lone;

  public ArrowMatrix(int n, List<RootTerm> terms, Runnable allowStop) {
    this.allowStop = allowStop;
    diagonal = new double[n];
    lone = new double[n];
    row = new double[n];
    List<RootTerm> coupled = couplings(terms);
    List<int[]> pattern = new ArrayList<>(coupled.size());
    for (RootTerm term : coupled) {
      pattern.add(term.variables());
    }
    layout = new ArrowLayout(n, pattern);
    shared = layout.shared();
    corner = emptyBlock(shared, shared.length);
    for (RootTerm term : coupled) {
      add(term);
    }
  }

  public double diagonal(int i) {
    return diagonal[i];
  }

  /** Writes the matrix times v. */
  public void multiply(double[] v, double[] product) {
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
  public void solve(double[] damping, boolean[] fixed, double[] v) {
    for (int i = 0; i < v.length; i++) {
      v[i] = fixed[i] ? 0 : v[i];
    }
    factor(corner, damping, fixed);
    for (Block block : blocks) {
      factor(block, damping, fixed);
      for (int k = block.own; k < block.columns.length; k++) {
        foldIntoCorner(corner.factor, block.columns, block.factor[k], k);
      }
      Triangles.forward(block.factor, block.own, block.columns, v);
    }
    Triangles.forward(corner.factor, shared.length, shared, v);
    Triangles.backward(corner.factor, shared.length, shared, v);
    for (Block block : blocks) {
      Triangles.backward(block.factor, block.own, block.columns, v);
    }
  }

  /**
   * Sums the diagonals, and returns the terms of several variables. A variable that stands in none
   * of them gets an empty term, so that it does not widen the corner.
   */
  private List<RootTerm> couplings(List<RootTerm> terms) {
    List<RootTerm> coupled = new ArrayList<>(terms.size());
    boolean[] covered = new boolean[diagonal.length];
    for (RootTerm term : terms) {
      int[] variables = term.variables();
      double[] squares = new double[variables.length];
      for (double[] entries : term.root()) {
        for (int j = 0; j < squares.length; j++) {
          squares[j] += entries[j] * entries[j];
        }
      }
      for (int j = 0; j < variables.length; j++) {
        diagonal[variables[j]] += squares[j];
        lone[variables[j]] += variables.length == 1 ? squares[j] : 0;
        covered[variables[j]] |= variables.length > 1;
      }
      if (variables.length > 1) {
        coupled.add(term);
      }
    }
    for (int i = 0; i < covered.length; i++) {
      if (!covered[i]) {
        coupled.add(new RootTerm(new int[] {i}, new double[0][]));
      }
    }
    return coupled;
  }

  private void add(RootTerm term) {
    int[] variables = term.variables();
    int own = layout.countOwn(variables);
    if (own == 0) {
      for (double[] entries : term.root()) {
        foldIntoCorner(corner.root, variables, entries, 0);
      }
      return;
    }
    int[] order = layout.ownFirst(variables);
    int[] columns = new int[order.length];
    Arrays.setAll(columns, k -> variables[order[k]]);
    Block block = emptyBlock(columns, own);
    for (double[] entries : term.root()) {
      for (int k = 0; k < order.length; k++) {
        row[k] = entries[order[k]];
      }
      foldRow(block.root, 0);
    }
    blocks.add(block);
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

  private void foldIntoCorner(double[][] triangle, int[] variables, double[] entries, int from) {
    if (triangle.length > WIDE) {
      allowStop.run();
    }
    layout.foldIntoCorner(triangle, variables, entries, from);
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
