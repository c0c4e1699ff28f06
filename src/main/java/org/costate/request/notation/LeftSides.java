package org.costate.request.notation;

import static org.costate.request.check.FaultCollector.quote;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.formula.Formula;
import org.costate.request.ModelSpec;
import org.costate.request.check.SchemaCheck;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of a model's equations. The page's {@code notation.js} follows the same grammar.
 */
public final class LeftSides {
  private static final int HIGHEST_ORDER = 4;
  private static final int MOST_TERMS = 20;
  private static final int LARGEST_COUNT = 1000;

  private static final String NAME = "[\\p{L}_][\\p{L}\\p{M}\\p{Nd}_₀-₉]*+";
  private static final String STATE = "(?<state>%1$s|\\[ ?%1$s ?]|\\( ?%1$s ?\\))".formatted(NAME);
  private static final String PRIMES = " ?(?<primes>['′’″]*+)";
  private static final String OF_TIME = "(?: ?\\( ?(?<of>%s) ?\\))?".formatted(NAME);
  private static final String ORDER = "(?<order>\\^?[1-9]|[²³⁴])?";
  private static final String BY = " ?/ ?d ?(?<by>%s)(?<again>\\^[1-9]|[²³⁴])?".formatted(NAME);

  private static final Pattern PRIMED = Pattern.compile(STATE + PRIMES + OF_TIME);
  private static final List<Pattern> LEIBNIZ =
      List.of(
          Pattern.compile("d" + ORDER + " ?" + STATE + OF_TIME + BY),
          Pattern.compile("d" + ORDER + BY + " ?" + STATE + OF_TIME));
  private static final Pattern INITIAL =
      Pattern.compile(
          STATE
              + PRIMES
              + " ?\\( ?(?:t_?[0₀]|(?:t ?= ?)?(?<time>[-+]?(?:\\d++\\.?\\d*+|\\.\\d++))) ?\\)");
  private static final Pattern ARROW =
      Pattern.compile("<[-=]{1,3}>|[⇌⇋⇄⇆↔⟷]|[-=]{1,3}>|[→⟶]|<-{1,3}|[←⟵]");
  private static final Pattern TERM =
      Pattern.compile("(?:(?<count>\\d++(?:\\.\\d++)?) ?[*×·]? ?)?" + STATE);

  private LeftSides() {}

  /** Each state in order, with the first key that gives it an equation. */
  public static Map<String, String> states(ModelSpec model) {
    Map<String, String> states = new LinkedHashMap<>();
    for (String key : model.equations().keySet()) {
      read(key).states().forEach(state -> states.putIfAbsent(state, key));
    }
    return states;
  }

  public static LeftSide read(String key) {
    if (Formula.isName(key)) {
      return new LeftSide.Derivative(key, 1, null);
    }
    if (key.length() > SchemaCheck.LONGEST_NAME) {
      return new LeftSide.Unreadable(
          key, "a key may have at most " + SchemaCheck.LONGEST_NAME + " characters.");
    }
    String text = key.replaceAll("[\\s\\p{Z}]+", " ").replaceAll("[−–—‐‑‒]", "-").strip();
    Matcher arrow = ARROW.matcher(text);
    if (arrow.find()) {
      return reaction(
          key, text.substring(0, arrow.start()), arrow.group(), text.substring(arrow.end()));
    }
    Matcher initial = INITIAL.matcher(text);
    if (initial.matches()) {
      String time = initial.group("time");
      return new LeftSide.InitialValue(
          state(initial) + "'".repeat(primes(initial)), time == null ? null : Double.valueOf(time));
    }
    if (text.contains("=")) {
      return new LeftSide.Unreadable(
          key,
          "a key is what stands left of the =, and its value the rest, as in \"N'\": \"r*N\".");
    }
    Matcher primed = PRIMED.matcher(text);
    if (primed.matches()) {
      return primes(primed) == 0 && primed.group("of") != null
          ? new LeftSide.Unreadable(
              key,
              "%s is no derivative. Write %s' for a state, or move the formula to \"definitions\"."
                  .formatted(quote(key), state(primed)))
          : derivative(key, state(primed), Math.max(1, primes(primed)), primed.group("of"));
    }
    return LEIBNIZ.stream()
        .map(pattern -> pattern.matcher(text))
        .filter(Matcher::matches)
        .findFirst()
        .map(match -> leibniz(key, match))
        .orElseGet(
            () ->
                new LeftSide.Unreadable(
                    key,
                    quote(key)
                        + " cannot be a name. Use letters, digits and _, and start with a letter or _."
                        + " A key may also be a derivative (x', x'', dx/dt), an initial value (x(0))"
                        + " or a reaction (A + B -> C)."));
  }

