package org.costate.formula;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;

final class Lowering {
  private Lowering() {}

  static double evaluate(Formula formula, ToDoubleFunction<String> valueOfName) {
    throw new UnsupportedOperationException("The compiler is not built yet.");
  }

  static DoubleUnaryOperator compile(Formula formula, String variable) {
    throw new UnsupportedOperationException("The compiler is not built yet.");
  }
}
