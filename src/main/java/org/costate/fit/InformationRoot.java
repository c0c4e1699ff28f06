package org.costate.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.gradient.Information;

/**
 * A square root of the loss's curvature H, never formed as H itself, which would halve the digits.
 * Each experiment's own unknowns are factored apart and then the shared ones, so the cost grows in
 * proportion to the experiments. Where H is singular the dependent unknowns are held fixed, which
 * changes nothing for a quantity that the data determine.
 */
final class InformationRoot {
  /** An effect this much weaker than the strongest is rounding error. */
  private static final double ROUNDING = 1e-13;

  private static final int SHARED = -1;

  /**
   * A linear function g of the unknowns, seen through the root: gᵀH⁻¹g is the squared length of
   * {@code own} and {@code shared} together.
   *
   * @param drifts how it moves along each direction in which the loss is flat
   */
  record Image(int experiment, double[] own, double[] shared, List<Drift> drifts) {
    double dot(Image other) {
      return product(shared, other.shared)
          + (experiment == other.experiment ? product(own, other.own) : 0);
    }

    private static double product(double[] a, double[] b) {
      double sum = 0;
      for (int i = 0; i < a.length; i++) {
        sum += a[i] * b[i];
      }
      return sum;
    }
  }

  /** The change in a function when a dependent unknown rises by 1 and others make up for it. */
  record Drift(int unknown, double change) {}

  /** One factor, over these unknowns: first those that it eliminates, then the shared ones. */
  private record Block(int[] unknowns, int own, PivotedRoot root, int[] dependent) {}

  private final double[] lengths;
  private final boolean[] idle;
  private final int[] owners;
  private final int[] sharedPositions;
  private final List<Block> blocks = new ArrayList<>();
  private final Block shared;

  /**
   * Factors the curvature.
   *
   * @param priorRoots the root of a further curvature in each unknown alone
   * @param sizes the size of each unknown, or 0 for one that is held fixed
   */
  InformationRoot(
      List<Information> parts,
      double[] priorRoots,
      double[] sizes,
      double tolerance,
      Runnable watchdog) {
    owners = owners(parts.stream().map(Information::unknowns).toList(), sizes.length);
    lengths = columnLengths(parts, priorRoots);
    idle = new boolean[sizes.length];
    double strongest =
        IntStream.range(0, sizes.length).mapToDouble(i -> lengths[i] * sizes[i]).max().orElse(0);
    for (int i = 0; i < sizes.length; i++) {
      idle[i] =
          sizes[i] == 0 || (priorRoots[i] == 0 && lengths[i] * sizes[i] <= ROUNDING * strongest);
      lengths[i] = idle[i] ? 1 : lengths[i];
    }
    int[] common = IntStream.range(0, sizes.length).filter(i -> owners[i] == SHARED).toArray();
    sharedPositions = new int[sizes.length];
    double[][] triangle = new double[common.length][common.length];
    for (int k = 0; k < common.length; k++) {
      sharedPositions[common[k]] = k;
      triangle[k][k] = scaled(priorRoots[common[k]], common[k]);
    }
    for (Information part : parts) {
      Block block = factor(part, priorRoots, tolerance, watchdog);
      passOn(block, triangle, watchdog);
      blocks.add(block);
    }
    double[][] columns = new double[common.length][common.length];
    for (int row = 0; row < common.length; row++) {
      for (int k = row; k < common.length; k++) {
        columns[k][row] = triangle[row][k];
      }
    }
    PivotedRoot root = new PivotedRoot(columns, common.length, tolerance, watchdog);
    shared = new Block(common, common.length, root, root.dependent());
  }

  /** About how many multiplications it takes to factor these parts and find every error. */
  static double work(List<int[]> parts, int unknowns) {
    double common =
        (double) Arrays.stream(owners(parts, unknowns)).filter(o -> o == SHARED).count();
    return Math.pow(common, 3)
        + parts.stream()
            .mapToDouble(part -> part.length * (Math.pow(part.length, 2) + common * common / 4))
            .sum();
  }

  int rank() {
    return shared.root.rank() + blocks.stream().mapToInt(block -> block.root.rank()).sum();
  }

  /** The multiplications in one {@link #image} of an experiment. */
  double imageWork(int experiment) {
    return Math.pow(blocks.get(experiment).unknowns.length, 2) + Math.pow(shared.own, 2);
  }

  /** The root of the curvature in one unknown while the others stand still. */
  double strength(int unknown) {
    return lengths[unknown];
  }

  boolean hasNoEffect(int unknown) {
    return idle[unknown];
  }

  Image image(int unknown) {
    return image(owners[unknown], new int[] {unknown}, new double[] {1});
  }

