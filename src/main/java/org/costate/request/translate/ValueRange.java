package org.costate.request.translate;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.formula.Operator;

/**
 * The numbers that a formula can be. It is sharp only where that helps to show a value to be 0: in
 * products, in conditions, and in the arithmetic of times.
 */
record ValueRange(double low, double high) {
  static final ValueRange ANY = new ValueRange(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  static final ValueRange ZERO = of(0);
  private static final ValueRange ONE = of(1);
  private static final ValueRange EITHER = new ValueRange(0, 1);

  static ValueRange of(double value) {
    return between(value, value);
  }

  static ValueRange between(double low, double high) {
    return low <= high ? new ValueRange(low, high) : ANY;
  }

  boolean isPoint() {
    return low == high;
  }

  boolean isZero() {
    return low == 0 && high == 0;
  }

  private boolean isNeverZero() {
    return low > 0 || high < 0;
  }

  /** The range of an operator's result. */
  static ValueRange apply(Operator operator, List<ValueRange> arguments) {
    ValueRange a = arguments.get(0);
    ValueRange b = arguments.get(Math.min(1, arguments.size() - 1));
    return switch (operator) {
      case ADD -> arguments.stream().reduce(ZERO, ValueRange::plus);
      case MULTIPLY -> arguments.stream().reduce(ONE, ValueRange::times);
      case NEGATE -> between(-a.high, -a.low);
      case RECIPROCAL -> a.isNeverZero() ? between(1 / a.high, 1 / a.low) : ANY;
      case LESS -> truth(a.high < b.low, a.low >= b.high);
      case LESS_OR_EQUAL -> truth(a.high <= b.low, a.low > b.high);
      case GREATER -> truth(a.low > b.high, a.high <= b.low);
      case GREATER_OR_EQUAL -> truth(a.low >= b.high, a.high < b.low);
      case NOT -> truth(a.isZero(), a.isNeverZero());
      case AND ->
          truth(
              arguments.stream().allMatch(ValueRange::isNeverZero),
              arguments.stream().anyMatch(ValueRange::isZero));
      case OR ->
          truth(
              arguments.stream().anyMatch(ValueRange::isNeverZero),
              arguments.stream().allMatch(ValueRange::isZero));
      case IF -> a.isNeverZero() ? b : a.isZero() ? arguments.get(2) : b.or(arguments.get(2));
      case MIN -> arguments.stream().reduce(a, ValueRange::min);
      case MAX -> arguments.stream().reduce(a, ValueRange::max);
      // A fitted exponent, such as Hill's, can be positive only, or 0 to its power has no value.
      case POW -> a.isZero() && b.high > 0 ? ZERO : atPoint(operator, arguments);
      case FLOOR -> between(Math.floor(a.low), Math.floor(a.high));
      case SIGN -> between(Math.signum(a.low), Math.signum(a.high));
      default -> atPoint(operator, arguments);
    };
  }

  private static ValueRange atPoint(Operator operator, List<ValueRange> arguments) {
    if (!arguments.stream().allMatch(ValueRange::isPoint)) {
      return ANY;
    }
    List<Formula> numbers = arguments.stream().map(point -> Formula.number(point.low)).toList();
    return of(new Formula.Call(operator, numbers).evaluate(name -> Double.NaN));
  }

  private static ValueRange truth(boolean always, boolean never) {
    return always ? ONE : never ? ZERO : EITHER;
  }

  private ValueRange plus(ValueRange other) {
    return between(low + other.low, high + other.high);
  }

  private ValueRange times(ValueRange other) {
    return scaled(other.low).or(scaled(other.high));
  }

  /** An infinite end is never reached, so 0 times it is 0. */
  private ValueRange scaled(double factor) {
    double first = factor == 0 || low == 0 ? 0 : factor * low;
    double second = factor == 0 || high == 0 ? 0 : factor * high;
    return between(Math.min(first, second), Math.max(first, second));
  }

  private ValueRange or(ValueRange other) {
    return between(Math.min(low, other.low), Math.max(high, other.high));
  }

  private ValueRange min(ValueRange other) {
    return between(Math.min(low, other.low), Math.min(high, other.high));
  }

  private ValueRange max(ValueRange other) {
    return between(Math.max(low, other.low), Math.max(high, other.high));
  }
}
