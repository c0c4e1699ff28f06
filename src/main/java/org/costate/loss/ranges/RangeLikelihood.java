package org.costate.loss.ranges;

import org.costate.loss.LossType;
import org.costate.loss.noise.NoiseFamily;

/** The distribution of a reading about the curve, as far as ranges need it. It holds no state. */
public sealed interface RangeLikelihood permits ScaledRanges, CountRanges {
  /** Throws {@link IllegalArgumentException} unless the type is a likelihood. */
  static RangeLikelihood of(LossType type) {
    if (!type.isLikelihood()) {
      throw new IllegalArgumentException("The " + type.label() + " loss gives no probabilities.");
    }
    NoiseFamily family = NoiseFamily.of(type);
    return family.isCount()
        ? new CountRanges(type == LossType.POISSON)
        : new ScaledRanges(family.shape() == NoiseFamily.Shape.LAPLACE, family.logarithmic());
  }

  /** Writes the error of a range that includes its ends, one of which may be infinite. */
  void evaluate(double curve, double level, double lower, double upper, RangeError out);
}