  /** The image of a function of one experiment's unknowns, which are given in increasing order. */
  Image image(int experiment, int[] unknowns, double[] slopes) {
    double[] onShared = new double[shared.own];
    Block block = experiment == SHARED ? shared : blocks.get(experiment);
    double[] g = experiment == SHARED ? onShared : new double[block.unknowns.length];
    for (int k = 0; k < g.length; k++) {
      int given = Arrays.binarySearch(unknowns, block.unknowns[k]);
      g[k] = given < 0 ? 0 : slopes[given] / lengths[block.unknowns[k]];
    }
    List<Drift> drifts = new ArrayList<>();
    double[] own = new double[0];
    if (experiment != SHARED) {
      own = solve(block, g, drifts);
      for (int k = block.own; k < g.length; k++) {
        onShared[sharedPositions[block.unknowns[k]]] = g[k];
      }
    }
    return new Image(experiment, own, solve(shared, onShared, drifts), drifts);
  }

  private double[] solve(Block block, double[] g, List<Drift> drifts) {
    double[] z = block.root.solve(g);
    for (int k : block.dependent) {
      if (g[k] != 0) {
        drifts.add(new Drift(block.unknowns[k], g[k] * lengths[block.unknowns[k]]));
      }
    }
    return z;
  }

  private Block factor(Information part, double[] priorRoots, double tolerance, Runnable watchdog) {
    int[] all = part.unknowns();
    int[] own = IntStream.range(0, all.length).filter(k -> owners[all[k]] != SHARED).toArray();
    int[] order =
        IntStream.concat(
                Arrays.stream(own),
                IntStream.range(0, all.length).filter(k -> owners[all[k]] == SHARED))
            .toArray();
    int rows = part.root().length;
    int priors = (int) Arrays.stream(own).filter(k -> priorRoots[all[k]] > 0).count();
    double[][] columns = new double[all.length][rows + priors];
    for (int k = 0, priorRow = rows; k < all.length; k++) {
      int unknown = all[order[k]];
      for (int row = 0; row < rows; row++) {
        columns[k][row] = scaled(part.root()[row][order[k]], unknown);
      }
      if (k < own.length && priorRoots[unknown] > 0) {
        columns[k][priorRow++] = scaled(priorRoots[unknown], unknown);
      }
    }
    PivotedRoot root = new PivotedRoot(columns, own.length, tolerance, watchdog);
    return new Block(
        Arrays.stream(order).map(k -> all[k]).toArray(), own.length, root, root.dependent());
  }

  /** Rotates what a block's own unknowns leave unexplained into the shared unknowns' triangle. */
  private void passOn(Block block, double[][] triangle, Runnable watchdog) {
    double[][] left =
        IntStream.range(block.own, block.unknowns.length)
            .mapToObj(block.root::remainder)
            .toArray(double[][]::new);
    for (int i = 0; left.length > 0 && i < left[0].length; i++) {
      watchdog.run();
      double[] row = new double[triangle.length];
      for (int k = 0; k < left.length; k++) {
        row[sharedPositions[block.unknowns[block.own + k]]] = left[k][i];
      }
      for (int k = 0; k < row.length; k++) {
        if (row[k] != 0) {
          rotate(triangle[k], row, k);
        }
      }
    }
  }

  private static void rotate(double[] kept, double[] cleared, int from) {
    double length = Math.hypot(kept[from], cleared[from]);
    double cos = kept[from] / length;
    double sin = cleared[from] / length;
    for (int k = from; k < kept.length; k++) {
      double above = kept[k];
      kept[k] = cos * above + sin * cleared[k];
      cleared[k] = cos * cleared[k] - sin * above;
    }
  }

  private double scaled(double entry, int unknown) {
    return idle[unknown] ? 0 : entry / lengths[unknown];
  }

  /** The one experiment that each unknown acts in, or {@link #SHARED}. */
  private static int[] owners(List<int[]> parts, int unknowns) {
    int[] owners = new int[unknowns];
    int[] uses = new int[unknowns];
    Arrays.fill(owners, SHARED);
    for (int experiment = 0; experiment < parts.size(); experiment++) {
      for (int unknown : parts.get(experiment)) {
        owners[unknown] = ++uses[unknown] == 1 ? experiment : SHARED;
      }
    }
    return owners;
  }

  private static double[] columnLengths(List<Information> parts, double[] priorRoots) {
    double[] lengths = priorRoots.clone();
    for (Information part : parts) {
      for (double[] row : part.root()) {
        for (int k = 0; k < row.length; k++) {
          if (row[k] != 0) {
            lengths[part.unknowns()[k]] = Math.hypot(lengths[part.unknowns()[k]], row[k]);
          }
        }
      }
    }
    return lengths;
  }
}
