package org.costate.formula;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/**
 * Expressions in which equal parts are one node, so that definitions cost only their text. A node
 * is a number larger than those of its operands; every pass is a loop, never a recursion.
 */
public final class Graph {
  /** Up to this a whole power is a few products, which are quicker than a call to pow. */
  private static final int LARGEST_UNROLLED_POWER = 16;

  static final int NONE = -1;

  /** For an input, {@code a} is the port and {@code b} the index. */
  private record Node(Op op, int a, int b, int c, double value) {}

  private final List<Node> nodes = new ArrayList<>();
  private final Map<Node, Integer> known = new HashMap<>();

  /** An empty graph. */
  public Graph() {}

  public int constant(double value) {
    return intern(new Node(Op.CONSTANT, NONE, NONE, NONE, value));
  }

  public int time() {
    return intern(new Node(Op.TIME, NONE, NONE, NONE, 0));
  }

  public int input(Port port, int index) {
    return intern(new Node(Op.INPUT, port.position, index, NONE, 0));
  }

  public int add(int a, int b) {
    if (is(a, 0) || is(b, 0)) {
      return is(a, 0) ? b : a;
    }
    if (op(b) == Op.NEGATE) {
      return subtract(a, operand(b, 0));
    }
    return op(a) == Op.NEGATE
        ? subtract(b, operand(a, 0))
        : node(Op.ADD, Math.min(a, b), Math.max(a, b), NONE);
  }

  public int subtract(int a, int b) {
    if (is(a, 0) || is(b, 0)) {
      return is(b, 0) ? a : negate(b);
    }
    return op(b) == Op.NEGATE ? add(a, operand(b, 0)) : node(Op.SUBTRACT, a, b, NONE);
  }

  public int multiply(int a, int b) {
    return product(Op.MULTIPLY, a, b);
  }

  /** A product of the chain rule, in which 0 times ∞ or NaN is 0. */
  int chain(int a, int b) {
    return product(isConstant(a) || isConstant(b) ? Op.MULTIPLY : Op.CHAIN, a, b);
  }

  /** Negations move out of a product, where they may cancel or turn a sum into a difference. */
  private int product(Op op, int a, int b) {
    if (is(a, 1) || is(b, 1)) {
      return is(a, 1) ? b : a;
    }
    if (is(a, -1) || is(b, -1)) {
      return negate(is(a, -1) ? b : a);
    }
    if (op(a) == Op.NEGATE) {
      return negate(product(op, operand(a, 0), b));
    }
    return op(b) == Op.NEGATE
        ? negate(product(op, a, operand(b, 0)))
        : node(op, Math.min(a, b), Math.max(a, b), NONE);
  }

  int divide(int a, int b) {
    return is(b, 1) ? a : node(Op.DIVIDE, a, b, NONE);
  }

  public int reciprocal(int a) {
    return divide(constant(1), a);
  }

  int negate(int a) {
    return op(a) == Op.NEGATE ? operand(a, 0) : apply(Op.NEGATE, a);
  }

  int power(int base, int exponent) {
    double n = isConstant(exponent) && !isConstant(base) ? value(exponent) : Double.NaN;
    if (n == 0.5) {
      return apply(Op.SQRT, base);
    }
    if (n != Math.rint(n) || Math.abs(n) > LARGEST_UNROLLED_POWER) {
      return apply(Op.POW, base, exponent);
    }
    int result = constant(1);
    int square = base;
    for (int bits = (int) Math.abs(n); bits > 0; bits >>= 1) {
      result = (bits & 1) == 1 ? multiply(result, square) : result;
      square = multiply(square, square);
    }
    return n < 0 ? divide(constant(1), result) : result;
  }

  int select(int condition, int then, int otherwise) {
    if (isConstant(condition)) {
      return value(condition) != 0 ? then : otherwise;
    }
    return then == otherwise ? then : node(Op.SELECT, condition, then, otherwise);
  }

