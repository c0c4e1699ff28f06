package org.costate.imports.sbml;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.namespace.QName;

/**
 * Turns a model that is composed of submodels (the package comp) into one plain model.
 *
 * <p>It works on the checked XML and not with JSBML's flattening, which would see neither the
 * formulas, as they are kept from JSBML, nor the limits on files and size.
 */
final class CompFlattener {
  private final CompLimits limits = new CompLimits();
  private final FreshNames names = new FreshNames(Set.of());
  private final List<CompInstance> instances;
  private final CompInstance main;

  /** The packages that any of the files declares, and whether any requires them. */
  private final Map<QName, String> declarations = new HashMap<>();

  /** The items of the flat model's lists, by the name of the list. */
  private final Map<String, List<XmlElement>> lists = new LinkedHashMap<>();

  private CompFlattener(SbmlDocuments documents) {
    instances = CompInstance.all(documents, names, limits);
    main = instances.get(0);
    for (XmlElement root : documents.roots()) {
      root.attributes()
          .forEach(
              (name, value) -> {
                if (SbmlPackages.isDeclaration(name)) {
                  declarations.merge(name, value, (a, b) -> CoreGrammar.isTrue(a.strip()) ? a : b);
                }
              });
    }
    for (int i = instances.size() - 1; i >= 0; i--) {
      CompReplacements.apply(instances.get(i));
    }
  }

  /** The root of the main file, with a model that has no submodels. */
  static XmlElement flatten(SbmlDocuments documents) {
    XmlElement root = documents.root();
    Set<String> composing = Set.of("submodel", "replacedElement", "replacedBy");
    if (!documents
        .main()
        .model()
        .holds(part -> composing.contains(part.name()) && CompGrammar.isComp(part))) {
      return root;
    }
    CompFlattener flattener = new CompFlattener(documents);
    XmlElement flat = flattener.model();
    Map<QName, String> attributes = new HashMap<>(root.attributes());
    attributes.putAll(flattener.declarations);
    return root.withAttributes(attributes)
        .withChildren(
            root.children().stream()
                .map(child -> child.name().equals("model") ? flat : child)
                .toList());
  }

  private XmlElement model() {
    XmlElement source = main.model.element;
    Map<QName, String> attributes = new HashMap<>(source.attributes());
    List<XmlElement> children = new ArrayList<>();
    for (CompInstance instance : instances) {
      if (!instance.model.survives()) {
        continue;
      }
      // What other packages say of a submodel is kept, to be judged with the rest.
      instance
          .model
          .element
          .attributes()
          .forEach(
              (name, value) -> {
                if (!name.getNamespaceURI().isEmpty()
                    && !name.getNamespaceURI()
                        .equals(instance.model.element.tag().getNamespaceURI())) {
                  attributes.putIfAbsent(name, value);
                }
              });
      for (XmlElement child : copyChildren(instance.model, true)) {
        if (isCore(child) && child.name().startsWith("listOf")) {
          list(child.name()).addAll(child.children());
        } else {
          children.add(child);
        }
      }
    }
    main.parts.forEach(this::keepId);
    lists.forEach((name, items) -> children.add(source.create(name, "", items)));
    return source
        .withAttributes(attributes)
        .with("conversionFactor", modelFactor(main))
        .withChildren(children);
  }

  private List<XmlElement> list(String name) {
    return lists.computeIfAbsent(name, key -> new ArrayList<>());
  }

  /** Where two ids of the main model are replaced by one element, both can still be read. */
  private void keepId(CompPart part) {
    CompPart last = part.last();
    if (part.hasValue()
        && !part.isLocal()
        && !last.isLocal()
        && !part.name.isEmpty()
        && last.survives()
        && !last.name.equals(part.name)) {
      XmlElement at = part.element;
      XmlElement value = new CompMath(main, Map.of(), limits).read(part, at);
      XmlElement math = at.create("math", "", List.of(value));
      list("listOfParameters").add(at.create("parameter", "", List.of()).with("id", part.name));
      list("listOfRules")
          .add(at.create("assignmentRule", "", List.of(math)).with("variable", part.name));
    }
  }

