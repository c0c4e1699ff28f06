package org.costate.measure;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** The seven-point Gauss–Legendre rule, for the mass of a density. */
final class Quadrature {
  static final int NODES = 7;
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(NODES, 0, 1);
  private static final int MAX_HALVINGS = 7;

  private Quadrature() {}

  static double node(int index, double from, double to) {
    return from + (to - from) * RULE.getPoint(index);
  }

  static double weight(int index, double from, double to) {
    return (to - from) * RULE.getWeight(index);
  }

  static double mass(DensityPiece piece) {
    double whole = rule(piece.density(), piece.from(), piece.to());
    return refine(piece.density(), piece.from(), piece.to(), whole, 1e-11 * whole, MAX_HALVINGS);
  }

  /**
   * Whether a feature of this width is better held as atoms: either it is a point beside the scale
   * of the data, or it is close to one and the rounding of times would distort it.
   */
  static boolean isPointLike(double width, double time, double scale) {
    double size = Math.abs(time);
    return width <= 1e-8 * scale
        || width <= 1e-13 * size
        || (width <= 1e-5 * scale && width <= 1e-7 * size);
  }

  private static double refine(
      DoubleUnaryOperator density, double from, double to, double whole, double error, int depth) {
    double middle = from + (to - from) / 2;
    double left = rule(density, from, middle);
    double right = rule(density, middle, to);
    if (depth == 0 || Math.abs(left + right - whole) <= error) {
      return left + right;
    }
    return refine(density, from, middle, left, error, depth - 1)
        + refine(density, middle, to, right, error, depth - 1);
  }

  private static double rule(DoubleUnaryOperator density, double from, double to) {
    double sum = 0;
    for (int i = 0; i < NODES; i++) {
      sum += weight(i, from, to) * density.applyAsDouble(node(i, from, to));
    }
    return sum;
  }
}
