package org.costate.formula.bounds;

import java.util.Arrays;

/**
 * Finds how far a stretch of time can reach before formulas could hide a pulse or an edge in it.
 *
 * <p>Sums and short products of smooth things are smooth, so a narrow feature is born at one of a
 * few kinds of node, and shows in the range of that node's argument however narrow it is. It counts
 * unless something between that node and the roots switches it off. One thread uses a scanner,
 * which allocates nothing once it is made.
 */
public final class FeatureScanner {
  /** A bound this many times above the values at both ends of a sliver shows a pulse inside it. */
  private static final double HIDDEN_PEAK = 100;

  private final FeatureNode[] nodes;
  private final int[] roots;
  private final NodeBounds bounds;
  private final HazardTests tests;
  private final boolean[] smooth;

  /** The nodes that are 0 and stay so when the unknowns move. A height guessed at 0 does not. */
  private final boolean[] vanishes;

  /** A scanner that reads the leaves afresh for each stretch. */
  public FeatureScanner(FeatureGraph graph, LeafValues leaves) {
    nodes = graph.nodes;
    roots = graph.roots;
    bounds = new NodeBounds(nodes, leaves);
    tests = new HazardTests(bounds);
    smooth = new boolean[nodes.length];
    vanishes = new boolean[nodes.length];
    Arrays.fill(smooth, true);
  }

  /** Whether a rule with a few nodes between these times sees all that the formulas do there. */
  public boolean isSmooth(double from, double to) {
    bounds.cover(from, to);
    for (int id = 0; id < nodes.length; id++) {
      judge(id, nodes[id]);
    }
    for (int root : roots) {
      if (!smooth[root]) {
        return false;
      }
    }
    return true;
  }

  /**
   * The end of the longest smooth stretch that halving finds, or {@code from} if it would be
   * shorter than {@code shortest}.
   */
  public double reach(double from, double to, double shortest) {
    double end = to;
    while (!isSmooth(from, end)) {
      end = from + (end - from) / 2;
      if (!(end - from >= shortest && Double.isFinite(end))) {
        return from;
      }
    }
    // Halving alone would waste up to half of each stretch.
    double longer = end + (end - from) / 2;
    return longer < to && isSmooth(from, longer) ? longer : end;
  }

  /**
   * Whether a stretch too thin to cut holds a whole pulse. An edge or a singular point there does
   * no harm.
   */
  public boolean hidesPulse(double from, double to) {
    // The next sliver is included, as a pulse exactly between the two would be inside neither.
    if (isSmooth(from, to + (to - from))) {
      return false;
    }
    for (int id = 0; id < nodes.length; id++) {
      if (!smooth[id] && peaksInside(id, nodes[id])) {
        return true;
      }
    }
    return false;
  }

  private boolean peaksInside(int id, FeatureNode node) {
    if (node.primitive() == Primitive.DIVIDE) {
      // A numerator that nears 0 as well makes an edge, as in u/√(ε + u²).
      int b = node.b();
      return (node.degree() == nodes[b].degree() || bounds.smallest(node.a()) > 0)
          && bounds.smallest(b) > 0
          && HIDDEN_PEAK * bounds.smallest(b) < bounds.samples(b).leastSizeAtEnds();
    }
    return (node.primitive() == Primitive.EXP || node.primitive() == Primitive.POW)
        && Double.isFinite(bounds.largest(id))
        && bounds.largest(id) > HIDDEN_PEAK * bounds.samples(id).sizeAtEnds();
  }

  private void judge(int id, FeatureNode node) {
    int a = node.a();
    if (node.primitive() == Primitive.SELECT && bounds.low[a] == bounds.high[a]) {
      int branch = bounds.low[a] != 0 ? node.b() : node.c();
      vanishes[id] = vanishes[branch];
      smooth[id] = smooth[branch];
    } else {
      vanishes[id] = (bounds.largest(id) == 0 && !node.movable()) || isExtinguished(id, node);
      smooth[id] =
          vanishes[id]
              || isSaturated(id, node)
              || (smooth[a] && smooth[node.b()] && smooth[node.c()] && tests.isSmooth(id, node));
    }
  }

  private boolean isExtinguished(int id, FeatureNode node) {
    int a = node.a();
    int b = node.b();
    return switch (node.primitive()) {
      case MULTIPLY -> vanishes[a] || vanishes[b];
      case DIVIDE -> vanishes[a] || bounds.smallest(b) > HazardTests.HUGE;
      case NEGATE -> vanishes[a];
      case EXP -> bounds.high[id] < HazardTests.TINY;
      case POW ->
          bounds.largest(id) < HazardTests.TINY && (bounds.low[b] > 1 || bounds.smallest(a) > 0);
      default -> false;
    };
  }

  /** Whether a function has reached its limit, where it no longer depends on its argument. */
  private boolean isSaturated(int id, FeatureNode node) {
    return switch (node.primitive()) {
      case TANH, ERF -> bounds.smallest(id) == 1;
      case EXPM1 -> bounds.high[id] == -1 || bounds.low[id] > HazardTests.HUGE;
      case EXP, SINH, COSH -> bounds.smallest(id) > HazardTests.HUGE;
      default -> false;
    };
  }
}
