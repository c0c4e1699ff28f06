package org.costate.imports.sbml;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.costate.imports.sbml.SbmlDocuments.Definition;
import org.jspecify.annotations.Nullable;

/** The main model or one copy of a model definition, and what references into it mean. */
final class CompInstance {
  /** The separator that libSBML and the SBML test suite use in flattened ids. */
  private static final String SEPARATOR = "__";

  /** The submodel element that brings this instance in; null for the main model. */
  final @Nullable CompPart submodel;

  final CompPart model;

  /** Every element outside MathML, in the file's order. */
  final List<CompPart> parts = new ArrayList<>();

  private final Definition definition;
  private final String prefix;
  private final int depth;
  private final Map<String, CompInstance> submodels = new LinkedHashMap<>();
  private final Map<String, CompPart> ids = new HashMap<>();
  private final Map<String, CompPart> packageIds = new HashMap<>();
  private final Map<String, CompPart> metaIds = new HashMap<>();
  private final Map<String, CompPart> units = new HashMap<>();
  private final Map<String, CompPart> ports = new HashMap<>();

  private CompInstance(Definition definition, @Nullable CompPart submodel) {
    this.definition = definition;
    this.submodel = submodel;
    prefix =
        submodel == null
            ? ""
            : submodel.instance.prefix + submodel.element.attribute("id") + SEPARATOR;
    depth = submodel == null ? 0 : submodel.instance.depth + 1;
    model = new CompPart(this, definition.model(), submodel);
  }

  /** The main model and all submodels, each before those inside it, with their flattened ids. */
  static List<CompInstance> all(SbmlDocuments documents, FreshNames names, CompLimits limits) {
    List<CompInstance> all = new ArrayList<>();
    new CompInstance(documents.main(), null).instantiate(documents, names, limits, all);
    return all;
  }

  /** Says where a part is, at the end of its title. */
  String suffix() {
    return prefix.isEmpty()
        ? ""
        : " of the submodel " + quote(prefix.substring(0, prefix.length() - SEPARATOR.length()));
  }

  /** The innermost instance that holds both this one and the other, or is one of them. */
  CompInstance shared(CompInstance other) {
    CompInstance deeper = depth >= other.depth ? this : other;
    CompInstance rest = depth >= other.depth ? other : this;
    return equals(other) ? this : Objects.requireNonNull(deeper.submodel).instance.shared(rest);
  }

  /** The part that has an id in this model. */
  CompPart part(String id, XmlElement use) {
    return lookUp(ids, "id", id, use);
  }

  /** The parameter that an attribute of {@code use} names as a conversion factor, if it has one. */
  @Nullable CompPart factor(XmlElement use, String attribute) {
    String id = use.attribute(attribute);
    CompPart factor = id.isEmpty() ? null : part(id, use);
    if (factor != null && !factor.is("parameter")) {
      throw use.fault("the " + attribute + " " + quote(id) + " is not a parameter.");
    }
    return factor;
  }

  CompInstance submodel(String id, XmlElement use) {
    return lookUp(submodels, "submodel", id, use);
  }

  /** The part of this instance, or of one inside it, to which an SBaseRef points. */
  CompPart resolve(XmlElement reference) {
    List<String> given =
        CompGrammar.POINTERS.stream().filter(key -> !reference.attribute(key).isEmpty()).toList();
    if (given.size() != 1) {
      throw reference.fault(
          "<" + reference.name() + "> needs exactly one of portRef, idRef, unitRef and metaIdRef.");
    }
    String id = reference.attribute(given.get(0));
    CompPart target =
        switch (given.get(0)) {
          case "portRef" -> throughPort(id, reference);
          case "unitRef" -> lookUp(units, "unit", id, reference);
          case "metaIdRef" -> lookUp(metaIds, "metaid", id, reference);
          default ->
              !ids.containsKey(id) && packageIds.containsKey(id)
                  ? Objects.requireNonNull(packageIds.get(id))
                  : part(id, reference);
        };
    List<XmlElement> inner =
        reference.children().stream().filter(c -> c.name().equalsIgnoreCase("sBaseRef")).toList();
    if (inner.isEmpty()) {
      return target;
    }
    if (inner.size() > 1 || !target.is("submodel")) {
      throw inner
          .get(0)
          .fault(
              inner.size() > 1
                  ? "<" + reference.name() + "> has a second <sBaseRef>."
                  : "<sBaseRef> looks into " + target.title() + ", which is not a submodel.");
    }
    return target
        .instance
        .submodel(target.element.attribute("id"), reference)
        .resolve(inner.get(0));
  }

