package org.costate.loss.noise;

import org.costate.loss.LossType;

/**
 * The noise that a loss stands for, by which its residuals are judged.
 *
 * @param logarithmic whether it adds to the logarithm of the curve
 * @param resistant whether the loss keeps a wild value from pulling the fit far
 */
public record NoiseFamily(Shape shape, boolean logarithmic, boolean resistant) {
  /** The distribution of one reading about the curve. */
  public enum Shape {
    NORMAL,
    LAPLACE,
    COUNT
  }

  public static NoiseFamily of(LossType type) {
    return switch (type) {
      case SQUARED, GAUSSIAN, EXPRESSION -> new NoiseFamily(Shape.NORMAL, false, false);
      case LOGNORMAL -> new NoiseFamily(Shape.NORMAL, true, false);
      case HUBER -> new NoiseFamily(Shape.NORMAL, false, true);
      case LAPLACE -> new NoiseFamily(Shape.LAPLACE, false, true);
      case LOG_LAPLACE -> new NoiseFamily(Shape.LAPLACE, true, true);
      case POISSON, NEGATIVE_BINOMIAL -> new NoiseFamily(Shape.COUNT, false, false);
    };
  }

  public boolean isCount() {
    return shape == Shape.COUNT;
  }
}
