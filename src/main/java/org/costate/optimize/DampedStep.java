package org.costate.optimize;

import org.costate.linalg.ArrowMatrix;

/** The minimum of a descent's quadratic model, with damping and within the bounds. */
final class DampedStep {
  /** Damping relative to the curvature, which keeps rounding out of a singular direction. */
  private static final double LEAST_OF_CURVATURE = 1e-16;

  /** Damping relative to the cost: a direction flatter than this is not worth following. */
  private static final double LEAST_OF_COST = 1e-10;

  private static final int BOUND_PASSES = 4;
  private static final int DAMPING_TRIALS = 30;

  /** The step that was last worked out. */
  final double[] step;

  private final Descent descent;
  private final int n;
  private final double[] damping;
  private final boolean[] fixed;
  private final double[] work;

  /** Where {@link #solveWithin} ended last time, and so starts next time. */
  private double lastLambda;

  DampedStep(Descent descent) {
    this.descent = descent;
    n = descent.n;
    step = new double[n];
    damping = new double[n];
    fixed = new boolean[n];
    work = new double[n];
  }

  /** The least damping of variable i. */
  double leastDamping(ArrowMatrix matrix, int i) {
    double size = descent.size(i);
    return LEAST_OF_CURVATURE * matrix.diagonal(i)
        + LEAST_OF_COST * descent.cost.magnitude(descent.value) / size / size
        + Double.MIN_NORMAL;
  }

  /** The fall in the cost that the model expects of the step. */
  double gain(ArrowMatrix matrix) {
    matrix.multiply(step, work);
    return -Descent.dot(descent.gradient, step) - 0.5 * Descent.dot(work, step);
  }

  /**
   * Works out the step for a damping of lambda/size², and returns its relative length. A variable
   * that would pass a bound stops there, and the others are worked out again.
   */
  double solve(ArrowMatrix matrix, double lambda) {
    for (int i = 0; i < n; i++) {
      double size = descent.size(i);
      damping[i] = lambda / size / size + leastDamping(matrix, i);
      fixed[i] = descent.isHeld(i);
      step[i] = 0;
      work[i] = -descent.gradient[i];
    }
    for (int pass = 1; ; pass++) {
      matrix.solve(damping, fixed, work);
      if (!takeFreeParts() || pass == BOUND_PASSES) {
        return descent.length(step);
      }
      for (int i = 0; i < n; i++) {
        step[i] = fixed[i] ? step[i] : 0;
      }
      matrix.multiply(step, work);
      for (int i = 0; i < n; i++) {
        work[i] = -descent.gradient[i] - work[i];
      }
    }
  }

  /** Finds a damping whose step is about as long as the radius, and returns that length. */
  double solveWithin(ArrowMatrix matrix, double radius) {
    double squares = 0;
    double largest = descent.scaledGradient();
    for (int i = 0; i < n; i++) {
      double part = descent.isHeld(i) ? 0 : descent.gradient[i] * descent.size(i) / largest;
      squares += part * part;
    }
    double enough = largest * Math.sqrt(squares) / radius;
    double tooLittle = Math.max(1e-40 * enough, 1e-12 * descent.cost.magnitude(descent.value));
    double lambda = lastLambda > tooLittle && lastLambda < enough ? lastLambda : enough;
    double stride = 4;
    for (int trial = 0; trial < DAMPING_TRIALS && enough > 1.2 * tooLittle; trial++) {
      double length = solve(matrix, lambda);
      if (length <= 1.1 * radius && gain(matrix) > 0) {
        if (length >= 0.7 * radius) {
          lastLambda = lambda;
          return length;
        }
        enough = lambda;
        lambda = Math.max(lambda / stride, Math.sqrt(enough) * Math.sqrt(tooLittle));
      } else {
        tooLittle = lambda;
        lambda = Math.min(lambda * stride, Math.sqrt(enough) * Math.sqrt(tooLittle));
      }
      stride *= 2;
    }
    lastLambda = enough;
    return solve(matrix, enough);
  }

  /** Copies the solved parts into the step, and says whether a bound cut any of them short. */
  private boolean takeFreeParts() {
    boolean cut = false;
    for (int i = 0; i < n; i++) {
      if (!fixed[i]) {
        double x = descent.x[i];
        double end = descent.space.advance(i, x, work[i]);
        fixed[i] = end != x + work[i];
        step[i] = fixed[i] ? end - x : work[i];
        cut |= fixed[i];
      }
    }
    return cut;
  }
}
