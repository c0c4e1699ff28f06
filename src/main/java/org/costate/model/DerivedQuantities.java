package org.costate.model;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Port;
import org.costate.formula.Scope;

/** The quantities that are formulas of parameters, as a function of those that are not. */
final class DerivedQuantities {
  final SlotFunction function;
  private final Graph graph = new Graph();
  private final int[] roots;

  DerivedQuantities(Slots slots, Map<Integer, Formula> formulasBySlot) {
    Map<String, Formula> named = new HashMap<>();
    for (int i = 0; i < slots.parameters.size(); i++) {
      Formula formula = formulasBySlot.get(slots.parameter(i));
      if (formula != null) {
        named.put(slots.parameters.get(i), formula);
      }
    }
    Scope scope =
        new Scope(
            graph,
            name ->
                named.containsKey(name) ? named.get(name) : slots.equations.definitions().get(name),
            name -> slots.leaf(graph, name, slot -> graph.input(Port.SLOTS, slot)),
            key -> graph.constant(Double.NaN));
    int[] targets = formulasBySlot.keySet().stream().mapToInt(Integer::intValue).toArray();
    roots = formulasBySlot.values().stream().mapToInt(scope::node).toArray();
    function = new SlotFunction(targets, new Differentiable(graph, roots, 0, slots.active));
  }

  /** Adds to a set of slots those from which its members are derived. */
  void addSources(BitSet slots) {
    int[] wanted =
        IntStream.range(0, roots.length)
            .filter(k -> slots.get(function.targets()[k]))
            .map(k -> roots[k])
            .toArray();
    synchronized (graph) {
      slots.or(graph.inputsOf(Port.SLOTS, wanted));
    }
  }
}
