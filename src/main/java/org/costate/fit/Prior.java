package org.costate.fit;

import java.util.function.DoubleUnaryOperator;
import org.costate.formula.Formula;

/** What was believed of an unknown before the data, as a density of its linear value. */
public sealed interface Prior {

  /** The negative log density: +∞ or NaN where the density is zero. */
  double value(double x);

  /** The derivative of {@link #value}. */
  double slope(double x);

  /** The information that the prior carries near x: a curvature that is never negative. */
  double curvature(double x);

  /** A normal distribution. */
  record Normal(double mean, double sd) implements Prior {
    @Override
    public double value(double x) {
      double z = (x - mean) / sd;
      return 0.5 * z * z + Math.log(sd * Math.sqrt(2 * Math.PI));
    }

    @Override
    public double slope(double x) {
      return (x - mean) / sd / sd;
    }

    @Override
    public double curvature(double x) {
      return 1 / (sd * sd);
    }
  }

  /** The density exp(−|x − mean| / scale) / (2·scale). */
  record Laplace(double mean, double scale) implements Prior {
    @Override
    public double value(double x) {
      return Math.abs(x - mean) / scale + Math.log(2 * scale);
    }

    @Override
    public double slope(double x) {
      return Math.signum(x - mean) / scale;
    }

    @Override
    public double curvature(double x) {
      return 1 / (scale * scale);
    }
  }

  /** The natural logarithm of the unknown follows {@code ofLogarithm}, as in a log-normal. */
  record Logarithmic(Prior ofLogarithm) implements Prior {
    @Override
    public double value(double x) {
      return x > 0 ? ofLogarithm.value(Math.log(x)) + Math.log(x) : Double.POSITIVE_INFINITY;
    }

    @Override
    public double slope(double x) {
      return (ofLogarithm.slope(Math.log(x)) + 1) / x;
    }

    @Override
    public double curvature(double x) {
      return ofLogarithm.curvature(Math.log(x)) / (x * x);
    }
  }

  /** Any negative log density, with its derivative. */
  record Expression(DoubleUnaryOperator function, DoubleUnaryOperator derivative) implements Prior {
    private static final double STEP = 1e-5;

    /** Compiles a formula of the name {@code value}. */
    public static Expression of(Formula formula) {
      return new Expression(formula.compile("value"), formula.compileDerivative("value"));
    }

    @Override
    public double value(double x) {
      return function.applyAsDouble(x);
    }

    @Override
    public double slope(double x) {
      return derivative.applyAsDouble(x);
    }

    @Override
    public double curvature(double x) {
      double h = STEP * (x == 0 ? 1 : Math.abs(x));
      double second = (slope(x + h) - slope(x - h)) / (2 * h);
      return second > 0 && Double.isFinite(second) ? second : 0;
    }
  }
}
