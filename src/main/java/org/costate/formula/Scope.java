package org.costate.formula;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Gives names their meaning in a graph. A definition is built once, when it is first used. */
public final class Scope {
  private final Function<String, @Nullable Formula> definitions;
  private final ToIntFunction<String> leaves;
  private final Map<String, Integer> nodes = new HashMap<>();
  private final Lowering lowering;

  /**
   * Makes a scope over a graph.
   *
   * @param definitions the formula that a name stands for, or null
   * @param leaves the node of any other name
   * @param data the node of {@code data(KEY)}
   */
  public Scope(
      Graph graph,
      Function<String, @Nullable Formula> definitions,
      ToIntFunction<String> leaves,
      ToIntFunction<String> data) {
    this.definitions = definitions;
    this.leaves = leaves;
    this.lowering = new Lowering(graph, this::resolve, data);
  }

  public int node(Formula formula) {
    return lowering.lower(formula);
  }

  // The stack is explicit because a chain of definitions can be thousands long.
  private int resolve(String wanted) {
    Integer known = nodes.get(wanted);
    if (known != null) {
      return known;
    }
    Deque<String> pending = new ArrayDeque<>();
    Set<String> opened = new HashSet<>();
    pending.push(wanted);
    int last = Graph.NONE;
    while (!pending.isEmpty()) {
      String name = pending.element();
      Formula formula = definitions.apply(name);
      if (nodes.containsKey(name)) {
        pending.pop();
      } else if (formula != null && opened.add(name)) {
        for (Formula.Name used : formula.names()) {
          if (opened.contains(used.name()) && !nodes.containsKey(used.name())) {
            throw new IllegalArgumentException("The definition of " + name + " is circular.");
          }
          pending.push(used.name());
        }
      } else {
        last = formula == null ? leaves.applyAsInt(name) : lowering.lower(formula);
        nodes.put(name, last);
      }
    }
    return last;
  }
}
