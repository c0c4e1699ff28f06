package org.costate.formula;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * The operation of a graph node. Each one with operands is the method of its name in {@link
 * KernelMath}.
 */
enum Op {
  CONSTANT(0),
  /** The kernel's time argument. */
  TIME(0),
  /** An element of one of the kernel's arrays. */
  INPUT(0),
  ADD(2),
  SUBTRACT(2),
  MULTIPLY(2),
  DIVIDE(2),
  NEGATE(1),
  CHAIN(2),
  SELECT(3),
  LESS(2),
  ATMOST(2),
  EQUAL(2),
  AND(2),
  OR(2),
  NOT(1),
  MIN(2),
  MAX(2),
  ABS(1),
  SIGN(1),
  FLOOR(1),
  GAP(2),
  POW(2),
  POWBYBASE(3),
  POWBYEXPONENT(2),
  SQRT(1),
  SQRTSLOPE(1),
  EXP(1),
  EXPM1(1),
  LOG(1),
  LOG1P(1),
  LOG10(1),
  SIN(1),
  COS(1),
  TAN(1),
  ASIN(1),
  ACOS(1),
  ATAN(1),
  SINH(1),
  COSH(1),
  TANH(1),
  ASINH(1),
  ACOSH(1),
  ATANH(1),
  ERF(1),
  LGAMMA(1),
  DIGAMMA(1),
  TRIGAMMA(1),
  FACTORIAL(1);

  private static final Map<String, Method> METHODS =
      Arrays.stream(KernelMath.class.getDeclaredMethods())
          .collect(Collectors.toUnmodifiableMap(Method::getName, method -> method));

  final int arity;
  private final String methodName;

  Op(int arity) {
    this.arity = arity;
    methodName = name().toLowerCase(Locale.ROOT);
  }

  String methodName() {
    return methodName;
  }

  boolean isCondition() {
    return this == LESS
        || this == ATMOST
        || this == EQUAL
        || this == AND
        || this == OR
        || this == NOT;
  }

  /** Folds constants with the very method that compiled code calls, so the two cannot differ. */
  double apply(Object[] operands) {
    try {
      return (Double) Objects.requireNonNull(METHODS.get(methodName())).invoke(null, operands);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot fold " + this, e);
    }
  }
}
