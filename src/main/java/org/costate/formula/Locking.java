package org.costate.formula;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Makes piecewise formulas smooth within a solver step.
 *
 * <p>A switch is a comparison, sign, abs, min, max or floor of something that changes in time. Its
 * level is the branch that it is on. Locking a formula makes each switch read its level from a
 * slot, which the solver holds fixed during a step. The step then keeps its order, and the solver
 * finds the time at which a level changes as a root of the switch's function.
 */
public final class Locking {
  /** What the level of a switch is. */
  public enum Kind {
    /** The sign of its function. The formulas may jump there. */
    SIGN,
    /** The sign of its function. The formulas only bend there: abs, min and max. */
    KINK,
    /** Its function, rounded down. */
    STAIR
  }

  /**
   * One switch. An inner switch comes before those that use it.
   *
   * @param function the node whose value decides the level
   * @param slope its derivative by time if it is a straight line in time alone, or else −1
   * @param equality whether a formula asks for the level 0 itself
   * @param moves whether its function reads the state or an active slot
   */
  public record Switch(Kind kind, int function, int slope, boolean equality, boolean moves) {
    /** Whether its crossings can be computed ahead. */
    public boolean isTimed() {
      return slope != Graph.NONE;
    }
  }

  private record Key(Kind kind, int a, int b) {}

  private final Graph graph;
  private final int firstSlot;
  private final int releaseSlot;
  private final int fixedSlots;
  private final Map<Key, Integer> numbers = new HashMap<>();
  private final List<Key> keys = new ArrayList<>();
  private final BitSet equalities = new BitSet();

  /**
   * Prepares to lock nodes of a graph.
   *
   * @param fixedSlots the slots below this number do not change during a solve
   * @param releaseSlot while this slot is not 0, released formulas follow their functions freely
   * @param firstSlot the slot of the first switch's level; the others follow
   */
  public Locking(Graph graph, int fixedSlots, int releaseSlot, int firstSlot) {
    this.graph = graph;
    this.fixedSlots = fixedSlots;
    this.releaseSlot = releaseSlot;
    this.firstSlot = firstSlot;
  }

  /**
   * The roots, rewritten so that each switch reads its level from a slot. What reads {@link
   * Port#SEED} is left as it is.
   */
  public int[] lock(int[] roots) {
    BitSet varying =
        graph.dependents(
            leaf ->
                graph.op(leaf) == Op.TIME
                    || graph.indexIn(Port.STATE, leaf) >= 0
                    || graph.indexIn(Port.SLOTS, leaf) >= fixedSlots);
    varying.andNot(graph.dependents(leaf -> graph.indexIn(Port.SEED, leaf) >= 0));
    BitSet parts = graph.partsOf(roots);
    int[] images = new int[parts.length()];
    for (int id = parts.nextSetBit(0); id >= 0; id = parts.nextSetBit(id + 1)) {
      images[id] = varying.get(id) ? locked(id, images) : graph.rebuild(id, images);
    }
    return Arrays.stream(roots).map(root -> images[root]).toArray();
  }

  /**
   * Rewrites locked roots so that, while the release slot is not 0, they take the branch that their
   * arguments call for. The solver needs that where the held branch has no value, as sqrt(x) has
   * none once x has passed 0.
   */
  public int[] releasable(int[] lockedRoots) {
    List<Switch> switches = switches(new BitSet());
    int[] functions = keys.stream().mapToInt(this::function).toArray();
    int[] images = new int[graph.size()];
    int release = graph.input(Port.SLOTS, releaseSlot);
    // The node of a level is made after that of its function, so the function is rewritten first.
    for (int id = 0; id < images.length; id++) {
      int number = graph.indexIn(Port.SLOTS, id) - firstSlot;
      boolean frees =
          number >= 0 && keys.get(number).kind != Kind.STAIR && !switches.get(number).isTimed();
      images[id] =
          frees
              ? graph.select(release, graph.apply(Op.SIGN, images[functions[number]]), id)
              : graph.rebuild(id, images);
    }
    return Arrays.stream(lockedRoots).map(root -> images[root]).toArray();
  }

  private int locked(int id, int[] images) {
    Op op = graph.op(id);
    if (op.arity == 0) {
      return id;
    }
    int zero = graph.constant(0);
    int a = images[graph.operand(id, 0)];
    int b = op.arity > 1 ? images[graph.operand(id, 1)] : zero;
    return switch (op) {
      case LESS, ATMOST, EQUAL -> graph.apply(op, sign(Kind.SIGN, a, b, op == Op.EQUAL), zero);
      case SIGN -> sign(Kind.SIGN, a, zero, false);
      case MIN -> graph.select(isBelow(a, b), a, b);
      case MAX -> graph.select(isBelow(a, b), b, a);
      case ABS ->
          graph.select(
              graph.op(a) == Op.SUBTRACT
                  ? isBelow(graph.operand(a, 0), graph.operand(a, 1))
                  : isBelow(a, zero),
              graph.negate(a),
              a);
      case FLOOR -> level(new Key(Kind.STAIR, a, zero), false);
      default -> graph.rebuild(id, images);
    };
  }

  private int isBelow(int a, int b) {
    return graph.apply(Op.LESS, sign(Kind.KINK, a, b, false), graph.constant(0));
  }

  private int sign(Kind kind, int a, int b, boolean equality) {
    int level = level(new Key(kind, Math.min(a, b), Math.max(a, b)), equality);
    return a <= b ? level : graph.negate(level);
  }

  private int level(Key key, boolean equality) {
    function(key);
    int number = numbers.computeIfAbsent(key, added -> keys.size());
    if (number == keys.size()) {
      keys.add(key);
    }
    equalities.set(number, equality || equalities.get(number));
    return graph.input(Port.SLOTS, firstSlot + number);
  }

  private int function(Key key) {
    return key.kind == Kind.KINK ? graph.apply(Op.GAP, key.a, key.b) : graph.subtract(key.a, key.b);
  }

  /** The switches found so far, in the order of their slots. */
  public List<Switch> switches(BitSet activeSlots) {
    int[] functions = keys.stream().mapToInt(this::function).toArray();
    int one = graph.constant(1);
    int[] slopes =
        new Derivatives(graph)
            .forward(functions, leaf -> graph.op(leaf) == Op.TIME ? one : Graph.NONE);
    BitSet onState = graph.dependents(leaf -> graph.indexIn(Port.STATE, leaf) >= 0);
    BitSet onTime = graph.dependents(leaf -> graph.op(leaf) == Op.TIME);
    BitSet onActive = graph.readers(Port.SLOTS, activeSlots);
    List<Switch> switches = new ArrayList<>();
    for (int i = 0; i < functions.length; i++) {
      int slope = slopes[i] == Graph.NONE ? graph.constant(0) : slopes[i];
      boolean straight = !onState.get(functions[i]) && !onTime.get(slope);
      int function = straight ? graph.subtract(keys.get(i).a, keys.get(i).b) : functions[i];
      boolean moves = onState.get(functions[i]) || onActive.get(functions[i]);
      switches.add(
          new Switch(
              keys.get(i).kind, function, straight ? slope : Graph.NONE, equalities.get(i), moves));
    }
    return switches;
  }
}
