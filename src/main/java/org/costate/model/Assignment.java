package org.costate.model;

import java.util.BitSet;
import java.util.Map;
import org.costate.formula.Differentiable;
import org.costate.formula.Formula;
import org.costate.formula.Graph;
import org.costate.formula.Port;

/** What an event does: the states that it sets, their new values, and the slots that those read. */
record Assignment(int[] targets, Differentiable function, BitSet reads) {
  static Assignment of(Slots slots, Map<String, Formula> formulas) {
    Graph graph = new Graph();
    int[] roots = formulas.values().stream().mapToInt(slots.scope(graph)::node).toArray();
    return new Assignment(
        formulas.keySet().stream().mapToInt(slots::position).toArray(),
        new Differentiable(graph, roots, slots.states.size(), slots.activeAndTime()),
        graph.inputsOf(Port.SLOTS, roots));
  }
}
