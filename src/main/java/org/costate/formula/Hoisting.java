package org.costate.formula;

import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Moves subexpressions that depend on parameters alone into new slots, so that they are computed
 * once for a solve and not at every step.
 */
public final class Hoisting {
  private final Graph graph;
  private final int firstSlot;
  private final Map<Integer, Integer> slotOfNode = new LinkedHashMap<>();
  private final int[] roots;

  /**
   * Rewrites the roots.
   *
   * @param fixedSlots the slots below this number do not change during a solve
   * @param firstSlot the first free slot
   */
  public Hoisting(Graph graph, int[] roots, int fixedSlots, int firstSlot) {
    this.graph = graph;
    this.firstSlot = firstSlot;
    BitSet varying =
        graph.dependents(
            leaf ->
                !graph.isConstant(leaf)
                    && (graph.indexIn(Port.SLOTS, leaf) < 0
                        || graph.indexIn(Port.SLOTS, leaf) >= fixedSlots));
    BitSet parts = graph.partsOf(roots);
    parts.and(varying);
    int[] images = new int[graph.size()];
    for (int id = parts.nextSetBit(0); id >= 0; id = parts.nextSetBit(id + 1)) {
      boolean byFixed = graph.op(id) == Op.DIVIDE && !varying.get(graph.operand(id, 1));
      for (int k = 0; k < (byFixed ? 1 : graph.op(id).arity); k++) {
        int operand = graph.operand(id, k);
        images[operand] = varying.get(operand) ? images[operand] : hoist(operand);
      }
      images[id] =
          byFixed
              ? graph.multiply(
                  images[graph.operand(id, 0)],
                  hoist(graph.divide(graph.constant(1), graph.operand(id, 1))))
              : graph.rebuild(id, images);
    }
    this.roots =
        Arrays.stream(roots).map(root -> varying.get(root) ? images[root] : hoist(root)).toArray();
  }

  private int hoist(int id) {
    if (graph.op(id).arity == 0) {
      return id;
    }
    return graph.input(
        Port.SLOTS, slotOfNode.computeIfAbsent(id, node -> firstSlot + slotOfNode.size()));
  }

  /** The roots, reading the new slots. */
  public int[] roots() {
    return roots;
  }

  /** The value of each new slot, in order. */
  public int[] hoisted() {
    return slotOfNode.keySet().stream().mapToInt(Integer::intValue).toArray();
  }
}
