package org.costate.formula;

import static org.costate.formula.Graph.NONE;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Exact derivatives as further nodes of a graph, in forward and in reverse mode (Griewank and
 * Walther, Evaluating Derivatives). Either costs a small multiple of the function. {@link
 * Graph#NONE} stands for a derivative that is 0 by structure.
 */
final class Derivatives {
  /** Each entry is a node or two, so this holds the sparse Jacobian to about 100 MiB. */
  private static final int MAX_ENTRIES = 600_000;

  private final Graph graph;
  private long entriesMade;

  Derivatives(Graph graph) {
    this.graph = graph;
  }

  /** The derivative of each root along the direction that {@code seedOfLeaf} gives. */
  int[] forward(int[] roots, IntUnaryOperator seedOfLeaf) {
    BitSet parts = graph.partsOf(roots);
    int[] tangent = new int[parts.length()];
    for (int id = parts.nextSetBit(0); id >= 0; id = parts.nextSetBit(id + 1)) {
      int arity = graph.op(id).arity;
      tangent[id] = arity == 0 ? seedOfLeaf.applyAsInt(id) : NONE;
      for (int k = 0; k < arity; k++) {
        tangent[id] = sum(tangent[id], through(id, k, tangent[graph.operand(id, k)], false));
      }
    }
    return Arrays.stream(roots).map(root -> tangent[root]).toArray();
  }

  /** The cotangent of every node that {@code roots} are made of, given one seed for each root. */
  int[] reverse(int[] roots, int[] seeds, IntPredicate activeLeaf) {
    BitSet active = graph.dependents(activeLeaf);
    int[] cotangent = new int[graph.size()];
    Arrays.fill(cotangent, NONE);
    for (int i = 0; i < roots.length; i++) {
      cotangent[roots[i]] = sum(cotangent[roots[i]], seeds[i]);
    }
    // These may be infinite while nothing flows into them: the nodes of a branch that is not taken,
    // and those of a denominator that has overflowed, as that of 1/cosh(u)² does.
    BitSet mayBeIdle = new BitSet();
    BitSet overflows = overflowing();
    for (int id = cotangent.length - 1; id >= 0; id--) {
      for (int k = 0; cotangent[id] != NONE && k < graph.op(id).arity; k++) {
        int operand = graph.operand(id, k);
        if (active.get(operand)) {
          cotangent[operand] =
              sum(cotangent[operand], through(id, k, cotangent[id], mayBeIdle.get(id)));
          boolean divides = graph.op(id) == Op.POW || (graph.op(id) == Op.DIVIDE && k == 1);
          if (mayBeIdle.get(id) || condition(id) != NONE || (divides && overflows.get(operand))) {
            mayBeIdle.set(operand);
          }
        }
      }
    }
    return cotangent;
  }

  /** The nodes that are made of an exponential. */
  private BitSet overflowing() {
    BitSet found = new BitSet();
    for (int id = 0; id < graph.size(); id++) {
      Op op = graph.op(id);
      boolean grows = op == Op.EXP || op == Op.EXPM1 || op == Op.COSH || op == Op.SINH;
      for (int k = 0; k < op.arity; k++) {
        grows |= found.get(graph.operand(id, k));
      }
      found.set(id, grows);
    }
    return found;
  }

  /**
   * For each root, its nonzero derivatives; empty if there are too many to hold.
   *
   * @param columnOf the column of a node to differentiate by, and negative for any other
   */
  Optional<SparseRow[]> sparse(int[] roots, IntUnaryOperator columnOf) {
    BitSet parts = graph.partsOf(roots);
    int[] usesLeft = new int[parts.length()];
    parts.stream()
        .forEach(
            id -> {
              for (int k = 0; k < graph.op(id).arity; k++) {
                usesLeft[graph.operand(id, k)]++;
              }
            });
    Arrays.stream(roots).forEach(root -> usesLeft[root]++);
    @Nullable SparseRow[] rows = new SparseRow[parts.length()];
    for (int id = parts.nextSetBit(0); id >= 0; id = parts.nextSetBit(id + 1)) {
      rows[id] = row(id, columnOf.applyAsInt(id), rows, usesLeft);
      if (entriesMade > MAX_ENTRIES) {
        return Optional.empty();
      }
    }
    return Optional.of(Arrays.stream(roots).mapToObj(root -> rows[root]).toArray(SparseRow[]::new));
  }

  record SparseRow(Map<Integer, Integer> entries) {}

  private SparseRow row(int id, int ownColumn, @Nullable SparseRow[] rows, int[] usesLeft) {
    SparseRow row = new SparseRow(new TreeMap<>());
    if (ownColumn >= 0) {
      row.entries.put(ownColumn, graph.constant(1));
    }
    for (int k = 0; k < graph.op(id).arity; k++) {
      int operand = graph.operand(id, k);
      SparseRow from = rows[operand];
      if (--usesLeft[operand] == 0) {
        rows[operand] = null;
      }
      if (from == null) {
        continue;
      }
      // A sum reuses its larger operand's row instead of copying it, so n terms cost O(n), not
      // O(n²).
      boolean passesOn = graph.op(id) == Op.ADD || (graph.op(id) == Op.SUBTRACT && k == 0);
      if (passesOn && usesLeft[operand] == 0 && from.entries.size() > row.entries.size()) {
        row.entries.forEach((column, node) -> from.entries.merge(column, node, graph::add));
        row = from;
        continue;
      }
      entriesMade += from.entries.size();
      for (Map.Entry<Integer, Integer> entry : from.entries.entrySet()) {
        int term = through(id, k, entry.getValue(), false);
        if (term != NONE) {
          row.entries.merge(entry.getKey(), term, graph::add);
        }
      }
    }
    return row;
  }

  private int sum(int a, int b) {
    return a == NONE ? b : b == NONE ? a : graph.add(a, b);
  }

  /** The condition under which a select, min or max takes the first of its two values. */
  private int condition(int id) {
    return switch (graph.op(id)) {
      case SELECT -> graph.operand(id, 0);
      case MIN -> graph.apply(Op.LESS, graph.operand(id, 0), graph.operand(id, 1));
      case MAX -> graph.apply(Op.ATMOST, graph.operand(id, 1), graph.operand(id, 0));
      default -> NONE;
    };
  }

  /** {@code flow} times the derivative of the node by its operand number {@code k}. */
  private int through(int id, int k, int flow, boolean mayBeIdle) {
    Op op = graph.op(id);
    if (flow == NONE
        || op.isCondition()
        || op == Op.SIGN
        || op == Op.FLOOR
        || (op == Op.SELECT && k == 0)) {
      return NONE;
    }
    return switch (op) {
      case ADD -> flow;
      case SUBTRACT, GAP -> k == 0 ? flow : graph.negate(flow);
      case NEGATE -> graph.negate(flow);
      case MULTIPLY ->
          mayBeIdle
              ? graph.chain(flow, graph.operand(id, 1 - k))
              : graph.multiply(flow, graph.operand(id, 1 - k));
      case SELECT, MIN, MAX ->
          k == op.arity - 2
              ? graph.select(condition(id), flow, graph.constant(0))
              : graph.select(condition(id), graph.constant(0), flow);
      default -> graph.chain(flow, slope(id, k));
    };
  }

  private int slope(int id, int k) {
    int a = graph.operand(id, 0);
    int b = graph.operand(id, 1);
    int one = graph.constant(1);
    return switch (graph.op(id)) {
      case CHAIN -> k == 0 ? b : a;
      case DIVIDE -> k == 0 ? inverse(b) : graph.negate(graph.multiply(id, inverse(b)));
      case POW ->
          k == 0 ? graph.node(Op.POWBYBASE, a, b, id) : graph.apply(Op.POWBYEXPONENT, a, id);
      case ABS -> graph.apply(Op.SIGN, a);
      case SQRT -> graph.apply(Op.SQRTSLOPE, id);
      case EXP -> id;
      case EXPM1 -> graph.apply(Op.EXP, a);
      case LOG -> inverse(a);
      case LOG1P -> inverse(graph.add(one, a));
      case LOG10 -> graph.divide(graph.constant(1 / Math.log(10)), a);
      case SIN -> graph.apply(Op.COS, a);
      case COS -> graph.negate(graph.apply(Op.SIN, a));
      case TAN -> graph.add(one, square(id));
      case ASIN -> inverseRoot(graph.subtract(one, square(a)));
      case ACOS -> graph.negate(inverseRoot(graph.subtract(one, square(a))));
      case ATAN -> inverse(graph.add(one, square(a)));
      case SINH -> graph.apply(Op.COSH, a);
      case COSH -> graph.apply(Op.SINH, a);
      case TANH -> graph.subtract(one, square(id));
      case ASINH -> inverseRoot(graph.add(square(a), one));
      case ACOSH -> inverseRoot(graph.subtract(square(a), one));
      case ATANH -> inverse(graph.subtract(one, square(a)));
      case ERF ->
          graph.multiply(
              graph.constant(2 / Math.sqrt(Math.PI)), graph.apply(Op.EXP, graph.negate(square(a))));
      case LGAMMA -> graph.apply(Op.DIGAMMA, a);
      case DIGAMMA -> graph.apply(Op.TRIGAMMA, a);
      case FACTORIAL -> graph.multiply(id, graph.apply(Op.DIGAMMA, graph.add(a, one)));
      default -> throw new IllegalStateException("No derivative of " + graph.op(id));
    };
  }

  private int square(int a) {
    return graph.multiply(a, a);
  }

  private int inverse(int a) {
    return graph.divide(graph.constant(1), a);
  }

  private int inverseRoot(int a) {
    return inverse(graph.apply(Op.SQRT, a));
  }
}
