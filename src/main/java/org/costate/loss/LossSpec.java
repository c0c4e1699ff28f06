package org.costate.loss;

import org.costate.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A pointwise error as the user describes it.
 *
 * @param sd the noise level; null is 1
 * @param shape Huber's delta (null is 1.345), or the negative binomial's dispersion (null is 1)
 * @param expression the error itself, for {@link LossType#EXPRESSION} alone
 */
public record LossSpec(
    LossType type, @Nullable Formula sd, @Nullable Formula shape, @Nullable Formula expression) {
  public static final LossSpec SQUARED = new LossSpec(LossType.SQUARED, null, null, null);

  Formula sdOrOne() {
    return sd == null ? Algebra.ONE : sd;
  }
}