  /** The node as a condition: 1 where it is not 0. */
  public int truth(int a) {
    return op(a).isCondition() ? a : apply(Op.NOT, apply(Op.EQUAL, a, constant(0)));
  }

  int apply(Op op, int a) {
    return node(op, a, NONE, NONE);
  }

  int apply(Op op, int a, int b) {
    return node(op, a, b, NONE);
  }

  int node(Op op, int a, int b, int c) {
    if (isConstant(a) && (b == NONE || isConstant(b)) && (c == NONE || isConstant(c))) {
      Object[] operands = new Object[op.arity];
      for (int k = 0; k < op.arity; k++) {
        operands[k] = value(k == 0 ? a : k == 1 ? b : c);
      }
      return constant(op.apply(operands));
    }
    return intern(new Node(op, a, b, c, 0));
  }

  /** The node's operation, with each operand k replaced by the node {@code images[k]}. */
  int rebuild(int id, int[] images) {
    Node node = nodes.get(id);
    if (node.op.arity == 0) {
      return id;
    }
    return node(
        node.op,
        images[node.a],
        node.b == NONE ? NONE : images[node.b],
        node.c == NONE ? NONE : images[node.c]);
  }

  private int intern(Node node) {
    Integer id = known.putIfAbsent(node, nodes.size());
    if (id != null) {
      return id;
    }
    nodes.add(node);
    return nodes.size() - 1;
  }

  /** The number of nodes. */
  public int size() {
    return nodes.size();
  }

  Op op(int id) {
    return nodes.get(id).op;
  }

  /** The name of the node's operation, such as {@code ADD} or {@code EXP}. */
  public String operationName(int id) {
    return op(id).name();
  }

  /** One of the nodes that an operation acts on, counted from 0. */
  public int operand(int id, int position) {
    Node node = nodes.get(id);
    return position == 0 ? node.a : position == 1 ? node.b : node.c;
  }

  /** The value of a constant; 0 for any other node. */
  public double value(int id) {
    return nodes.get(id).value;
  }

  boolean isConstant(int id) {
    return op(id) == Op.CONSTANT;
  }

  private boolean is(int id, double value) {
    return isConstant(id) && value(id) == value;
  }

  /** The index that the node reads from the port, or −1 if it is not such an input. */
  public int indexIn(Port port, int id) {
    Node node = nodes.get(id);
    return node.op == Op.INPUT && node.a == port.position ? node.b : NONE;
  }

  /** The nodes that the roots are made of, themselves included. */
  BitSet partsOf(int... roots) {
    BitSet parts = new BitSet();
    for (int root : roots) {
      parts.set(root);
    }
    for (int id = parts.length() - 1; id >= 0; id = parts.previousSetBit(id - 1)) {
      for (int k = 0; k < op(id).arity; k++) {
        parts.set(operand(id, k));
      }
    }
    return parts;
  }

  /** The nodes that are, or are made of, a leaf that passes the test. */
  BitSet dependents(IntPredicate leaf) {
    BitSet found = new BitSet();
    for (int id = 0; id < size(); id++) {
      boolean depends = op(id).arity == 0 && leaf.test(id);
      for (int k = 0; k < op(id).arity; k++) {
        depends |= found.get(operand(id, k));
      }
      found.set(id, depends);
    }
    return found;
  }

  /** The nodes that read any of these indices from a port. */
  public BitSet readers(Port port, BitSet indices) {
    return dependents(leaf -> indexIn(port, leaf) >= 0 && indices.get(indexIn(port, leaf)));
  }

  /** The indices that the roots read from a port. */
  public BitSet inputsOf(Port port, int... roots) {
    BitSet indices = new BitSet();
    partsOf(roots).stream()
        .map(id -> indexIn(port, id))
        .filter(index -> index >= 0)
        .forEach(indices::set);
    return indices;
  }
}
