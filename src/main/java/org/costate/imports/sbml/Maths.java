package org.costate.imports.sbml;

import static java.util.Map.entry;
import static org.costate.formula.Formula.number;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.costate.formula.Formula;
import org.costate.formula.Operator;

/** Builds the formulas that SBML and PEtab share. Not part of the library's stable interface. */
public final class Maths {
  /** Past this many pieces a chain of conditions is split, to stay within the nesting limit. */
  private static final int LONGEST_CHAIN = 32;

  private static final Map<String, Operator> PLAIN =
      Map.ofEntries(
          entry("abs", Operator.ABS),
          entry("floor", Operator.FLOOR),
          entry("ceiling", Operator.CEIL),
          entry("factorial", Operator.FACTORIAL),
          entry("exp", Operator.EXP),
          entry("ln", Operator.LOG),
          entry("not", Operator.NOT),
          entry("sin", Operator.SIN),
          entry("cos", Operator.COS),
          entry("tan", Operator.TAN),
          entry("sinh", Operator.SINH),
          entry("cosh", Operator.COSH),
          entry("tanh", Operator.TANH),
          entry("arcsin", Operator.ASIN),
          entry("arccos", Operator.ACOS),
          entry("arctan", Operator.ATAN),
          entry("arcsinh", Operator.ASINH),
          entry("arccosh", Operator.ACOSH),
          entry("arctanh", Operator.ATANH));

  /** Each function that is 1 over another; its inverse is the other's inverse, of 1/x. */
  private static final Map<String, String> RECIPROCALS =
      Map.of(
          "sec", "cos", "csc", "sin", "cot", "tan", "sech", "cosh", "csch", "sinh", "coth", "tanh");

  private Maths() {}

  /** The function of one argument that has this name in MathML. */
  public static Optional<UnaryOperator<Formula>> function(String name) {
    Operator plain = PLAIN.get(name);
    if (plain != null) {
      return Optional.of(x -> call(plain, x));
    }
    boolean inverse = name.startsWith("arc");
    String other = RECIPROCALS.get(inverse ? name.substring(3) : name);
    if (other == null) {
      return Optional.empty();
    }
    return inverse
        ? function("arc" + other).map(f -> x -> f.apply(over(number(1), x)))
        : function(other).map(f -> x -> over(number(1), f.apply(x)));
  }

  public static Formula call(Operator operator, Formula... arguments) {
    return new Formula.Call(operator, List.of(arguments));
  }

  public static Formula sum(List<Formula> terms) {
    return joined(Operator.ADD, terms, 0);
  }

  public static Formula product(List<Formula> factors) {
    return joined(Operator.MULTIPLY, factors.stream().filter(f -> !is(f, 1)).toList(), 1);
  }

  public static Formula times(Formula a, Formula b) {
    return product(List.of(a, b));
  }

  public static Formula over(Formula a, Formula b) {
    return times(a, call(Operator.RECIPROCAL, b));
  }

  public static Formula negate(Formula a) {
    return call(Operator.NEGATE, a);
  }

  static Formula minus(Formula a, Formula b) {
    return sum(List.of(a, negate(b)));
  }

  public static Formula logarithm(Formula x, Formula base) {
    return is(base, 10)
        ? call(Operator.LOG10, x)
        : over(call(Operator.LOG, x), call(Operator.LOG, base));
  }

  /** The value of the first condition that holds. */
  public static Formula piecewise(
      List<Formula> values, List<Formula> conditions, Formula otherwise) {
    int count = values.size();
    if (count > LONGEST_CHAIN) {
      int half = count / 2;
      return call(
          Operator.IF,
          new Formula.Call(Operator.OR, conditions.subList(0, half)),
          piecewise(
              values.subList(0, half - 1), conditions.subList(0, half - 1), values.get(half - 1)),
          piecewise(values.subList(half, count), conditions.subList(half, count), otherwise));
    }
    Formula result = otherwise;
    for (int i = count - 1; i >= 0; i--) {
      result = call(Operator.IF, conditions.get(i), values.get(i), result);
    }
    return result;
  }

  static boolean is(Formula formula, double value) {
    return formula instanceof Formula.Literal literal && literal.value() == value;
  }

  static Formula joined(Operator operator, List<Formula> parts, double ofNone) {
    if (parts.size() < 2) {
      return parts.isEmpty() ? number(ofNone) : parts.get(0);
    }
    return new Formula.Call(operator, parts);
  }
}
