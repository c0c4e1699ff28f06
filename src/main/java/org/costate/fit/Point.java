package org.costate.fit;

import org.costate.optimize.Descent;

/** A copy of a descent's point, in {@link Coordinates}, that can be overwritten at no cost. */
final class Point {
  final double[] coordinates;
  private final double[] gradient;

  /** The loss under the whole measure, or NaN where that is not known. */
  double loss = Double.NaN;

  /** The solver's tolerance for the loss. */
  double rtol;

  /** Whether the stiff stepper gave the loss. */
  boolean stiff;

  Point(double[] coordinates) {
    this.coordinates = coordinates.clone();
    gradient = new double[coordinates.length];
  }

  void set(Descent descent, double newLoss, ProblemCost cost) {
    System.arraycopy(descent.point(), 0, coordinates, 0, coordinates.length);
    System.arraycopy(descent.gradient(), 0, gradient, 0, gradient.length);
    setLoss(newLoss, cost);
  }

  void set(Point other) {
    System.arraycopy(other.coordinates, 0, coordinates, 0, coordinates.length);
    System.arraycopy(other.gradient, 0, gradient, 0, gradient.length);
    loss = other.loss;
    rtol = other.rtol;
    stiff = other.stiff;
  }

  /** Evaluates the loss here. If that fails it returns false and changes nothing. */
  boolean evaluate(ProblemCost cost) {
    double[] found = new double[gradient.length];
    double value = cost.gradient(coordinates, found);
    if (!Double.isFinite(value)) {
      return false;
    }
    System.arraycopy(found, 0, gradient, 0, found.length);
    setLoss(value, cost);
    return true;
  }

  double slope(int i) {
    return gradient[i];
  }

  double gradientNorm() {
    double largest = 0;
    for (double slope : gradient) {
      largest = Math.max(largest, Math.abs(slope));
    }
    double squares = 0;
    for (double slope : gradient) {
      squares += largest == 0 ? 0 : slope / largest * (slope / largest);
    }
    return Double.isNaN(loss) ? Double.NaN : largest * Math.sqrt(squares);
  }

  private void setLoss(double value, ProblemCost cost) {
    loss = value;
    rtol = cost.accuracy();
    stiff = cost.objective().wasStiff();
  }
}
