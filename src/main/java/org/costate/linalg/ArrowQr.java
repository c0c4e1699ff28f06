package org.costate.linalg;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A rank-revealing square root of a sum H of terms RᵀR, by the elimination of {@link ArrowLayout}.
 * H itself is never formed, which would halve the digits. Where H is singular the dependent
 * variables are held fixed, which changes nothing for a function that H determines.
 */
public final class ArrowQr {
  /** An effect this much weaker than the strongest is rounding error. */
  private static final double ROUNDING = 1e-13;

  /**
   * R⁻ᵀg, for H = RᵀR and the gradient g of a linear function of the variables. So gᵀH⁻¹g is the
   * squared length of {@code own} and {@code shared} together.
   *
   * @param term the term whose own variables {@code own} belongs to, or −1 if there is none
   * @param drifts how the function moves along each direction in which H is singular
   */
  public record Image(int term, double[] own, double[] shared, List<Drift> drifts) {
    public double dot(Image other) {
      return product(shared, other.shared) + (term == other.term ? product(own, other.own) : 0);
    }

    /** The root of its own dot product, also where that would leave the range of numbers. */
    public double length() {
      double square = dot(this);
      return square >= Double.MIN_NORMAL && square < Double.POSITIVE_INFINITY
          ? Math.sqrt(square)
          : DoubleStream.concat(Arrays.stream(shared), Arrays.stream(own)).reduce(0, Math::hypot);
    }

    private static double product(double[] a, double[] b) {
      double sum = 0;
      for (int i = 0; i < a.length; i++) {
        sum += a[i] * b[i];
      }
      return sum;
    }
  }

  /** The change in a function when a dependent variable rises by 1 and others make up for it. */
  public record Drift(int variable, double change) {}

  /** One factor, over these variables: first those that it eliminates, then the shared ones. */
  private record Block(int[] variables, int own, PivotedQr root, int[] dependent) {}

  private final double[] lengths;
  private final boolean[] idle;
  private final ArrowLayout layout;
  private final List<Block> blocks = new ArrayList<>();
  private final Block shared;

  /**
   * Factors H.
   *
   * @param diagonalRoots for each variable, the square root of an addition to H's diagonal
   * @param sizes the size of each variable, or 0 for one that is held fixed
   * @param tolerance a column, scaled to unit length, is dependent if it adds no more than this to
   *     the span of the others
   * @param watchdog called now and then; it may throw to cancel the work
   */
  public ArrowQr(
      List<RootTerm> parts,
      double[] diagonalRoots,
      double[] sizes,
      double tolerance,
      Runnable watchdog) {
    layout = new ArrowLayout(sizes.length, parts.stream().map(RootTerm::variables).toList());
    lengths = columnLengths(parts, diagonalRoots);
    idle = new boolean[sizes.length];
    double strongest =
        IntStream.range(0, sizes.length).mapToDouble(i -> lengths[i] * sizes[i]).max().orElse(0);
    for (int i = 0; i < sizes.length; i++) {
      idle[i] =
          sizes[i] == 0 || (diagonalRoots[i] == 0 && lengths[i] * sizes[i] <= ROUNDING * strongest);
      lengths[i] = idle[i] ? 1 : lengths[i];
    }
    int[] common = layout.shared();
    double[][] triangle = new double[common.length][common.length];
    for (int k = 0; k < common.length; k++) {
      triangle[k][k] = scaled(diagonalRoots[common[k]], common[k]);
    }
    for (RootTerm part : parts) {
      Block block = factor(part, diagonalRoots, tolerance, watchdog);
      passOn(block, triangle, watchdog);
      blocks.add(block);
    }
    double[][] columns = new double[common.length][common.length];
    for (int row = 0; row < common.length; row++) {
      for (int k = row; k < common.length; k++) {
        columns[k][row] = triangle[row][k];
      }
    }
    PivotedQr root = new PivotedQr(columns, common.length, tolerance, watchdog);
    shared = new Block(common, common.length, root, root.dependent());
  }

  /** About how many multiplications it takes to factor these parts and find the diagonal of H⁻¹. */
  public static double work(List<int[]> parts, int variables) {
    double common = new ArrowLayout(variables, parts).shared().length;
    return Math.pow(common, 3)
        + parts.stream()
            .mapToDouble(part -> part.length * (Math.pow(part.length, 2) + common * common / 4))
            .sum();
  }

