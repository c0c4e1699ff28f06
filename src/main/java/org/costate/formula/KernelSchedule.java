package org.costate.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.costate.formula.Program.Output;

/**
 * Orders a program's work so that values are used soon after they are made, and cuts it into parts
 * that HotSpot will compile: it leaves a method of over 8,000 bytes to the interpreter.
 */
final class KernelSchedule {
  /** An operation takes at most 36 bytes, so a part stays within the limit. */
  private static final int PART_SIZE = 220;

  /** The operations of one method, each after its operands, and the outputs that it writes. */
  record Part(int number, List<Integer> operations, List<Output> outputs) {}

  private final Graph graph;
  private final List<Part> parts = new ArrayList<>();
  private final int[] partOf;
  private final int[] scratchIndex;
  private final int[] uses;
  private final int[] stack;
  private int scratchSize;

  KernelSchedule(Graph graph, List<Output> outputs) {
    this.graph = graph;
    partOf = new int[graph.size()];
    scratchIndex = new int[graph.size()];
    uses = new int[graph.size()];
    stack = new int[graph.size()];
    Arrays.fill(partOf, Graph.NONE);
    Arrays.fill(scratchIndex, Graph.NONE);
    parts.add(new Part(0, new ArrayList<>(), new ArrayList<>()));
    // Nodes that were made together tend to share operands, so in this order fewer values cross
    // parts.
    for (Output output : outputs.stream().sorted(Comparator.comparingInt(Output::node)).toList()) {
      place(output.node());
      Part part = openPart();
      part.outputs.add(output);
      use(output.node(), part);
    }
  }

  private void place(int root) {
    int depth = 0;
    stack[depth++] = root;
    while (depth > 0) {
      int id = stack[depth - 1];
      int waiting = firstUnplacedOperand(id);
      if (waiting != Graph.NONE) {
        stack[depth++] = waiting;
        continue;
      }
      depth--;
      if (!isPlaced(id)) {
        Part part = openPart();
        part.operations.add(id);
        partOf[id] = part.number;
        for (int k = 0; k < graph.op(id).arity; k++) {
          use(graph.operand(id, k), part);
        }
      }
    }
  }

  private int firstUnplacedOperand(int id) {
    for (int k = 0; k < graph.op(id).arity; k++) {
      if (!isPlaced(graph.operand(id, k))) {
        return graph.operand(id, k);
      }
    }
    return Graph.NONE;
  }

  private boolean isPlaced(int id) {
    return graph.op(id).arity == 0 || partOf[id] != Graph.NONE;
  }

  private Part openPart() {
    Part last = parts.get(parts.size() - 1);
    if (last.operations.size() + last.outputs.size() >= PART_SIZE) {
      last = new Part(parts.size(), new ArrayList<>(), new ArrayList<>());
      parts.add(last);
    }
    return last;
  }

  private void use(int id, Part user) {
    uses[id]++;
    if (partOf[id] != Graph.NONE && partOf[id] != user.number && scratchIndex[id] == Graph.NONE) {
      scratchIndex[id] = scratchSize++;
    }
  }

  List<Part> parts() {
    return parts;
  }

  int partOf(int id) {
    return partOf[id];
  }

  /** Where a value waits for later parts, or {@link Graph#NONE} if none needs it. */
  int scratchIndex(int id) {
    return scratchIndex[id];
  }

  int uses(int id) {
    return uses[id];
  }

  int scratchSize() {
    return scratchSize;
  }
}
