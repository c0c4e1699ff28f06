package org.costate.ode;

/**
 * Solves the implicit equation of a {@link Bdf} step, for the state by Newton's method and for the
 * tangents directly.
 */
final class BdfCorrector {
  private static final int MAX_ITERATIONS = 4;

  /** The share of the allowed error that the iteration may leave. */
  private static final double ITERATION_ERROR = 0.03;

  /** A correction of this share of the allowed error is too small to give a rate. */
  private static final double NEGLIGIBLE = 1e-5;

  /** An iteration whose corrections shrink by less than this has stopped contracting. */
  private static final double STALLED_RATE = 0.8;

  /** The share of the allowed error that rounding may take up in the state. */
  private static final double MOST_NOISE = 0.5;

  /** The share in the tangents. It is small because the same rounding recurs at every step. */
  private static final double MOST_DRIFT = 1e-2;

  /**
   * With a fresh Jacobian one iteration is nearly always enough, so it is not checked each time.
   */
  private static final int UNCHECKED_STEPS = 3;

  /** The relative rounding error of a rate's terms: a few units in the last place. */
  private static final double ROUNDING = 8 * Math.ulp(1.0);

  /** The prediction, and its slope by the formula, which the caller fills. */
  final double[] predicted;

  final double[] slope;

  /** One over the error that each state may have, which the caller fills. */
  final double[] perAllowed;

  private final OdeSystem system;
  private final Sparsity sparsity;
  private final int size;
  private final RealLu factors;
  private final double[] jacobian;
  private final double[] residual;
  private final double[] change;
  private final int[] diagonal;

  /** The rate of the last iteration that was checked, and how many steps may still rely on it. */
  private double knownRate;

  private int uncheckedLeft;

  BdfCorrector(OdeSystem system, Sparsity sparsity) {
    this.system = system;
    this.sparsity = sparsity;
    size = system.size();
    factors = new RealLu(sparsity);
    jacobian = new double[sparsity.entries()];
    predicted = new double[size];
    slope = new double[size];
    perAllowed = new double[size];
    residual = new double[size];
    change = new double[size];
    diagonal = sparsity.diagonalEntries();
  }

  /** Has the next iteration checked, whatever the earlier ones showed. */
  void distrust() {
    uncheckedLeft = 0;
  }

  /**
   * The largest rate on the diagonal of the last Jacobian, which is about that of the fastest
   * decay.
   */
  double fastestRate() {
    double fastest = 0;
    for (int e : diagonal) {
      fastest = Math.abs(jacobian[e]) > fastest ? Math.abs(jacobian[e]) : fastest;
    }
    return fastest;
  }

  /**
   * Solves slope + shift·(x − predicted) = f(x), and returns the weighted sum of squares of x −
   * predicted. That is +∞ if the iteration does not converge, and NaN if f is not a number.
   *
   * @param hopeless the sum past which the step is lost anyway
   */
  double solveState(double time, double shift, double hopeless, double[] x) {
    system.ratesAndJacobian(time, predicted, residual, jacobian);
    factors.factor(jacobian, shift);
    System.arraycopy(predicted, 0, x, 0, size);
    double first = improve(shift, x);
    if (!(first > NEGLIGIBLE * NEGLIGIBLE && first < hopeless)) {
      return Double.isFinite(first) ? first : Double.NaN;
    }
    double last = Math.sqrt(first);
    if (uncheckedLeft-- > 0 && knownRate * last < 0.01 * ITERATION_ERROR) {
      return first;
    }
    for (int iteration = 2; iteration <= MAX_ITERATIONS; iteration++) {
      system.rates(time, x, residual);
      double correction = Math.sqrt(improve(shift, x));
      if (!Double.isFinite(correction)) {
        return Double.NaN;
      }
      double rate = correction / last;
      knownRate = rate;
      uncheckedLeft = iteration == 2 ? UNCHECKED_STEPS : 0;
      if (correction < NEGLIGIBLE) {
        return iteration == 2 ? first : squaredMiss(x);
      }
      if (rate > STALLED_RATE) {
        boolean isNoise = correction < MOST_NOISE && correction < roundingNoise(x);
        return isNoise ? squaredMiss(x) : Double.POSITIVE_INFINITY;
      }
      if (correction * rate < ITERATION_ERROR * (1 - rate)) {
        return squaredMiss(x);
      }
      last = correction;
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Takes the rates in {@link #residual}, and returns the weighted squares of the correction. */
  private double improve(double shift, double[] x) {
    for (int i = 0; i < size; i++) {
      residual[i] -= slope[i] + shift * (x[i] - predicted[i]);
    }
    factors.solve(residual, change);
    double sum = 0;
    for (int i = 0; i < size; i++) {
      x[i] += change[i];
      double weighted = change[i] * perAllowed[i];
      sum += weighted * weighted;
    }
    return sum;
  }

  private double squaredMiss(double[] x) {
    double sum = 0;
    for (int i = 0; i < size; i++) {
      double weighted = (x[i] - predicted[i]) * perAllowed[i];
      sum += weighted * weighted;
    }
    return sum;
  }

  /** The weighted size of what the rounding of the terms of J·x does to a solve. */
  private double roundingNoise(double[] x) {
    for (int i = 0; i < size; i++) {
      double terms = 0;
      for (int e = sparsity.rowStarts[i]; e < sparsity.rowStarts[i + 1]; e++) {
        terms += Math.abs(jacobian[e] * x[sparsity.columns[e]]);
      }
      residual[i] = ROUNDING * terms;
    }
    factors.solve(residual, change);
    double sum = 0;
    for (int i = 0; i < size; i++) {
      sum += change[i] * perAllowed[i] * (change[i] * perAllowed[i]);
    }
    return Math.sqrt(sum);
  }

  /** Takes the tangents to the end of the step, where the state is x. */
  void solveTangents(BdfTangents tangents, double time, double shift, double rtol, double[] x) {
    if (tangents.hasForcing()) {
      system.jacobianAndForcing(time, x, jacobian, tangents.beginStep(), tangents.layout.columnOf);
    } else {
      system.jacobian(time, x, jacobian);
    }
    factors.factor(jacobian, shift);
    if (tangents.hasForcing() && !losesSlowRates(shift, rtol, x)) {
      tangents.solve(factors);
    } else {
      tangents.solveAsCorrection(factors, time, x);
    }
  }

  /** Beside a very fast exchange, the rounding of J is a leak from the total that it conserves. */
  private boolean losesSlowRates(double shift, double rtol, double[] x) {
    if (ROUNDING * fastestRate() > MOST_DRIFT * rtol * shift) {
      for (int i = 0; i < size; i++) {
        slope[i] = Math.max(Math.abs(x[i]), 1 / (rtol * perAllowed[i]));
      }
      return !(roundingNoise(slope) < MOST_DRIFT);
    }
    return false;
  }
}
