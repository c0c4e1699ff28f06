package org.costate.loss;

import org.costate.formula.Formula;
import org.jspecify.annotations.Nullable;

/**
 * A pointwise error as the user describes it.
 *
 * @param sd the noise level; null is 1
 * @param shape Huber's delta (null is 1.345), or the negative binomial's dispersion (null is 1)
 * @param expression the error itself, for {@link LossType#EXPRESSION} alone
 * @param sdFactor multiplies the sd that the data state in a column; {@code sd} holds it already
 */
public record LossSpec(
    LossType type,
    @Nullable Formula sd,
    @Nullable Formula shape,
    @Nullable Formula expression,
    @Nullable Formula sdFactor) {
  public static final LossSpec SQUARED = new LossSpec(LossType.SQUARED, null, null, null);

  /** An error that takes a column of sd as it stands. */
  public LossSpec(
      LossType type, @Nullable Formula sd, @Nullable Formula shape, @Nullable Formula expression) {
    this(type, sd, shape, expression, null);
  }

  /** This error with its sd, or else its dispersion, multiplied by a factor. */
  public LossSpec withNoiseTimes(Formula factor) {
    Formula level = type.usesSd() ? sd : shape;
    Formula scaled = level == null ? factor : Algebra.product(factor, level);
    return type.usesSd()
        ? new LossSpec(type, scaled, shape, expression, factor)
        : new LossSpec(type, sd, scaled, expression, null);
  }

  Formula sdOrOne() {
    return sd == null ? Algebra.ONE : sd;
  }
}
