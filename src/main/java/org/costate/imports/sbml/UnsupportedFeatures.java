package org.costate.imports.sbml;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;

/** Finds the features of SBML that a request cannot express, and names each kind once. */
final class UnsupportedFeatures {
  private static final Pattern PACKAGE =
      Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w{1,40})/version\\d+");

  /** Packages that only draw or label a model, or that lend it Version 2's MathML. */
  private static final Set<String> HARMLESS =
      Set.of("layout", "render", "groups", "l3v2extendedmath");

  private final Map<String, String> found = new LinkedHashMap<>();

  private UnsupportedFeatures() {}

  static List<String> in(XmlElement root) {
    UnsupportedFeatures search = new UnsupportedFeatures();
    search.visit(root, "");
    return List.copyOf(search.found.values());
  }

  /** Whether the element belongs to a package that can be left out. */
  static boolean isDecoration(XmlElement element) {
    return HARMLESS.contains(packageOf(element.tag()));
  }

  private void visit(XmlElement element, String enclosing) {
    if (isDecoration(element)) {
      return;
    }
    String id = element.attribute("id");
    String owner = id.isEmpty() ? enclosing : " (" + element.name() + " " + Refusal.quote(id) + ")";
    reportPackage(element, element.tag());
    element
        .attributes()
        .forEach(
            (name, value) -> {
              if (!name.getLocalPart().equals("required") || isTrue(value.strip())) {
                reportPackage(element, name);
              }
            });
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
      case "reaction" -> isTrue(element.attribute("fast")) ? "a fast reaction" : "";
      case "csymbol" ->
          element.attribute("definitionURL").endsWith("/delay") ? "the delay function" : "";
      default -> "";
    };
  }

  private void reportPackage(XmlElement element, QName name) {
    String used = packageOf(name);
    if (!used.isEmpty() && !HARMLESS.contains(used)) {
      String remedy = used.equals("comp") ? " Flatten the model first." : "";
      found.putIfAbsent(
          used, element.place() + "the SBML package \"" + used + "\" is not supported." + remedy);
    } else if (used.isEmpty() && name.getLocalPart().equals("required")) {
      String unknown = "the SBML package " + Refusal.quote(name.getNamespaceURI());
      found.putIfAbsent("", element.place() + unknown + " is not supported.");
    }
  }

  private static String packageOf(QName name) {
    Matcher matcher = PACKAGE.matcher(name.getNamespaceURI());
    return matcher.matches() ? matcher.group(1) : "";
  }

  private static boolean isTrue(String value) {
    return value.equals("true") || value.equals("1");
  }
}
