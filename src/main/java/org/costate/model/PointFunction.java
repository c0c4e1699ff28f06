package org.costate.model;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Kernel;
import org.costate.formula.Port;
import org.costate.formula.Scope;

/**
 * Formulas at one moment, and the gradient of the first. They are compiled over just the states,
 * slots and data that they use, so that the same error of different states is the same code.
 */
public final class PointFunction {
  private final int[] states;
  private final int[] slots;
  private final int[] activeSlots;
  private final List<String> dataKeys;
  private final Graph graph = new Graph();
  private final int[] roots;
  private final Differentiable function;
  private final boolean squaredResidual;
  private final int firstInputSlot;

  PointFunction(Slots layout, BitSet varied, List<Formula> formulas) {
    Map<Integer, Integer> usedStates = new LinkedHashMap<>();
    Map<Integer, Integer> usedSlots = new LinkedHashMap<>();
    Map<String, Integer> usedData = new LinkedHashMap<>();
    Scope scope =
        layout.scope(
            graph,
            i -> number(usedStates, i),
            i -> number(usedSlots, i),
            key -> number(usedData, key));
    roots = formulas.stream().mapToInt(scope::node).toArray();
    states = usedStates.keySet().stream().mapToInt(Integer::intValue).toArray();
    slots = usedSlots.keySet().stream().mapToInt(Integer::intValue).toArray();
    dataKeys = new ArrayList<>(usedData.keySet());
    BitSet active = new BitSet();
    IntStream.range(0, slots.length).filter(k -> varied.get(slots[k])).forEach(active::set);
    activeSlots = active.stream().map(k -> slots[k]).toArray();
    int residual = graph.subtract(graph.input(Port.STATE, 0), graph.input(Port.SEED, 0));
    squaredResidual =
        roots[0] == graph.multiply(residual, residual)
            && states.length == 1
            && dataKeys.size() == 1;
    function = new Differentiable(graph, roots, states.length, active);
    firstInputSlot = layout.input(0);
  }

  private static <K> int number(Map<K, Integer> numbers, K key) {
    return numbers.computeIfAbsent(key, added -> numbers.size());
  }

  /** The states that the formulas use, in the order in which the kernel takes them. */
  public int[] states() {
    return states;
  }

  /** The slots by which the kernel differentiates, in its order. */
  public int[] activeSlots() {
    return activeSlots;
  }

  /** The position in {@link #activeSlots} of the derivative by the time, or −1 if there is none. */
  public int positionOfTime() {
    return IntStream.range(0, activeSlots.length)
        .filter(k -> activeSlots[k] == Slots.SHIFT)
        .findFirst()
        .orElse(-1);
  }

  /** The keys of the data that the kernel takes as its seed. */
  public List<String> dataKeys() {
    return dataKeys;
  }

  /** Whether the first formula is just (state − data)². */
  public boolean isSquaredResidual() {
    return squaredResidual;
  }

  /** Writes the formulas, then the first one's derivative by each state and each active slot. */
  public Kernel newKernel() {
    return function.gradient().newKernel();
  }

  /**
   * Lets a caller read the graph and the formulas' nodes, with the kernel's numbering of states,
   * slots and data. It must neither change nor keep them.
   */
  public <T> T analyse(BiFunction<Graph, int[], T> analysis) {
    synchronized (graph) {
      return analysis.apply(graph, roots);
    }
  }

  public int size() {
    return function.size();
  }

  public double[] newSlots() {
    return new double[slots.length];
  }

  /**
   * Picks the kernel's slots from those of a solution, with the inputs as they are at that time.
   */
  public void gather(Solution solution, double time, double[] into) {
    double[] all = solution.slots();
    for (int k = 0; k < slots.length; k++) {
      into[k] = slots[k] < firstInputSlot ? all[slots[k]] : solution.inputSlotAt(slots[k], time);
    }
  }
}
