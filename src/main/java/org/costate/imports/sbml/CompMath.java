package org.costate.imports.sbml;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.imports.sbml.CompPart.Replacement;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites one formula of an instance in the ids and scales of the flat model, by the section
 * "Conversion factors" of the comp specification (Smith et al., Version 1).
 */
final class CompMath {
  private static final String TIME = "timeConversionFactor";
  private static final String EXTENT = "extentConversionFactor";

  /** Marks the arguments of a function, so that no flattened id can be taken for one. */
  private static final String BOUND = "#";

  private final CompInstance instance;
  private final CompLimits limits;
  private final Map<String, CompPart> locals;
  private final Set<String> globalsRead = new HashSet<>();
  private int depth;

  /** A rewriter for a formula that can read the given local parameters, by their ids. */
  CompMath(CompInstance instance, Map<String, CompPart> locals, CompLimits limits) {
    this.instance = instance;
    this.locals = locals;
    this.limits = limits;
  }

  /** The flattened ids that the formula came to read, without its local parameters. */
  Set<String> globalsRead() {
    return globalsRead;
  }

  /** The math element of {@code owner}, which is a rule, a kinetic law or the like. */
  XmlElement rewrite(XmlElement math, XmlElement owner) {
    List<XmlElement> formulas = new ArrayList<>();
    for (XmlElement child : math.children()) {
      XmlElement formula = convert(child, Set.of());
      formulas.add(
          switch (owner.name()) {
            case "kineticLaw" ->
                scaled(formula, factors(instance, EXTENT), factors(instance, TIME));
            case "rateRule" -> scaled(formula, factors(owner, "variable"), factors(instance, TIME));
            case "assignmentRule", "eventAssignment" ->
                scaled(formula, factors(owner, "variable"), List.of());
            case "initialAssignment" -> scaled(formula, factors(owner, "symbol"), List.of());
            // Only a delay of 0 is supported, and no factor changes that.
            default -> formula;
          });
    }
    return math.withChildren(formulas);
  }

  /** The value that a part has in its own model, as a formula of the flat one. */
  XmlElement read(CompPart part, XmlElement use) {
    if (++depth > CompLimits.MAX_DEPTH) {
      throw use.fault("the conversion factors of " + part.title() + " are circular.");
    }
    List<CompPart> above = new ArrayList<>();
    List<CompPart> below = factors(part);
    // A kinetic law has been scaled, so that whoever reads it must undo this.
    CompInstance reader = readerOfReaction(part);
    if (reader != null) {
      above.addAll(factors(reader, TIME));
      below.addAll(factors(reader, EXTENT));
    }
    XmlElement value = scaled(id(part, use), above, below);
    depth--;
    return value;
  }

  private XmlElement convert(XmlElement element, Set<String> bound) {
    if (element.name().equals("ci")) {
      return bound.contains(element.text())
          ? element.create("ci", BOUND + element.text(), element.children())
          : read(lookUp(element), element);
    }
    if (isSymbol(element, "time")) {
      return scaled(element, List.of(), factors(instance, TIME));
    }
    if (isRateOf(element)) {
      return rateOf(element, bound);
    }
    Set<String> inside = bound;
    if (element.name().equals("lambda")) {
      inside = new HashSet<>();
      for (XmlElement argument : element.children("bvar")) {
        for (XmlElement name : argument.children()) {
          inside.add(name.text());
        }
      }
    }
    List<XmlElement> children = new ArrayList<>();
    for (XmlElement child : element.children()) {
      children.add(convert(child, inside));
    }
    return children.isEmpty() ? element : element.withChildren(children);
  }

  private boolean isRateOf(XmlElement element) {
    if (!element.name().equals("apply") || element.children().size() != 2) {
      return false;
    }
    XmlElement operator = MathMl.unwrapped(element.children().get(0));
    return isSymbol(operator, "rateOf")
        || (operator.name().equals("ci")
            && MathMl.standsForRateOf(lookUp(operator).last().element));
  }

