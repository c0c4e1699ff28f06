package org.costate.optimize;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.differentiation.Gradient;

/** A sum of squared, or absolute, residuals with exact derivatives. */
final class Residuals implements Cost {
  private final UnaryOperator<Gradient[]> residuals;
  private final boolean absolute;
  int evaluations;

  private Residuals(UnaryOperator<Gradient[]> residuals, boolean absolute) {
    this.residuals = residuals;
    this.absolute = absolute;
  }

  static Residuals squared(UnaryOperator<Gradient[]> residuals) {
    return new Residuals(residuals, false);
  }

  static Residuals absolute(UnaryOperator<Gradient[]> residuals) {
    return new Residuals(residuals, true);
  }

  /** Bounds that all variables share, with sizes of at least a tenth of the start. */
  static Space space(double[] start, double lower, double upper) {
    return new Space(
        Arrays.stream(start).map(x -> lower).toArray(),
        Arrays.stream(start).map(x -> upper).toArray(),
        Arrays.stream(start).map(x -> x == 0 ? 1 : 0.1 * Math.abs(x)).toArray(),
        Arrays.stream(start).map(x -> Double.POSITIVE_INFINITY).toArray());
  }

  @Override
  public double gradient(double[] x, double[] gradient) {
    return linearize(x, gradient, new ArrayList<>());
  }

  @Override
  public double linearize(double[] x, double[] gradient, List<Curvature> curvature) {
    evaluations++;
    int n = x.length;
    Gradient[] variables = new Gradient[n];
    Arrays.setAll(variables, i -> Gradient.variable(n, i, x[i]));
    Gradient[] values = residuals.apply(variables);
    Gradient sum = Gradient.constant(n, 0);
    double[][] root = new double[values.length][];
    for (int k = 0; k < values.length; k++) {
      sum = sum.add(absolute ? values[k].abs() : values[k].square());
      root[k] = values[k].multiply(Math.sqrt(2)).getGradient();
    }
    curvature.add(new Curvature(IntStream.range(0, n).toArray(), root));
    System.arraycopy(sum.getGradient(), 0, gradient, 0, n);
    return Double.isNaN(sum.getValue()) ? Double.POSITIVE_INFINITY : sum.getValue();
  }
}
