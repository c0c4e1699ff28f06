package org.costate.fit.cost;

import org.costate.optimize.Cost;
import org.costate.optimize.Descent;

/** A point in {@link Coordinates} that a descent moves, with what is known of its loss. */
public final class Iterate {
  private final double[] coordinates;
  private LossState state = new LossState.NotEvaluated();

  public Iterate(double[] coordinates) {
    this.coordinates = coordinates.clone();
  }

  public Iterate copy() {
    Iterate copy = new Iterate(coordinates);
    copy.state = state;
    return copy;
  }

  /** The array is the iterate's own, and changes when it moves. */
  public double[] coordinates() {
    return coordinates;
  }

  public LossState state() {
    return state;
  }

  public boolean isKnown() {
    return state instanceof LossState.Known;
  }

  /** The loss, for a point that {@link #isKnown}. */
  public double loss() {
    if (state instanceof LossState.Known known) {
      return known.value();
    }
    throw new IllegalStateException("The loss is not known: " + state);
  }

  /** Whether both losses are known, and this is lower by a share of the other's magnitude. */
  public boolean isBelow(Iterate other, double share, Cost cost) {
    return isKnown()
        && other.isKnown()
        && loss() < other.loss() - share * cost.magnitude(other.loss());
  }

  /** Moves to a descent's point, and takes its loss. */
  public void moveTo(Descent descent, ProblemCost cost) {
    moveUnevaluated(descent);
    state = known(descent.value(), descent.gradient().clone(), cost);
  }

  /** Moves to the point of a descent whose loss is not that of the whole measure. */
  public void moveUnevaluated(Descent descent) {
    System.arraycopy(descent.point(), 0, coordinates, 0, coordinates.length);
    forgetLoss();
  }

  public void moveTo(Iterate other) {
    System.arraycopy(other.coordinates, 0, coordinates, 0, coordinates.length);
    state = other.state;
  }

  public void forgetLoss() {
    state = new LossState.NotEvaluated();
  }

  public void markFailed() {
    state = new LossState.Failed();
  }

  /** Evaluates the loss here. If that fails it returns false and changes nothing. */
  public boolean evaluate(ProblemCost cost) {
    double[] gradient = new double[coordinates.length];
    double value = cost.gradient(coordinates, gradient);
    if (Double.isFinite(value)) {
      state = known(value, gradient, cost);
    }
    return Double.isFinite(value);
  }

  /**
   * Takes a known loss again at the cost's present tolerance, and keeps the gradient. False if that
   * fails.
   */
  public boolean sharpen(ProblemCost cost) {
    double value = cost.value(coordinates);
    if (Double.isFinite(value) && state instanceof LossState.Known known) {
      state = known(value, known.gradient(), cost);
    }
    return Double.isFinite(value);
  }

  private static LossState known(double value, double[] gradient, ProblemCost cost) {
    return new LossState.Known(value, gradient, cost.accuracy(), cost.objective().wasStiff());
  }
}
