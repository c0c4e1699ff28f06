package org.costate.loss;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;
import org.hipparchus.special.Gamma;

/** A function of a measured value alone, computed once and not at each evaluation. */
enum DerivedColumn {
  LOGARITHM,
  LOG_FACTORIAL,
  /** 1 for a count of 0, and otherwise 0. */
  IS_ZERO;

  static List<DerivedColumn> neededBy(LossType type) {
    if (type.isForCounts()) {
      return List.of(LOG_FACTORIAL, IS_ZERO);
    }
    return type.isLogarithmic() ? List.of(LOGARITHM) : List.of();
  }

  /** The column's key in {@link Measurements}. No name that a user can write has a space. */
  String key(String name) {
    return name + " " + name();
  }

  Formula of(String name) {
    return Formula.data(key(name));
  }

  /** From the measured value to the derived one. NaN, which marks a gap, gives NaN. */
  DoubleUnaryOperator function() {
    return switch (this) {
      case LOGARITHM -> Math::log;
      case LOG_FACTORIAL -> y -> Gamma.logGamma(y + 1);
      case IS_ZERO -> y -> 1 - Math.abs(Math.signum(y));
    };
  }
}
