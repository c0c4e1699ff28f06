package org.costate.imports.sbml;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.costate.imports.sbml.CompPart.Replacement;

/** Carries out one instance's deletions and replacements, once those inside it are done. */
final class CompReplacements {
  private CompReplacements() {}

  static void apply(CompInstance instance) {
    // An element that is replaced itself first collects what it replaces, and passes that on.
    for (String kind : List.of("deletion", "replacedElement", "replacedBy")) {
      for (CompPart part : instance.parts) {
        if (part.is(kind) && CompGrammar.isComp(part.element)) {
          CompPart parent = Objects.requireNonNull(part.parent);
          switch (kind) {
            case "deletion" -> delete(part.element, Objects.requireNonNull(parent.parent));
            case "replacedElement" -> replace(part.element, Objects.requireNonNull(parent.parent));
            default -> giveWay(part.element, parent);
          }
        }
      }
    }
  }

  private static void delete(XmlElement deletion, CompPart submodel) {
    CompInstance inner = submodel.instance.submodel(submodel.element.attribute("id"), deletion);
    CompPart target = target(inner, deletion).standIn();
    if (target.replacement != null) {
      throw deletion.fault(target.title() + " is both replaced and deleted.");
    }
    target.deleted = true;
  }

  private static void replace(XmlElement reference, CompPart holder) {
    CompInstance inner = holder.instance.submodel(reference.attribute("submodelRef"), reference);
    // To replace a deletion only records why it was made.
    if (reference.attribute("deletion").isEmpty()) {
      CompPart factor = holder.instance.factor(reference, "conversionFactor");
      link(target(inner, reference).standIn(), new Replacement(holder, factor, false), reference);
    } else if (CompGrammar.POINTERS.stream().anyMatch(key -> !reference.attribute(key).isEmpty())) {
      throw reference.fault("<replacedElement> names both a deletion and an element.");
    }
  }

  private static void giveWay(XmlElement reference, CompPart holder) {
    CompInstance inner = holder.instance.submodel(reference.attribute("submodelRef"), reference);
    CompPart target = target(inner, reference);
    link(holder, new Replacement(target, null, true), reference);
    CompPart heir = target.standIn();
    if (!holder.name.isEmpty() && !holder.isLocal() && !heir.isLocal()) {
      heir.name = holder.name;
    }
  }

  private static CompPart target(CompInstance inner, XmlElement reference) {
    CompPart target = inner.resolve(reference);
    if (CompGrammar.isInstruction(target.element) || target.equals(target.instance.model)) {
      throw reference.fault("to delete or replace " + target.title() + " is not supported.");
    }
    return target;
  }

  private static void link(CompPart old, Replacement replacement, XmlElement reference) {
    CompPart by = replacement.by();
    if (replacement.equals(old.replacement)) {
      return;
    }
    if (old.deleted || old.replacement != null) {
      throw reference.fault(
          old.title() + (old.deleted ? " is both replaced and deleted." : " is replaced twice."));
    }
    if (by.last().equals(old)) {
      throw reference.fault("the replacements of " + old.title() + " are circular.");
    }
    if (old.hasValue() != by.hasValue()
        || Stream.of("functionDefinition", "submodel")
            .anyMatch(kind -> old.is(kind) != by.is(kind))) {
      throw reference.fault(by.title() + " cannot replace " + old.title() + ".");
    }
    if (replacement.factor() != null && !old.hasValue()) {
      throw reference.fault(old.title() + " has no value to which a conversionFactor could apply.");
    }
    old.replacement = replacement;
  }
}
