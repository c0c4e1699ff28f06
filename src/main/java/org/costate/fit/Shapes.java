package org.costate.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Converts between flat vectors and the nesting in which a request holds its unknowns. */
public final class Shapes {
  private Shapes() {}

  /** Puts each value at its {@link Unknown#path}. */
  public static Map<String, Object> nest(List<List<String>> paths, List<?> values) {
    Map<String, Object> root = new LinkedHashMap<>();
    Map<List<String>, Map<String, Object>> branches = new LinkedHashMap<>();
    branches.put(List.of(), root);
    for (int i = 0; i < paths.size(); i++) {
      List<String> path = paths.get(i);
      int last = path.size() - 1;
      branch(branches, path.subList(0, last)).put(path.get(last), values.get(i));
    }
    return root;
  }

  static double find(Unknown unknown, Map<String, ?> shaped) {
    Object node = shaped;
    for (String key : unknown.path()) {
      node = node instanceof Map<?, ?> map ? map.get(key) : null;
    }
    return node instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  private static Map<String, Object> branch(
      Map<List<String>, Map<String, Object>> branches, List<String> path) {
    Map<String, Object> found = branches.get(path);
    if (found == null) {
      found = new LinkedHashMap<>();
      int last = path.size() - 1;
      branch(branches, path.subList(0, last)).put(path.get(last), found);
      branches.put(path, found);
    }
    return found;
  }
}