  private static LeftSide leibniz(String key, Matcher match) {
    int order = order(match.group("order"));
    String by = match.group("by");
    String again = match.group("again");
    // In d2x/dt2 the second 2 has been read as part of the name.
    if (again == null && order > 1 && by.endsWith(String.valueOf(order))) {
      return derivative(key, state(match), order, by.substring(0, by.length() - 1));
    }
    return order(again) == order
        ? derivative(key, state(match), order, by)
        : new LeftSide.Unreadable(
            key, "the orders in " + quote(key) + " differ. Write d²x/dt², or x''.");
  }

  private static int order(@Nullable String written) {
    return written == null
        ? 1
        : Integer.parseInt(Normalizer.normalize(written, Normalizer.Form.NFKC).replace("^", ""));
  }

  private static LeftSide derivative(
      String key, String state, int order, @Nullable String variable) {
    return order > HIGHEST_ORDER
        ? new LeftSide.Unreadable(
            key,
            "the order of an equation may be at most "
                + HIGHEST_ORDER
                + ". Give the lower derivatives names and equations of their own.")
        : new LeftSide.Derivative(state, order, variable);
  }

  private static LeftSide reaction(String key, String left, String arrow, String right) {
    Map<String, Double> before = species(left);
    Map<String, Double> after = species(right);
    if (before == null || after == null || (before.isEmpty() && after.isEmpty())) {
      String cause =
          right.contains(",")
              ? "the rate of a reaction is the key's value, as in \"A + B -> C\": \"k\"."
              : ARROW.matcher(right).find()
                  ? "a reaction has one arrow. Write each step by itself."
                  : "each side of a reaction is a sum such as 2 A + B, or 0 for nothing. It may have %d terms, with counts above 0 and up to %d."
                      .formatted(MOST_TERMS, LARGEST_COUNT);
      return new LeftSide.Unreadable(key, cause);
    }
    if (arrow.matches("<-+|[←⟵]")) {
      return new LeftSide.Reaction(after, before, false);
    }
    return new LeftSide.Reaction(before, after, !arrow.matches("[-=]+>|[→⟶]"));
  }

  /** Null unless the side is a sum of species. */
  private static @Nullable Map<String, Double> species(String side) {
    Map<String, Double> counts = new LinkedHashMap<>();
    if (side.strip().matches("|0|∅")) {
      return counts;
    }
    String[] terms = side.split("\\+", -1);
    for (String text : terms) {
      Matcher term = TERM.matcher(text.strip());
      if (!term.matches()) {
        return null;
      }
      counts.merge(
          state(term),
          term.group("count") == null ? 1 : Double.parseDouble(term.group("count")),
          Double::sum);
    }
    boolean sound =
        terms.length <= MOST_TERMS
            && counts.values().stream().allMatch(count -> count > 0 && count <= LARGEST_COUNT);
    return sound ? counts : null;
  }

  private static String state(Matcher match) {
    return match.group("state").replaceAll("[\\[\\]() ]", "");
  }

  private static int primes(Matcher match) {
    return match.group("primes").replace("″", "''").length();
  }

  /**
   * The formulas of a value, which commas outside brackets part. Each is padded in front, so that
   * its columns stay those of the whole text. A third holds all the rest.
   */
  public static List<String> formulas(String text) {
    List<String> parts = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int at = 0; at < text.length() && parts.size() < 2; at++) {
      char next = text.charAt(at);
      depth += next == '(' || next == '[' ? 1 : next == ')' || next == ']' ? -1 : 0;
      if (next == ',' && depth == 0) {
        parts.add(" ".repeat(start) + text.substring(start, at));
        start = at + 1;
      }
    }
    parts.add(" ".repeat(start) + text.substring(start));
    return parts;
  }
}