  public int rank() {
    return shared.root.rank() + blocks.stream().mapToInt(block -> block.root.rank()).sum();
  }

  /** The multiplications in one {@link #image} of a term. */
  public double imageWork(int term) {
    return Math.pow(blocks.get(term).variables.length, 2) + Math.pow(shared.own, 2);
  }

  /** The square root of H's diagonal entry, or 1 for a variable that {@link #hasNoEffect}. */
  public double strength(int variable) {
    return lengths[variable];
  }

  public boolean hasNoEffect(int variable) {
    return idle[variable];
  }

  public Image image(int variable) {
    return image(layout.owner(variable), new int[] {variable}, new double[] {1});
  }

  /** The image of a function of one term's variables, which are given in increasing order. */
  public Image image(int term, int[] variables, double[] slopes) {
    double[] onShared = new double[shared.own];
    Block block = term == ArrowLayout.SHARED ? shared : blocks.get(term);
    double[] g = term == ArrowLayout.SHARED ? onShared : new double[block.variables.length];
    for (int k = 0; k < g.length; k++) {
      int given = Arrays.binarySearch(variables, block.variables[k]);
      g[k] = given < 0 ? 0 : slopes[given] / lengths[block.variables[k]];
    }
    List<Drift> drifts = new ArrayList<>();
    double[] own = new double[0];
    if (term != ArrowLayout.SHARED) {
      own = solve(block, g, drifts);
      for (int k = block.own; k < g.length; k++) {
        onShared[layout.cornerColumn(block.variables[k])] = g[k];
      }
    }
    return new Image(term, own, solve(shared, onShared, drifts), drifts);
  }

  private double[] solve(Block block, double[] g, List<Drift> drifts) {
    double[] z = block.root.solve(g);
    for (int k : block.dependent) {
      if (g[k] != 0) {
        drifts.add(new Drift(block.variables[k], g[k] * lengths[block.variables[k]]));
      }
    }
    return z;
  }

  private Block factor(RootTerm part, double[] diagonalRoots, double tolerance, Runnable watchdog) {
    int[] all = part.variables();
    int[] order = layout.ownFirst(all);
    int[] own = Arrays.copyOf(order, layout.countOwn(all));
    int rows = part.root().length;
    int diagonals = (int) Arrays.stream(own).filter(k -> diagonalRoots[all[k]] > 0).count();
    double[][] columns = new double[all.length][rows + diagonals];
    for (int k = 0, diagonalRow = rows; k < all.length; k++) {
      int variable = all[order[k]];
      for (int row = 0; row < rows; row++) {
        columns[k][row] = scaled(part.root()[row][order[k]], variable);
      }
      if (k < own.length && diagonalRoots[variable] > 0) {
        columns[k][diagonalRow++] = scaled(diagonalRoots[variable], variable);
      }
    }
    PivotedQr root = new PivotedQr(columns, own.length, tolerance, watchdog);
    return new Block(
        Arrays.stream(order).map(k -> all[k]).toArray(), own.length, root, root.dependent());
  }

  /** Rotates what a block's own variables leave unexplained into the corner. */
  private void passOn(Block block, double[][] corner, Runnable watchdog) {
    double[][] left = new double[block.variables.length][];
    for (int k = block.own; k < left.length; k++) {
      left[k] = block.root.remainder(k);
    }
    double[] entries = new double[left.length];
    for (int i = 0; block.own < left.length && i < left[block.own].length; i++) {
      watchdog.run();
      for (int k = block.own; k < left.length; k++) {
        entries[k] = left[k][i];
      }
      layout.foldIntoCorner(corner, block.variables, entries, block.own);
    }
  }

  private double scaled(double entry, int variable) {
    return idle[variable] ? 0 : entry / lengths[variable];
  }

  private static double[] columnLengths(List<RootTerm> parts, double[] diagonalRoots) {
    double[] lengths = diagonalRoots.clone();
    for (RootTerm part : parts) {
      for (double[] row : part.root()) {
        for (int k = 0; k < row.length; k++) {
          if (row[k] != 0) {
            lengths[part.variables()[k]] = Math.hypot(lengths[part.variables()[k]], row[k]);
          }
        }
      }
    }
    return lengths;
  }
}