  /** With x = y/c and τ = t/T, dx/dτ = (T/c)·dy/dt while c is constant. */
  private XmlElement rateOf(XmlElement call, Set<String> bound) {
    XmlElement argument = MathMl.unwrapped(call.children().get(1));
    List<CompPart> below = List.of();
    XmlElement flat;
    if (argument.name().equals("ci") && !bound.contains(argument.text())) {
      CompPart part = lookUp(argument);
      below = factors(part);
      flat = id(part, argument);
    } else {
      flat = convert(argument, bound);
    }
    for (CompPart factor : below) {
      if (!CoreGrammar.isTrue(factor.last().element.attribute("constant"))) {
        throw call.fault(
            "rateOf is not supported for an id whose conversion factor is not constant, as is "
                + (factor.title() + "."));
      }
    }
    XmlElement symbol =
        call.create("csymbol", "", List.of()).with("definitionURL", MathMl.SYMBOLS + "rateOf");
    return scaled(call.withChildren(List.of(symbol, flat)), factors(instance, TIME), below);
  }

  private static boolean isSymbol(XmlElement element, String name) {
    return element.name().equals("csymbol")
        && element.attribute("definitionURL").equals(MathMl.SYMBOLS + name);
  }

  /** A deleted local parameter no longer hides the model's id. */
  private CompPart lookUp(XmlElement ci) {
    CompPart local = locals.get(ci.text());
    return local != null && !local.deleted ? local : instance.part(ci.text(), ci);
  }

  private XmlElement id(CompPart part, XmlElement use) {
    CompPart survivor = part.survivor(use);
    if (survivor.isLocal() && !survivor.equals(locals.get(survivor.element.attribute("id")))) {
      throw use.fault(
          survivor.title() + " cannot replace " + part.title() + " outside its own reaction.");
    }
    if (survivor.name.isEmpty()) {
      throw use.fault(survivor.title() + " has no id by which a formula could read it.");
    }
    if (!survivor.isLocal()) {
      globalsRead.add(survivor.name);
    }
    return use.create("ci", limits.countText(survivor.name), List.of());
  }

  /**
   * The model in whose scales of time and extent a part means a reaction's rate, if it does. A
   * replacement passes a value on unscaled, so that is the outermost model on the way.
   */
  private static @Nullable CompInstance readerOfReaction(CompPart part) {
    CompInstance reader = part.instance;
    for (Replacement next : part.replacements()) {
      reader = reader.shared(next.by().instance);
    }
    return part.last().is("reaction") ? reader : null;
  }

  private List<CompPart> factors(XmlElement assignment, String target) {
    return factors(instance.part(assignment.attribute(target), assignment));
  }

  private static List<CompPart> factors(CompPart part) {
    List<CompPart> factors = new ArrayList<>();
    for (Replacement replacement : part.replacements()) {
      if (replacement.factor() != null) {
        factors.add(replacement.factor());
      }
    }
    return factors;
  }

  /** The factors of one kind on all the submodels from an instance up to the main model. */
  private static List<CompPart> factors(CompInstance from, String kind) {
    List<CompPart> factors = new ArrayList<>();
    for (CompPart submodel = from.submodel;
        submodel != null;
        submodel = submodel.instance.submodel) {
      CompPart factor = submodel.instance.factor(submodel.element, kind);
      if (factor != null) {
        factors.add(factor);
      }
    }
    return factors;
  }

  private XmlElement scaled(XmlElement formula, List<CompPart> above, List<CompPart> below) {
    XmlElement result = formula;
    for (CompPart factor : above) {
      result = applied("times", result, factor);
    }
    for (CompPart factor : below) {
      result = applied("divide", result, factor);
    }
    return result;
  }

  private XmlElement applied(String operator, XmlElement formula, CompPart factor) {
    List<XmlElement> parts =
        List.of(formula.create(operator, "", List.of()), formula, read(factor, formula));
    parts.forEach(part -> limits.countTerm());
    return formula.create("apply", "", parts);
  }
}
