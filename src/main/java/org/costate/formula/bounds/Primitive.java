package org.costate.formula.bounds;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** The operations that a written formula can lower to, each under its name in the graph. */
enum Primitive {
  CONSTANT(0),
  TIME(0),
  SLOT(0),
  STATE(0),
  DATA(0),
  ADD(2),
  SUBTRACT(2),
  GAP(2),
  MULTIPLY(2),
  DIVIDE(2),
  POW(2),
  SELECT(3),
  LESS(2),
  ATMOST(2),
  EQUAL(2),
  AND(2),
  OR(2),
  MIN(2),
  MAX(2),
  NOT(x -> 1 - x),
  NEGATE(x -> -x),
  ABS(Math::abs),
  SIGN(Math::signum),
  FLOOR(Math::floor),
  SQRT(Math::sqrt, 0, Double.POSITIVE_INFINITY),
  EXP(Math::exp),
  EXPM1(Math::expm1),
  LOG(Math::log, 0, Double.POSITIVE_INFINITY),
  LOG1P(Math::log1p, -1, Double.POSITIVE_INFINITY),
  LOG10(Math::log10, 0, Double.POSITIVE_INFINITY),
  SIN(Math::sin),
  COS(Math::cos),
  TAN(Math::tan),
  ASIN(Math::asin, -1, 1),
  ACOS(Math::acos, -1, 1),
  ATAN(Math::atan),
  SINH(Math::sinh),
  COSH(Math::cosh),
  TANH(Math::tanh),
  ASINH(FastMath::asinh),
  ACOSH(FastMath::acosh, 1, Double.POSITIVE_INFINITY),
  ATANH(FastMath::atanh, -1, 1),
  ERF(x -> Double.isNaN(x) ? x : Erf.erf(x)),
  LGAMMA(Gamma::logGamma),
  FACTORIAL(x -> Math.exp(Gamma.logGamma(x + 1)));

  final int arity;

  /** The ends of the domain of a function of one argument. */
  final double first;

  final double last;

  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private final DoubleUnaryOperator function;

  Primitive(int arity) {
    this(arity, DoubleUnaryOperator.identity(), Double.NaN, Double.NaN);
  }

  Primitive(DoubleUnaryOperator function) {
    this(function, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  Primitive(DoubleUnaryOperator function, double first, double last) {
    this(1, function, first, last);
  }

  Primitive(int arity, DoubleUnaryOperator function, double first, double last) {
    this.arity = arity;
    this.function = function;
    this.first = first;
    this.last = last;
  }

  double at(double a) {
    return function.applyAsDouble(a);
  }

  double at(double a, double b, double c) {
    return switch (this) {
      case ADD -> a + b;
      case SUBTRACT, GAP -> a - b;
      case MULTIPLY, AND -> a * b;
      case DIVIDE -> a / b;
      case POW -> Math.pow(a, b);
      case SELECT -> a != 0 ? b : c;
      case LESS -> a < b ? 1 : 0;
      case ATMOST -> a <= b ? 1 : 0;
      case EQUAL -> a == b ? 1 : 0;
      case OR, MAX -> Math.max(a, b);
      case MIN -> Math.min(a, b);
      default -> at(a);
    };
  }

  /** Whether its derivative is 0 wherever it has one. */
  boolean isStepwise() {
    return switch (this) {
      case LESS, ATMOST, EQUAL, AND, OR, NOT, SIGN, FLOOR -> true;
      default -> false;
    };
  }
}
