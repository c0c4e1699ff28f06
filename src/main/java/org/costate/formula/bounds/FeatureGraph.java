package org.costate.formula.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.bounds.FeatureNode.Hazard;

/**
 * The part of a graph that decides whether it has a narrow feature in time: the nodes that could
 * make one, what they are made of, and what lies between them and the roots. Safe to share.
 */
public final class FeatureGraph {
  /** A product of up to this many smooth factors is as smooth as a stepper needs. */
  static final int LOW_DEGREE = 8;

  /** The place of the node that stands for every operand that does not matter. */
  private static final int IGNORED = 0;

  final FeatureNode[] nodes;
  final int[] roots;
  private final BitSet states;
  private final boolean moves;

  private FeatureGraph(FeatureNode[] nodes, int[] roots, BitSet states, boolean moves) {
    this.nodes = nodes;
    this.roots = roots;
    this.states = states;
    this.moves = moves;
  }

  /**
   * Analyses nodes that were lowered from formulas; empty if they can have no feature.
   *
   * @param roles the role of each state, and at the index −1 that of the data
   * @param activeSlot whether a slot can depend on an unknown
   */
  public static Optional<FeatureGraph> of(
      Graph graph, int[] roots, IntFunction<StateRole> roles, IntPredicate activeSlot) {
    Analysis analysis = new Analysis(graph, Arrays.stream(roots).max().orElse(-1) + 1);
    analysis.classify(roles, activeSlot);
    analysis.findHazards(roots);
    return analysis.hazardous.isEmpty() ? Optional.empty() : Optional.of(analysis.extract(roots));
  }

  /** The states whose values a scan reads. */
  public BitSet states() {
    return (BitSet) states.clone();
  }

  /** Whether the place or the width of a feature can depend on an unknown. */
  public boolean moves() {
    return moves;
  }

  private static final class Analysis {
    private final Graph graph;
    private final Primitive[] primitives;
    private final Hazard[] hazards;
    private final double[] degrees;
    private final BitSet timed = new BitSet();
    private final BitSet varying = new BitSet();

    /** What reads the data or a state that is neither a clock nor held. */
    private final BitSet onSolution = new BitSet();

    private final BitSet movable = new BitSet();
    private final BitSet used = new BitSet();
    private final BitSet inverted = new BitSet();
    private final BitSet hazardous = new BitSet();

    Analysis(Graph graph, int size) {
      this.graph = graph;
      primitives = new Primitive[size];
      hazards = new Hazard[size];
      degrees = new double[size];
    }

    private int operand(int id, int position) {
      return graph.operand(id, position < primitives[id].arity ? position : 0);
    }

    private boolean anyOperand(int id, BitSet set) {
      return primitives[id].arity > 0
          && (set.get(operand(id, 0)) || set.get(operand(id, 1)) || set.get(operand(id, 2)));
    }

    private void markOperands(int id, BitSet set) {
      for (int k = 0; k < primitives[id].arity; k++) {
        set.set(operand(id, k));
      }
    }

    private int indexOf(int id) {
      return Arrays.stream(Port.values()).mapToInt(port -> graph.indexIn(port, id)).max().orElse(0);
    }

    void classify(IntFunction<StateRole> roles, IntPredicate activeSlot) {
      for (int id = 0; id < primitives.length; id++) {
        Primitive primitive = primitiveOf(id);
        primitives[id] = primitive;
        boolean isState = primitive == Primitive.STATE;
        StateRole role =
            isState || primitive == Primitive.DATA
                ? roles.apply(isState ? indexOf(id) : -1)
                : StateRole.HELD;
        boolean isClock = role == StateRole.CLOCK;
        boolean isSolution = role == StateRole.FREE || role == StateRole.FOLLOWED;
        boolean isActive = primitive == Primitive.SLOT && activeSlot.test(indexOf(id));
        timed.set(id, primitive == Primitive.TIME || isClock || anyOperand(id, timed));
        onSolution.set(id, isSolution || anyOperand(id, onSolution));
        varying.set(id, timed.get(id) || role == StateRole.FOLLOWED || anyOperand(id, varying));
        movable.set(
            id, isState || isActive || (!primitive.isStepwise() && anyOperand(id, movable)));
        degrees[id] = timed.get(id) ? degreeOf(id) : 0;
      }
    }

    private Primitive primitiveOf(int id) {
      if (graph.indexIn(Port.SLOTS, id) >= 0) {
        return Primitive.SLOT;
      }
      if (graph.indexIn(Port.STATE, id) >= 0) {
        return Primitive.STATE;
      }
      return graph.indexIn(Port.SEED, id) >= 0
          ? Primitive.DATA
          : Primitive.valueOf(graph.operationName(id));
    }

    private double degreeOf(int id) {
      if (primitives[id].arity == 0) {
        return 1;
      }
      int b = operand(id, 1);
      double first = degrees[operand(id, 0)];
      return switch (primitives[id]) {
        case MULTIPLY, DIVIDE -> first + degrees[b];
        case POW -> Math.max(1, first * Math.abs(graph.value(b)));
        case ADD, SUBTRACT, GAP, NEGATE, ABS, MIN, MAX, SELECT ->
            Math.max(first, Math.max(degrees[b], degrees[operand(id, 2)]));
        default -> 1;
      };
    }

