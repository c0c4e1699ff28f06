package org.costate.imports.sbml;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An element of one instance of a model, and what the models around it do to it. */
final class CompPart {
  /**
   * One replacement.
   *
   * @param factor the parameter by which the old value is multiplied to give the new one
   * @param replacedBy whether the old part chose the new one, which then takes its place and name
   */
  record Replacement(CompPart by, @Nullable CompPart factor, boolean replacedBy) {}

  private static final Set<String> VALUED =
      Set.of(
          "compartment", "species", "parameter", "localParameter", "reaction", "speciesReference");

  /** Each level of submodels can add a replacedElement and a replacedBy. */
  private static final int LONGEST_CHAIN = 2 * CompLimits.MAX_DEPTH;

  final CompInstance instance;
  final XmlElement element;

  /** The element around this one. That of a model is the submodel which brings it in. */
  final @Nullable CompPart parent;

  /** The elements inside, without those of MathML. */
  final List<CompPart> children = new ArrayList<>();

  /** The id in the flat model, or the empty string. */
  String name = "";

  boolean deleted;
  @Nullable Replacement replacement;

  CompPart(CompInstance instance, XmlElement element, @Nullable CompPart parent) {
    this.instance = instance;
    this.element = element;
    this.parent = parent;
  }

  boolean is(String kind) {
    return element.name().equals(kind);
  }

  boolean hasValue() {
    return VALUED.contains(element.name());
  }

  /** Whether this is a parameter of a kinetic law. */
  boolean isLocal() {
    return hasValue() && parent != null && parent.parent != null && parent.parent.is("kineticLaw");
  }

  /** Whether the flat model has this part. */
  boolean survives() {
    for (CompPart part = this; part != null; part = part.parent) {
      if (part.deleted || part.replacement != null) {
        return false;
      }
    }
    return true;
  }

  /** The replacements that lead from this part to the one that it finally means. */
  List<Replacement> replacements() {
    List<Replacement> chain = new ArrayList<>();
    for (Replacement next = replacement; next != null; next = next.by().replacement) {
      chain.add(next);
      if (chain.size() > LONGEST_CHAIN) {
        throw element.fault(
            title() + " passes the limit of " + LONGEST_CHAIN + " replacements in a row.");
      }
    }
    return chain;
  }

  /** The part that a reference to this one finally means. */
  CompPart last() {
    List<Replacement> chain = replacements();
    return chain.isEmpty() ? this : chain.get(chain.size() - 1).by();
  }

  /** The part that has taken this one's place through replacedBy, or else this one. */
  CompPart standIn() {
    CompPart part = this;
    for (Replacement next : replacements()) {
      if (!next.replacedBy()) {
        break;
      }
      part = next.by();
    }
    return part;
  }

  /** As {@link #last}, for a reference at {@code use} that needs the part to be there. */
  CompPart survivor(XmlElement use) {
    CompPart last = last();
    if (!last.survives()) {
      throw use.fault(last.title() + " is deleted, but is still used here.");
    }
    return last;
  }

  /** Such as {@code the species "S" of the submodel "cell"}. */
  String title() {
    String id =
        element.attribute("id").isEmpty() ? element.attribute("metaid") : element.attribute("id");
    return "the "
        + element.name()
        + (id.isEmpty() ? "" : " " + Refusal.quote(id))
        + instance.suffix();
  }
}
