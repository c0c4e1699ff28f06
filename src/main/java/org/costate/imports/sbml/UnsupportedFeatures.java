package org.costate.imports.sbml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the features of SBML core that a request cannot express, and names each kind once. */
final class UnsupportedFeatures {
  private static final String RANDOM = MathMl.SYMBOLS + "distrib/";

  private final Map<String, String> found = new LinkedHashMap<>();

  private UnsupportedFeatures() {}

  static List<String> in(XmlElement root) {
    UnsupportedFeatures search = new UnsupportedFeatures();
    search.visit(root, "");
    return List.copyOf(search.found.values());
  }

  /** Whether this is a delay or priority without a formula, or a delay of 0, as editors write. */
  static boolean isVoid(XmlElement element) {
    boolean delay = element.name().equals("delay");
    return (delay || element.name().equals("priority"))
        && element.children().stream()
            .allMatch(
                math ->
                    math.name().equals("math")
                        && math.text().isEmpty()
                        && math.children().stream().allMatch(value -> delay && isZero(value)));
  }

  private static boolean isZero(XmlElement formula) {
    return formula.name().equals("cn") && MathNumbers.valueOf(formula) == 0;
  }

  private void visit(XmlElement element, String enclosing) {
    if (CoreGrammar.INERT.contains(element.name()) || isVoid(element)) {
      return;
    }
    String id = element.attribute("id");
    String owner = id.isEmpty() ? enclosing : " (" + element.name() + " " + Refusal.quote(id) + ")";
    String feature = feature(element);
    if (!feature.isEmpty()) {
      found.putIfAbsent(feature, element.place() + feature + " is not supported" + owner + ".");
    }
    for (XmlElement child : element.children()) {
      visit(child, owner);
    }
  }

  private static String feature(XmlElement element) {
    return switch (element.name()) {
      case "algebraicRule" -> "an algebraic rule (algebraicRule)";
      case "delay" -> "an event delay";
      case "priority" -> "an event priority";
      case "reaction" -> CoreGrammar.isTrue(element.attribute("fast")) ? "a fast reaction" : "";
      case "csymbol" -> symbol(element.attribute("definitionURL"));
      default -> "";
    };
  }

  private static String symbol(String url) {
    if (url.startsWith(RANDOM)) {
      String name = Refusal.quote(url.substring(RANDOM.length()));
      return "the random function " + name + " of the SBML package \"distrib\"";
    }
    return url.endsWith("/delay") ? "the delay function" : "";
  }
}
