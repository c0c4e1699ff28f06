package org.costate.ode;

/**
 * The state at the points of a {@link Bdf} step, numbered as in {@link BdfWeights}. Sums are taken
 * over differences from the start of the step, so that a constant state stays so to the bit. Their
 * weights are read before each loop, as the JIT must assume that its stores could change them.
 */
final class BdfHistory {
  private static final int POINTS = BdfWeights.POINTS;

  private final BdfWeights weights;
  private final double[][] points;
  private final double[] work;

  BdfHistory(int size, BdfWeights weights) {
    this.weights = weights;
    points = new double[POINTS][size];
    work = new double[size];
  }

  double[] start() {
    return points[1];
  }

  double[] end() {
    return points[0];
  }

  void load(double[] state) {
    for (double[] point : points) {
      System.arraycopy(state, 0, point, 0, point.length);
    }
  }

  /** Makes up a point one step before the start, so that the first prediction is Euler's. */
  void prime(OdeSystem system, double time, double length) {
    system.rates(time, points[1], work);
    for (int i = 0; i < work.length; i++) {
      points[2][i] = points[1][i] - length * work[i];
    }
  }

  /** Makes the end of the last step the start of the next. */
  void advance() {
    double[] oldest = points[POINTS - 1];
    for (int j = POINTS - 1; j > 0; j--) {
      points[j] = points[j - 1];
    }
    points[0] = oldest;
  }

  /** Writes the prediction for the end of the step, and the slope that the formula gives it. */
  void predict(double[] predicted, double[] slope) {
    double[] forward = weights.extrapolation[weights.order];
    double[] past = weights.past;
    double[] start = points[1];
    combine(forward, 6, predicted);
    combine(past, 1, slope);
    double shift = weights.shift;
    for (int i = 0; i < start.length; i++) {
      double end = start[i] + predicted[i];
      predicted[i] = end;
      slope[i] = shift * (end - start[i]) - slope[i];
    }
  }

  /** The weighted sum of squares of what a prediction of that degree would have missed. */
  double miss(int degree, double[] perAllowed) {
    combine(weights.extrapolation[degree], 6, work);
    double[] start = points[1];
    double[] end = points[0];
    double sum = 0;
    for (int i = 0; i < work.length; i++) {
      double miss = (end[i] - start[i] - work[i]) * perAllowed[i];
      sum += miss * miss;
    }
    return sum;
  }

  /** Writes the polynomial over the last attempt. Most steps are never asked for it. */
  void writePolynomial(double[][] coefficients) {
    double[][] powers = weights.powers();
    System.arraycopy(points[1], 0, coefficients[0], 0, work.length);
    for (int k = 1; k <= BdfWeights.MAX_ORDER; k++) {
      combine(powers[k], 0, coefficients[k]);
    }
  }

  /** The weighted sum over points 2 to 5 and one other, each less the start. */
  private void combine(double[] byPoint, int other, double[] out) {
    double a = byPoint[other];
    double b = byPoint[2];
    double c = byPoint[3];
    double d = byPoint[4];
    double e = byPoint[5];
    double[] start = points[1];
    double[] u = points[other];
    double[] v = points[2];
    double[] w = points[3];
    double[] y = points[4];
    double[] z = points[5];
    for (int i = 0; i < out.length; i++) {
      double x = start[i];
      out[i] = a * (u[i] - x) + b * (v[i] - x) + c * (w[i] - x) + (d * (y[i] - x) + e * (z[i] - x));
    }
  }
}
