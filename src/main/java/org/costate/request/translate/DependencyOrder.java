package org.costate.request.translate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.costate.formula.Formula;
import org.costate.model.Quantity;
import org.costate.request.check.FaultCollector;
import org.jspecify.annotations.Nullable;

/**
 * Orders definitions and derived parameters by what they use. Nothing is expanded and the search
 * keeps its own stack, so a chain of any length or width costs only its text.
 */
record DependencyOrder(
    Map<String, Formula> definitions, Map<String, Quantity> parameters, FaultCollector faults) {

  /** A circle can be thousands of names long, so a message shows only its end. */
  private static final int NAMES_IN_MESSAGE = 8;

  private record Visit(String name, Formula formula, Iterator<Formula.Name> uses) {}

  /**
   * The formulas that the roots lead to, each after those that it uses. Each circle is reported.
   *
   * @param pointer the place of a name's formula
   */
  Map<String, Formula> order(Collection<String> roots, UnaryOperator<String> pointer) {
    Map<String, Formula> ordered = new LinkedHashMap<>();
    Set<String> open = new HashSet<>();
    Deque<Visit> path = new ArrayDeque<>();
    for (String root : roots) {
      enter(root, ordered, open, path);
      while (!path.isEmpty()) {
        Visit visit = path.getLast();
        if (!visit.uses().hasNext()) {
          path.removeLast();
          open.remove(visit.name());
          ordered.put(visit.name(), visit.formula());
          continue;
        }
        String next = visit.uses().next().name();
        if (open.contains(next)) {
          faults.spend("modelSize", 1, "/model", SetupTranslator.SIZE);
          faults.add(pointer.apply(next), circle(next, path));
        } else {
          enter(next, ordered, open, path);
        }
      }
    }
    return ordered;
  }

  private void enter(
      String name, Map<String, Formula> ordered, Set<String> open, Deque<Visit> path) {
    Formula formula = formulaOf(name);
    if (formula != null && !ordered.containsKey(name)) {
      List<Formula.Name> uses = formula.names();
      faults.spend("modelSize", uses.size(), "/model", SetupTranslator.SIZE);
      open.add(name);
      path.addLast(new Visit(name, formula, uses.iterator()));
    }
  }

  private @Nullable Formula formulaOf(String name) {
    return parameters.get(name) instanceof Quantity.Derived derived
        ? derived.formula()
        : definitions.get(name);
  }

  private static String circle(String start, Deque<Visit> path) {
    List<String> chain = new ArrayList<>(List.of(start));
    for (Iterator<Visit> back = path.descendingIterator(); back.hasNext(); ) {
      String name = back.next().name();
      if (name.equals(start)) {
        break;
      }
      if (chain.size() == NAMES_IN_MESSAGE) {
        chain.add(0, "…");
        break;
      }
      chain.add(0, name);
    }
    return FaultCollector.quote(start)
        + " depends on itself: "
        + start
        + " → "
        + String.join(" → ", chain)
        + ".";
  }
}
