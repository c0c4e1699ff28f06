package org.costate.imports.sbml;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Hands out names that nothing else in the request has. */
final class FreshNames {
  private final Set<String> taken;
  private final Map<String, Integer> lastSuffix = new HashMap<>();

  FreshNames(Set<String> taken) {
    this.taken = new HashSet<>(taken);
  }

  /** The wanted name if it is free, and otherwise that name with a number. */
  String fresh(String wanted) {
    String name = wanted;
    while (!taken.add(name)) {
      name = wanted + "_" + (lastSuffix.merge(wanted, 1, Integer::sum) + 1);
    }
    return name;
  }
}
