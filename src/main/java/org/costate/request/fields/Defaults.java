package org.costate.request.fields;

import java.util.LinkedHashMap;
import java.util.Map;

/** Lays named values over their defaults. */
public final class Defaults {
  private Defaults() {}

  /** A new map in the order of the defaults, followed by the names that only the overrides have. */
  public static <V> Map<String, V> overridden(Map<String, V> defaults, Map<String, V> overrides) {
    Map<String, V> merged = new LinkedHashMap<>(defaults);
    merged.putAll(overrides);
    return merged;
  }
}
