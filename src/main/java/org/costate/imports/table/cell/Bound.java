package org.costate.imports.table.cell;

import org.costate.request.CensoredValue;

/** The sign before a number that is only a limit. */
public enum Bound {
  BELOW,
  AT_MOST,
  ABOVE,
  AT_LEAST;

  static Bound of(String sign) {
    return switch (sign) {
      case "<" -> BELOW;
      case ">" -> ABOVE;
      case "<=", "=<", "≤", "⩽", "≦" -> AT_MOST;
      default -> AT_LEAST;
    };
  }

  public CensoredValue at(double limit) {
    return switch (this) {
      case BELOW -> CensoredValue.below(limit);
      case AT_MOST -> CensoredValue.atMost(limit);
      case ABOVE -> CensoredValue.above(limit);
      case AT_LEAST -> CensoredValue.atLeast(limit);
    };
  }
}
