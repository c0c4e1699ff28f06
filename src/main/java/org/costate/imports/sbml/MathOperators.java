package org.costate.imports.sbml;

import static org.costate.formula.Formula.number;
import static org.costate.imports.sbml.Maths.call;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.jspecify.annotations.Nullable;

/** The operators of SBML's MathML, in the terms of our formulas. */
final class MathOperators {
  private static final Map<String, Operator> RELATIONS =
      Map.of(
          "eq", Operator.EQUAL,
          "neq", Operator.NOT_EQUAL,
          "lt", Operator.LESS,
          "leq", Operator.LESS_OR_EQUAL,
          "gt", Operator.GREATER,
          "geq", Operator.GREATER_OR_EQUAL);

  /** MathML's names for functions of C and MATLAB. */
  private static final Map<String, String> SYNONYMS =
      Map.of(
          "pow", "power", "sqrt", "root", "log10", "log", "ceil", "ceiling", "asin", "arcsin",
          "acos", "arccos", "atan", "arctan");

  private MathOperators() {}

  /** Applies an operator; the qualifier is the degree of a root or the base of a logarithm. */
  static Formula apply(XmlElement operator, List<Formula> given, @Nullable Formula qualifier) {
    if (qualifier == null && given.size() == 2 && Set.of("log", "root").contains(operator.name())) {
      // libSBML takes a bare first argument for the base or the degree.
      return apply(operator, given.subList(1, 2), given.get(0));
    }
    Operator relation = RELATIONS.get(operator.name());
    if (relation != null) {
      if (relation == Operator.NOT_EQUAL && given.size() > 2) {
        expect(operator, operator.name(), 2, given);
      }
      List<Formula> links = new ArrayList<>();
      for (int i = 1; i < given.size(); i++) {
        links.add(call(relation, given.get(i - 1), given.get(i)));
      }
      return Maths.joined(Operator.AND, links, 1);
    }
    return switch (operator.name()) {
      case "plus" -> Maths.sum(given);
      case "times" -> Maths.product(given);
      case "and" -> given.size() == 1 ? truth(given.get(0)) : Maths.joined(Operator.AND, given, 1);
      case "or" -> given.size() == 1 ? truth(given.get(0)) : Maths.joined(Operator.OR, given, 0);
      case "xor" -> given.isEmpty() ? number(0) : parity(given);
      case "min" -> Maths.joined(Operator.MIN, given, Double.POSITIVE_INFINITY);
      case "max" -> Maths.joined(Operator.MAX, given, Double.NEGATIVE_INFINITY);
      case "minus" -> given.size() == 1 ? Maths.negate(given.get(0)) : binary(operator, given);
      case "divide", "power", "quotient", "rem", "implies" -> binary(operator, given);
      case "log" ->
          Maths.logarithm(only(operator, given), qualifier == null ? number(10) : qualifier);
      case "root" ->
          qualifier == null || Maths.is(qualifier, 2)
              ? call(Operator.SQRT, only(operator, given))
              : call(Operator.POW, only(operator, given), Maths.over(number(1), qualifier));
      default ->
          Maths.function(operator.name())
              .orElseThrow(() -> MathMl.notSbml(operator))
              .apply(only(operator, given));
    };
  }

  /**
   * The value of a call to a function that the model does not define, if its name has only one
   * meaning. That excludes log, which is natural in some tools and decimal in others.
   */
  static Optional<Formula> usual(XmlElement function, List<Formula> given) {
    String name = SYNONYMS.getOrDefault(function.text(), function.text());
    boolean known =
        SYNONYMS.containsKey(function.text())
            || Set.of("min", "max", "power").contains(name)
            || Maths.function(name).isPresent();
    if (!known || given.isEmpty()) {
      return Optional.empty();
    }
    if (name.equals("log") || name.equals("root")) {
      expect(function, function.text(), 1, given);
    }
    return Optional.of(apply(function.create(name, "", List.of()), given, null));
  }

  static void expect(XmlElement place, String name, int wanted, List<?> given) {
    if (given.size() != wanted) {
      throw Refusal.of(
          place.place()
              + Refusal.quote(name)
              + (" takes " + wanted + (wanted == 1 ? " argument" : " arguments"))
              + (" but has " + given.size() + "."));
    }
  }

  private static Formula only(XmlElement operator, List<Formula> given) {
    expect(operator, operator.name(), 1, given);
    return given.get(0);
  }

  private static Formula binary(XmlElement operator, List<Formula> given) {
    expect(operator, operator.name(), 2, given);
    Formula a = given.get(0);
    Formula b = given.get(1);
    return switch (operator.name()) {
      case "minus" -> Maths.minus(a, b);
      case "divide" -> Maths.over(a, b);
      case "power" -> call(Operator.POW, a, b);
      case "quotient" -> quotient(a, b);
      case "rem" -> Maths.minus(a, Maths.times(b, quotient(a, b)));
      default -> call(Operator.OR, call(Operator.NOT, a), b);
    };
  }

  /** MathML rounds toward zero, so that the remainder has the sign of a. */
  private static Formula quotient(Formula a, Formula b) {
    Formula ratio = Maths.over(a, b);
    return call(
        Operator.IF,
        call(Operator.LESS, ratio, number(0)),
        call(Operator.CEIL, ratio),
        call(Operator.FLOOR, ratio));
  }

  private static Formula parity(List<Formula> parts) {
    if (parts.size() == 1) {
      return truth(parts.get(0));
    }
    int half = parts.size() / 2;
    return call(
        Operator.NOT_EQUAL,
        parity(parts.subList(0, half)),
        parity(parts.subList(half, parts.size())));
  }

  private static Formula truth(Formula formula) {
    return call(Operator.IF, formula, number(1), number(0));
  }
}
