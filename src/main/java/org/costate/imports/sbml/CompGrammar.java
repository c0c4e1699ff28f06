package org.costate.imports.sbml;

import static java.util.Map.entry;

import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;

/** The elements and attributes of the package comp, Version 1. */
final class CompGrammar {
  /** The ways in which a reference names its target. It must use exactly one. */
  static final List<String> POINTERS = List.of("portRef", "idRef", "unitRef", "metaIdRef");

  private static final Set<String> LABELS = Set.of("id", "name", "metaid", "sboTerm");

  private static final Set<String> REFERENCES =
      Set.of("port", "deletion", "replacedElement", "replacedBy", "sBaseRef", "sbaseRef");

  private static final Map<String, Set<String>> ATTRIBUTES =
      Map.of(
          "externalModelDefinition", Set.of("source", "modelRef", "md5"),
          "submodel", Set.of("modelRef", "timeConversionFactor", "extentConversionFactor"),
          "replacedElement", Set.of("submodelRef", "deletion", "conversionFactor"),
          "replacedBy", Set.of("submodelRef"));

  private static final Map<String, Set<String>> PARENTS =
      Map.ofEntries(
          entry("listOfSubmodels", Set.of("model", "modelDefinition")),
          entry("listOfPorts", Set.of("model", "modelDefinition")),
          entry("listOfDeletions", Set.of("submodel")),
          entry("submodel", Set.of("listOfSubmodels")),
          entry("port", Set.of("listOfPorts")),
          entry("deletion", Set.of("listOfDeletions")),
          entry("replacedElement", Set.of("listOfReplacedElements")),
          entry("sBaseRef", REFERENCES),
          // An early spelling, which libSBML still reads.
          entry("sbaseRef", REFERENCES));

  private CompGrammar() {}

  static boolean isComp(XmlElement element) {
    return SbmlPackages.packageOf(element.tag()).equals("comp");
  }

  /** Whether the element tells how to compose the model, and is not itself a part of it. */
  static boolean isInstruction(XmlElement element) {
    return isComp(element)
        && !Set.of("submodel", "port", "listOfPorts", "listOfSubmodels").contains(element.name());
  }

  /** Refuses an element that comp does not allow in this parent. */
  static void check(XmlElement element, XmlElement parent) {
    String name = element.name();
    boolean comp = isComp(element);
    boolean allowed =
        comp
            ? Set.of("listOfReplacedElements", "replacedBy").contains(name)
                || PARENTS.getOrDefault(name, Set.of()).contains(parent.name())
            : !isComp(parent)
                || parent.name().equals("modelDefinition")
                || !SbmlPackages.packageOf(element.tag()).isEmpty();
    if (!allowed) {
      throw element.fault(Refusal.quote(name) + " cannot stand in <" + parent.name() + ">.");
    }
    if (comp) {
      check(element);
    }
  }

  /**
   * Refuses unknown attributes. Drafts of comp had more conversion factors, which change values.
   */
  static void check(XmlElement element) {
    for (QName attribute : element.attributes().keySet()) {
      String name = attribute.getLocalPart();
      String space = attribute.getNamespaceURI();
      if ((space.isEmpty() || space.equals(element.tag().getNamespaceURI()))
          && !LABELS.contains(name)
          && !ATTRIBUTES.getOrDefault(element.name(), Set.of()).contains(name)
          && !(REFERENCES.contains(element.name()) && POINTERS.contains(name))) {
        throw element.fault(
            "the attribute "
                + Refusal.quote(name)
                + " of <"
                + element.name()
                + "> is not supported.");
      }
    }
  }
}
