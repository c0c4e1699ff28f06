package org.costate.imports.table.layout;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Headers or other labels, found by a name that may be spelt a little differently. */
public final class LabelIndex {
  private static final int EXACT = 0;

  private static final int ANY_CASE = 1;

  private static final int NO_SEPARATORS = 2;

  private static final int NO_UNIT = 3;

  /** How many spellings are tried: exact, in any case, without separators, without the unit. */
  public static final int LEVELS = 4;

  /** A longer label is matched only exactly, which bounds the cost of the patterns. */
  private static final int LONGEST_LABEL = 200;

  private static final Pattern UNIT =
      Pattern.compile("(.+?) ?(?:\\(([^()]+)\\)|\\[([^\\[\\]]+)\\]| / (.+))");
  private static final Pattern SEPARATORS = Pattern.compile("[\\s_]|(?<=\\p{L})[.-]");

  private final List<String> all;
  private final List<Map<String, List<Integer>>> byLevel = new ArrayList<>();

  public LabelIndex(List<String> all) {
    this.all = all;
    for (int level = 0; level < LEVELS; level++) {
      Map<String, List<Integer>> positions = new HashMap<>();
      for (int i = 0; i < all.size(); i++) {
        positions.computeIfAbsent(key(all.get(i), level), key -> new ArrayList<>()).add(i);
      }
      byLevel.add(positions);
    }
  }

  public List<String> all() {
    return all;
  }

  /** The positions of the labels that match at the strictest level at which any does. */
  public List<Integer> find(String name) {
    for (int level = 0; level < LEVELS; level++) {
      List<Integer> found = find(name, level);
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  public List<Integer> find(String name, int level) {
    // The name keeps its own brackets: conc (mean) does not mean conc (sd).
    return byLevel.get(level).getOrDefault(key(name, Math.min(level, NO_SEPARATORS)), List.of());
  }

  /** The label in lower case, without separators or a unit. */
  public static String bare(String label) {
    return key(label, NO_UNIT);
  }

  /** The unit in a label such as {@code time (h)}, or the empty string. */
  static String unit(String label) {
    Matcher parts = UNIT.matcher(label.length() > LONGEST_LABEL ? "" : plain(label));
    for (int group = 2; group <= 4 && parts.matches(); group++) {
      if (parts.group(group) != null) {
        return parts.group(group);
      }
    }
    return "";
  }

  private static String key(String label, int level) {
    if (level == EXACT || label.length() > LONGEST_LABEL) {
      return label;
    }
    String key = plain(label).toLowerCase(Locale.ROOT);
    if (level == NO_UNIT) {
      Matcher parts = UNIT.matcher(key);
      key = parts.matches() ? parts.group(1) : key;
    }
    return level == ANY_CASE ? key : SEPARATORS.matcher(key).replaceAll("");
  }

  private static String plain(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFKC).replaceAll("\\s+", " ").strip();
  }
}
