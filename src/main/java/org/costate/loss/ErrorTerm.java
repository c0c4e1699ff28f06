package org.costate.loss;

import java.util.List;
import org.costate.formula.Formula;

/**
 * One summand of the pointwise error h. It counts wherever all the data that it reads are present.
 *
 * @param name the measured name, for messages
 * @param error a formula of model time, states, parameters, definitions and {@code data(KEY)}
 * @param curvature the expected second derivative of the error, as Σ weight·∇quantity·∇quantityᵀ;
 *     empty when it is not known
 */
public record ErrorTerm(String name, Formula error, List<Curvature> curvature) {
  /** A quantity on which the error depends, and the error's curvature (never negative) in it. */
  public record Curvature(Formula quantity, Formula weight) {}
}
