package org.costate.loss;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.Operator;

/** Shorthand for writing errors as formulas. */
final class Algebra {
  static final Formula ONE = Formula.number(1);
  static final Formula HALF = Formula.number(0.5);
  static final Formula TWO = Formula.number(2);

  private Algebra() {}

  static Formula call(Operator operator, Formula... arguments) {
    return new Formula.Call(operator, List.of(arguments));
  }

  static Formula sum(Formula... summands) {
    return call(Operator.ADD, summands);
  }

  static Formula minus(Formula a, Formula b) {
    return sum(a, call(Operator.NEGATE, b));
  }

  static Formula product(Formula... factors) {
    return call(Operator.MULTIPLY, factors);
  }

  static Formula over(Formula a, Formula b) {
    return b.equals(ONE) ? a : product(a, call(Operator.RECIPROCAL, b));
  }

  static Formula square(Formula a) {
    return a.equals(ONE) ? a : call(Operator.POW, a, TWO);
  }

  static Formula log(Formula a) {
    return call(Operator.LOG, a);
  }

  static Formula abs(Formula a) {
    return call(Operator.ABS, a);
  }

  static Formula ifLess(Formula a, Formula b, Formula then, Formula otherwise) {
    return call(Operator.IF, call(Operator.LESS, a, b), then, otherwise);
  }
}
