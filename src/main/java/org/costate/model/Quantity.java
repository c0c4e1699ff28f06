package org.costate.model;

import org.costate.formula.Formula;

/** A parameter, an initial value or a time: known, to be fitted, or a formula of parameters. */
public sealed interface Quantity {
  /** A given number. */
  record Known(double value) implements Quantity {}

  /** The entry at {@code index} in the problem's vector of unknowns, on the linear scale. */
  record Unknown(int index) implements Quantity {}

  /** A formula of parameters, and of definitions that depend on parameters alone. */
  record Derived(Formula formula) implements Quantity {}
}