    void findHazards(int[] roots) {
      Arrays.stream(roots).forEach(used::set);
      for (int id = used.length() - 1; id >= 0; id = used.previousSetBit(id - 1)) {
        markOperands(id, used);
        markInverted(id);
        hazards[id] = varying.get(id) ? hazardOf(id) : Hazard.NONE;
        hazardous.set(id, hazards[id] != Hazard.NONE);
      }
    }

    /** A product comes close to 0 only where a factor does, so the mark passes to the factors. */
    private void markInverted(int id) {
      switch (primitives[id]) {
        case SQRT, LOG, LOG10 -> markOperands(id, inverted);
        case DIVIDE -> inverted.set(operand(id, 1));
        case POW -> {
          double exponent = graph.value(operand(id, 1));
          if (!(exponent > 0 && exponent == Math.rint(exponent))) {
            inverted.set(operand(id, 0));
          }
        }
        default -> {}
      }
      if (inverted.get(id)) {
        switch (primitives[id]) {
          case MULTIPLY, DIVIDE, NEGATE, ABS, MIN, MAX, SELECT -> markOperands(id, inverted);
          case POW -> inverted.set(operand(id, 0));
          default -> {}
        }
      }
    }

    private Hazard hazardOf(int id) {
      return switch (primitives[id]) {
        case EXP, EXPM1, SINH, COSH -> Hazard.EXPONENTIAL;
        case TANH, ERF, ATAN, ASINH -> Hazard.SIGMOID;
        case SIN, COS, TAN -> Hazard.WAVE;
        case LOG1P -> Hazard.DIP;
        case ADD, SUBTRACT -> inverted.get(id) && !isResidual(id) ? Hazard.DIP : Hazard.NONE;
        case POW -> timed.get(id) || varying.get(operand(id, 1)) ? Hazard.POWER : Hazard.NONE;
        case FACTORIAL -> timed.get(id) ? Hazard.POWER : Hazard.NONE;
        case MULTIPLY ->
            degrees[id] > LOW_DEGREE && !onSolution.get(id) ? Hazard.POWER : Hazard.NONE;
        default -> Hazard.NONE;
      };
    }

    /**
     * Whether a sum may be the distance of a state from what it follows. That can stay close to 0
     * for ever, and be all rounding, without making any feature.
     */
    private boolean isResidual(int id) {
      return onSolution.get(id)
          && (primitives[id] == Primitive.SUBTRACT
              || (followsSolution(operand(id, 0)) && followsSolution(operand(id, 1))));
    }

    private boolean followsSolution(int id) {
      return varying.get(id) && onSolution.get(id);
    }

    FeatureGraph extract(int[] roots) {
      BitSet affected = (BitSet) hazardous.clone();
      used.stream().filter(id -> anyOperand(id, affected)).forEach(affected::set);
      BitSet bounded = (BitSet) hazardous.clone();
      for (int id = used.length() - 1; id >= 0; id = used.previousSetBit(id - 1)) {
        if (bounded.get(id)) {
          markOperands(id, bounded);
        } else if (affected.get(id)) {
          markGates(id, bounded);
        }
      }
      List<FeatureNode> nodes = new ArrayList<>();
      nodes.add(
          new FeatureNode(
              Primitive.CONSTANT, 0, 0, 0, 0, Double.NaN, Hazard.NONE, 0, true, true, false));
      int[] places = new int[primitives.length];
      BitSet states = new BitSet();
      for (int id = 0; id < primitives.length; id++) {
        if (bounded.get(id) || affected.get(id)) {
          places[id] = nodes.size();
          nodes.add(node(id, places, bounded.get(id)));
          if (primitives[id] == Primitive.STATE) {
            states.set(indexOf(id));
          }
        }
      }
      return new FeatureGraph(
          nodes.toArray(FeatureNode[]::new),
          Arrays.stream(roots).map(root -> places[root]).filter(k -> k != IGNORED).toArray(),
          states,
          hazardous.intersects(movable));
    }

    /** Marks the operands that can switch a feature off: a condition, a factor or a divisor. */
    private void markGates(int id, BitSet bounded) {
      Primitive primitive = primitives[id];
      boolean isProduct = primitive == Primitive.MULTIPLY || primitive == Primitive.DIVIDE;
      int gates = isProduct ? 2 : primitive == Primitive.SELECT ? 1 : 0;
      for (int k = 0; k < gates; k++) {
        if (!onSolution.get(operand(id, k))) {
          bounded.set(operand(id, k));
        }
      }
    }

    private FeatureNode node(int id, int[] places, boolean bounded) {
      boolean isLeaf = primitives[id].arity == 0;
      return new FeatureNode(
          primitives[id],
          isLeaf ? IGNORED : places[operand(id, 0)],
          isLeaf ? IGNORED : places[operand(id, 1)],
          isLeaf ? IGNORED : places[operand(id, 2)],
          indexOf(id),
          graph.value(id),
          hazards[id],
          degrees[id],
          bounded,
          movable.get(id),
          inverted.get(id));
    }
  }
}
