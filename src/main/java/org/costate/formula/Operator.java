package org.costate.formula;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What a formula can do. A condition is 1 or 0, and any number other than 0 counts as true. */
public enum Operator {
  /** A sum of any length; a difference is a sum with a {@link #NEGATE}. */
  ADD(false, 1, Integer.MAX_VALUE),
  /** A product of any length; a quotient is a product with a {@link #RECIPROCAL}. */
  MULTIPLY(false, 1, Integer.MAX_VALUE),
  NEGATE(false, 1, 1),
  RECIPROCAL(false, 1, 1),
  LESS(false, 2, 2),
  LESS_OR_EQUAL(false, 2, 2),
  GREATER(false, 2, 2),
  GREATER_OR_EQUAL(false, 2, 2),
  EQUAL(false, 2, 2),
  NOT_EQUAL(false, 2, 2),
  AND(false, 1, Integer.MAX_VALUE),
  OR(false, 1, Integer.MAX_VALUE),
  NOT(false, 1, 1),
  IF(true, 3, 3),
  POW(true, 2, 2),
  MIN(true, 1, Integer.MAX_VALUE),
  MAX(true, 1, Integer.MAX_VALUE),
  /** {@code a - b*floor(a/b)}, which has the sign of b. */
  MOD(true, 2, 2),
  ABS,
  SIGN,
  FLOOR,
  CEIL,
  EXP,
  EXPM1,
  /** The natural logarithm. */
  LOG,
  LOG1P,
  LOG2,
  LOG10,
  SQRT,
  SIN,
  COS,
  TAN,
  ASIN,
  ACOS,
  ATAN,
  SINH,
  COSH,
  TANH,
  ASINH,
  ACOSH,
  ATANH,
  ERF,
  /** The logarithm of the gamma function, for positive arguments. */
  LGAMMA,
  /** Γ(x + 1). */
  FACTORIAL;

  private final boolean function;
  private final int fewestArguments;
  private final int mostArguments;

  Operator() {
    this(true, 1, 1);
  }

  Operator(boolean function, int fewestArguments, int mostArguments) {
    this.function = function;
    this.fewestArguments = fewestArguments;
    this.mostArguments = mostArguments;
  }

  /** The names that can stand before a bracket, apart from {@code data}. */
  public static List<String> functionNames() {
    return Arrays.stream(values()).filter(o -> o.function).map(Operator::functionName).toList();
  }

  static Optional<Operator> function(String name) {
    String known = name.equals("ln") ? "log" : name;
    return Arrays.stream(values())
        .filter(o -> o.function && o.functionName().equals(known))
        .findFirst();
  }

  String functionName() {
    return name().toLowerCase(Locale.ROOT);
  }

  boolean takes(int arguments) {
    return arguments >= fewestArguments && arguments <= mostArguments;
  }

  int fewestArguments() {
    return fewestArguments;
  }
}
