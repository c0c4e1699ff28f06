package org.costate.imports.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.namespace.QName;

/**
 * Takes out of a flat model what packages add without changing a value, and names the rest. That a
 * file declares a package means nothing: only what it uses counts.
 */
final class SbmlPackages {
  private static final Pattern PACKAGE =
      Pattern.compile("http://www\\.sbml\\.org/sbml/level3/version\\d+/(\\w{1,40})/version\\d+");

  /**
   * Packages that only draw or label a model, or that lend it Version 2's MathML. The random
   * functions of distrib are csymbols, which are refused where they stand.
   */
  private static final Set<String> HARMLESS =
      Set.of("layout", "render", "groups", "req", "annot", "distrib", "l3v2extendedmath");

  /** Packages that say how a model behaves, whatever the file's {@code required} claims. */
  private static final Set<String> BEHAVIOURAL =
      Set.of("comp", "fbc", "qual", "multi", "spatial", "arrays", "dyn");

  /** The parts of packages that only label a model, or offer parts that nothing uses. */
  private static final Map<String, Set<String>> IDLE =
      Map.of(
          "comp",
          Set.of("listOfModelDefinitions", "listOfExternalModelDefinitions", "listOfPorts"),
          "fbc",
          Set.of(
              "strict",
              "charge",
              "chemicalFormula",
              "listOfGeneProducts",
              "geneProductAssociation"));

  /** Whether the file requires each package that it declares, by namespace. */
  private final Map<String, Boolean> required = new HashMap<>();

  private final Map<String, String> refusals = new LinkedHashMap<>();
  private final Map<String, String> notes = new LinkedHashMap<>();
  private final XmlElement core;

  SbmlPackages(XmlElement root) {
    root.attributes()
        .forEach(
            (name, value) -> {
              if (isDeclaration(name)) {
                required.put(name.getNamespaceURI(), !Set.of("false", "0").contains(value.strip()));
              }
            });
    // Most files have no package, and need no second tree.
    boolean plain =
        !root.holds(
            part ->
                inPackage(part.tag())
                    || part.attributes().keySet().stream().anyMatch(this::inPackage));
    core = plain ? root : strip(root);
  }

  /** The package to which an element or attribute belongs, or the empty string. */
  static String packageOf(QName name) {
    if (!name.getNamespaceURI().contains("/level3/") || name.getNamespaceURI().endsWith("/core")) {
      return "";
    }
    Matcher matcher = PACKAGE.matcher(name.getNamespaceURI());
    return matcher.matches() ? matcher.group(1) : "";
  }

  static boolean isDeclaration(QName attribute) {
    return attribute.getLocalPart().equals("required") && !attribute.getNamespaceURI().isEmpty();
  }

  /** The document without the elements of any package. */
  XmlElement core() {
    return core;
  }

  List<String> refusals() {
    return List.copyOf(refusals.values());
  }

  List<String> notes() {
    return List.copyOf(notes.values());
  }

  private XmlElement strip(XmlElement element) {
    for (QName attribute : element.attributes().keySet()) {
      if (!isDeclaration(attribute) && inPackage(attribute)) {
        judge(element, attribute);
      }
    }
    List<XmlElement> kept = new ArrayList<>();
    for (XmlElement child : element.children()) {
      if (inPackage(child.tag())) {
        if (!child.name().startsWith("listOf") || !child.children().isEmpty()) {
          judge(child, child.tag());
        }
      } else {
        kept.add(strip(child));
      }
    }
    return element.withChildren(kept);
  }

  private boolean inPackage(QName name) {
    return required.containsKey(name.getNamespaceURI()) || !packageOf(name).isEmpty();
  }

  private void judge(XmlElement element, QName name) {
    String known = packageOf(name);
    if (HARMLESS.contains(known)
        || IDLE.getOrDefault(known, Set.of()).contains(name.getLocalPart())) {
      return;
    }
    String title =
        "SBML package " + Refusal.quote(known.isEmpty() ? name.getNamespaceURI() : known);
    if (BEHAVIOURAL.contains(known) || required.getOrDefault(name.getNamespaceURI(), true)) {
      String part = Refusal.quote(name.getLocalPart());
      refusals.putIfAbsent(
          title, element.place() + part + " of the " + title + " is not supported.");
    } else {
      notes.put(title, "The optional " + title + " is not used.");
    }
  }
}