  private CompPart throughPort(String id, XmlElement reference) {
    XmlElement port = lookUp(ports, "port", id, reference).element;
    if (!port.attribute("portRef").isEmpty()) {
      throw port.fault("the port " + quote(id) + " points to a port of its own model.");
    }
    return resolve(port);
  }

  private <T> T lookUp(Map<String, T> known, String kind, String id, XmlElement use) {
    T found = known.get(id);
    if (found == null) {
      throw use.fault(
          (prefix.isEmpty() ? "" : "in the model" + suffix() + ", ")
              + Refusal.unknown(kind, id, known.keySet()));
    }
    return found;
  }

  private void instantiate(
      SbmlDocuments documents, FreshNames names, CompLimits limits, List<CompInstance> all) {
    all.add(this);
    limits.countText(prefix);
    index(model, false);
    for (CompPart part : parts) {
      String id = part.element.attribute("id");
      if (part.isLocal()) {
        part.name = id;
      } else if (part.equals(ids.get(id)) && !CompGrammar.isComp(part.element)) {
        part.name = names.fresh(limits.countText(prefix + id));
      }
    }
    for (CompPart part : parts) {
      if (part.is("submodel") && CompGrammar.isComp(part.element)) {
        Definition inner = documents.definition(part.element, definition.path());
        checkNesting(inner, part);
        limits.countCopy(inner.model(), false);
        CompInstance instance = new CompInstance(inner, part);
        submodels.put(part.element.attribute("id"), instance);
        instance.instantiate(documents, names, limits, all);
      }
    }
  }

  private void checkNesting(Definition inner, CompPart part) {
    String id = inner.model().attribute("id");
    if (part.element.attribute("id").isEmpty()) {
      throw part.element.fault("<submodel> has no id.");
    }
    for (CompPart at = part; at != null; at = at.instance.submodel) {
      Definition outer = at.instance.definition;
      if (outer.path().equals(inner.path()) && outer.model().attribute("id").equals(id)) {
        throw part.element.fault(
            "the model " + quote(id) + " contains itself, through " + part.title() + ".");
      }
    }
    if (depth >= CompLimits.MAX_DEPTH) {
      throw part.element.fault(
          "the submodels pass the nesting limit of " + CompLimits.MAX_DEPTH + ".");
    }
  }

  private void index(CompPart part, boolean inPackage) {
    parts.add(part);
    String metaId = part.element.attribute("metaid");
    if (!metaId.isEmpty()) {
      declare(metaIds, "metaid", metaId, part);
    }
    String id = part.element.attribute("id");
    if (inPackage) {
      packageIds.putIfAbsent(id, part);
    } else if (!id.isEmpty() && !part.equals(model) && !part.isLocal()) {
      declare(part.is("port") ? ports : part.is("unitDefinition") ? units : ids, "id", id, part);
    }
    for (XmlElement element : part.element.children()) {
      CompGrammar.check(element, part.element);
      CompPart child = new CompPart(this, element, part);
      part.children.add(child);
      if (!child.is("math")) {
        String owner = SbmlPackages.packageOf(element.tag());
        index(child, inPackage || !(owner.isEmpty() || owner.equals("comp")));
      }
    }
  }

  private static void declare(Map<String, CompPart> known, String kind, String id, CompPart part) {
    if (known.put(id, part) != null) {
      throw part.element.fault("the " + kind + " " + quote(id) + " is used twice.");
    }
  }
}
