package org.costate.formula;

import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.hipparchus.util.FastMath;

/** All that compiled formulas can call: one method for each {@link Op}. None of them throws. */
final class KernelMath {
  /** Two values that differ by less than this share of their size differ only by rounding. */
  private static final double ROUNDING = 1e-13;

  /** Beyond this the square in asinh and acosh would soon overflow, and both equal log(2x). */
  private static final double LARGEST_TO_SQUARE = 1e150;

  /** Every factorial beyond this overflows a double. */
  private static final int LARGEST_FACTORIAL = 171;

  /**
   * The library computes Γ up to 20 by a recurrence, and larger values in a way that can overflow
   * early.
   */
  private static final int DIRECT_GAMMA_BELOW = 19;

  private KernelMath() {}

  static double add(double a, double b) {
    return a + b;
  }

  static double subtract(double a, double b) {
    return a - b;
  }

  static double multiply(double a, double b) {
    return a * b;
  }

  static double divide(double a, double b) {
    return a / b;
  }

  static double negate(double a) {
    return -a;
  }

  /** A chain-rule product: 0 wins over ∞ and NaN, which a branch that is not taken may hold. */
  static double chain(double a, double b) {
    double product = a * b;
    return !Double.isNaN(product) || (a != 0 && b != 0) ? product : 0;
  }

  static double select(double condition, double then, double otherwise) {
    return condition != 0 ? then : otherwise;
  }

  static double less(double a, double b) {
    return a < b ? 1 : 0;
  }

  static double atmost(double a, double b) {
    return a <= b ? 1 : 0;
  }

  static double equal(double a, double b) {
    return a == b ? 1 : 0;
  }

  static double and(double a, double b) {
    return a * b;
  }

  static double or(double a, double b) {
    return a + b - a * b;
  }

  static double not(double a) {
    return 1 - a;
  }

  static double min(double a, double b) {
    return Math.min(a, b);
  }

  static double max(double a, double b) {
    return Math.max(a, b);
  }

  static double abs(double a) {
    return Math.abs(a);
  }

  static double sign(double a) {
    return Math.signum(a);
  }

  static double floor(double a) {
    return Math.floor(a);
  }

  /** The difference, or 0 where it is no more than rounding. */
  static double gap(double a, double b) {
    return Math.abs(a - b) < ROUNDING * Math.abs(a) ? 0 : a - b;
  }

  static double pow(double base, double exponent) {
    return Math.pow(base, exponent);
  }

  /**
   * The derivative of a power by its base. An infinite one at a base of 0 counts as 0, because a
   * state that rests at 0 does not move with the parameters.
   */
  static double powbybase(double base, double exponent, double power) {
    if (base == 0) {
      return exponent == 1 ? 1 : 0;
    }
    return exponent * (power / base);
  }

  static double powbyexponent(double base, double power) {
    return power == 0 || base == 0 ? 0 : power * Math.log(base);
  }

  static double sqrt(double a) {
    return Math.sqrt(a);
  }

  static double sqrtslope(double root) {
    return root == 0 ? 0 : 0.5 / root;
  }

  static double exp(double a) {
    return Math.exp(a);
  }

  static double expm1(double a) {
    return FastMath.expm1(a);
  }

  static double log(double a) {
    return Math.log(a);
  }

  static double log1p(double a) {
    return Math.log1p(a);
  }

  static double log10(double a) {
    return Math.log10(a);
  }

  static double sin(double a) {
    return Math.sin(a);
  }

  static double cos(double a) {
    return Math.cos(a);
  }

  static double tan(double a) {
    return Math.tan(a);
  }

  static double asin(double a) {
    return Math.asin(a);
  }

  static double acos(double a) {
    return Math.acos(a);
  }

  static double atan(double a) {
    return Math.atan(a);
  }

  static double sinh(double a) {
    return Math.sinh(a);
  }

  static double cosh(double a) {
    return Math.cosh(a);
  }

  static double tanh(double a) {
    return Math.tanh(a);
  }

  static double asinh(double a) {
    return Math.abs(a) > LARGEST_TO_SQUARE
        ? Math.copySign(Math.log(Math.abs(a)) + Math.log(2), a)
        : FastMath.asinh(a);
  }

  static double acosh(double a) {
    return a > LARGEST_TO_SQUARE ? Math.log(a) + Math.log(2) : FastMath.acosh(a);
  }

  static double atanh(double a) {
    return FastMath.atanh(a);
  }

  static double erf(double a) {
    return Double.isNaN(a) ? a : Erf.erf(a);
  }

  static double lgamma(double a) {
    return Gamma.logGamma(a);
  }

  // Negative arguments are refused: lgamma has no value there, and the library would recurse once
  // for each unit below 0.
  static double digamma(double a) {
    return a > 0 ? Gamma.digamma(a) : Double.NaN;
  }

  static double trigamma(double a) {
    return a > 0 ? Gamma.trigamma(a) : Double.NaN;
  }

  static double factorial(double a) {
    if (a > LARGEST_FACTORIAL) {
      return Double.POSITIVE_INFINITY;
    }
    if (!(a > -1)) {
      return Double.NaN;
    }
    return a < DIRECT_GAMMA_BELOW ? Gamma.gamma(a + 1) : Math.exp(Gamma.logGamma(a + 1));
  }
}
