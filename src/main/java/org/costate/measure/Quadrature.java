package org.costate.measure;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** The seven-point Gauss–Legendre rule, for the mass of a density. */
final class Quadrature {
  /** The relative error of a mass, which scales the loss and so must lie below the solver's. */
  private static final double TOLERANCE = 1e-11;

  /** Below this share of the data's scale, a width changes the loss by no more than rounding. */
  private static final double POINT_SHARE = 1e-8;

  /** Below this share of its time, a width holds too few doubles to place nodes in. */
  private static final double UNRESOLVED_SHARE = 1e-13;

  /** Below this share of the data's scale, taking a feature for a point errs by about 1e-10. */
  private static final double NEAR_POINT_SHARE = 1e-5;

  /** Below this share of its time, rounding the nodes of a feature errs by 1e-9 or more. */
  private static final double DISTORTED_SHARE = 1e-7;

  static final int NODES = 7;
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(NODES, 0, 1);

  /** A piece is smooth already, so halving is a safeguard whose cost stays bounded. */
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
    return refine(
        piece.density(), piece.from(), piece.to(), whole, TOLERANCE * whole, MAX_HALVINGS);
  }

  /**
   * Whether a feature of this width is better held as atoms: either it is negligible beside the
   * spacing of the data, or it is nearly so and the rounding of times would distort its density.
   */
  static boolean isPointLike(double width, double time, double scale) {
    double size = Math.abs(time);
    return width <= POINT_SHARE * scale
        || width <= UNRESOLVED_SHARE * size
        || (width <= NEAR_POINT_SHARE * scale && width <= DISTORTED_SHARE * size);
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