  /** The parts inside that survive. Only those that bear on values have their ids rewritten. */
  private List<XmlElement> copyChildren(CompPart parent, boolean rewrite) {
    List<XmlElement> copies = new ArrayList<>();
    for (CompPart child : parent.children) {
      if (child.deleted || child.replacement != null || CompGrammar.isComp(child.element)) {
        continue;
      }
      boolean active =
          rewrite && isCore(child.element) && !CoreGrammar.INERT.contains(child.element.name());
      if (child.is("math")) {
        copies.add(active ? math(child, parent) : child.element);
      } else {
        XmlElement copy = active ? renamed(child) : child.element;
        if (active && child.is("kineticLaw")) {
          freeGlobalIds(child);
        }
        copies.add(copy.withChildren(copyChildren(child, active)));
      }
    }
    return copies;
  }

  private boolean isCore(XmlElement element) {
    return SbmlPackages.packageOf(element.tag()).isEmpty()
        && !declarations.containsKey(new QName(element.tag().getNamespaceURI(), "required"));
  }

  private XmlElement math(CompPart math, CompPart owner) {
    return new CompMath(owner.instance, locals(owner), limits).rewrite(math.element, owner.element);
  }

  /** Renames each local parameter that would hide an id which its law reads once flattened. */
  private void freeGlobalIds(CompPart law) {
    Map<String, CompPart> locals = locals(law);
    if (locals.isEmpty()) {
      return;
    }
    CompMath trial = new CompMath(law.instance, locals, limits);
    law.element.children("math").forEach(math -> trial.rewrite(math, law.element));
    for (CompPart local : locals.values()) {
      if (trial.globalsRead().contains(local.name)) {
        do {
          local.name = names.fresh(local.element.attribute("id"));
        } while (locals.containsKey(local.name));
      }
    }
  }

  private static Map<String, CompPart> locals(CompPart owner) {
    Map<String, CompPart> locals = new LinkedHashMap<>();
    for (CompPart list : owner.children) {
      for (CompPart part : list.children) {
        if (part.isLocal() && (part.replacement != null || !list.deleted)) {
          locals.put(part.element.attribute("id"), part);
        }
      }
    }
    return locals;
  }

  private XmlElement renamed(CompPart part) {
    XmlElement element = part.element;
    if (!part.name.isEmpty()) {
      element = element.with("id", limits.countText(part.name));
    }
    if (part.is("reaction")) {
      // A reaction's compartment changes no value, and may have been deleted.
      return element.with("compartment", "");
    }
    for (String key : List.of("compartment", "species", "symbol", "variable", "conversionFactor")) {
      if (!part.element.attribute(key).isEmpty()) {
        element = element.with(key, limits.countText(target(part, key).name));
      }
    }
    if (part.is("speciesReference") && !part.element.attribute("species").isEmpty()) {
      checkModelFactor(part, target(part, "species"));
    }
    return element;
  }

  private static CompPart target(CompPart part, String key) {
    CompPart named = part.instance.part(part.element.attribute(key), part.element);
    CompPart target = named.survivor(part.element);
    if (target.isLocal() || target.name.isEmpty()) {
      throw part.element.fault(
          target.title() + " cannot replace " + named.title() + ", which is used here.");
    }
    return target;
  }

  private static String modelFactor(CompInstance instance) {
    boolean given = !instance.model.element.attribute("conversionFactor").isEmpty();
    return given ? target(instance.model, "conversionFactor").name : "";
  }

  /**
   * The specification does not say whose conversionFactor a submodel's species takes, its own
   * model's or the main one's, so the two must agree wherever it matters.
   */
  private void checkModelFactor(CompPart reference, CompPart species) {
    if (!species.element.attribute("conversionFactor").isEmpty()
        || CoreGrammar.isTrue(species.element.attribute("boundaryCondition"))) {
      return;
    }
    String common = modelFactor(main);
    String ofReaction = modelFactor(reference.instance);
    if (!modelFactor(species.instance).equals(common)
        || !(ofReaction.isEmpty() || ofReaction.equals(common))) {
      throw reference.element.fault(
          "a submodel whose conversionFactor is not that of the main model is not supported. Give "
              + (species.title() + " a conversionFactor of its own."));
    }
  }
}
