package org.costate.optimize;

import java.util.ArrayList;
import java.util.List;
import org.costate.linalg.ArrowMatrix;
import org.costate.linalg.RootTerm;

/**
 * Gauss–Newton with the damping chosen for a trust region (Moré, Lecture Notes in Mathematics 630,
 * 1978). The region limits each variable's relative change, which keeps a variable of little effect
 * from running off to where it has none.
 */
final class GaussNewton extends Descent {
  private static final double FIRST_RADIUS = 0.5;
  private static final double LARGEST_RADIUS = 4;
  private static final double ROUNDING = 1e-15;

  private final DampedStep model = new DampedStep(this);
  private final Stagnation stagnation = new Stagnation(10);
  private final List<Curvature> trialTerms = new ArrayList<>();
  private ArrowMatrix matrix = new ArrowMatrix(0, List.of(), () -> {});
  private double radius;
  private int shortSteps;

  GaussNewton(Cost cost, Space space) {
    super(cost, space);
  }

  @Override
  void forget() {
    radius = FIRST_RADIUS;
  }

  @Override
  void resume() {
    radius = Math.max(radius, 0.1 * FIRST_RADIUS);
    stagnation.reset(value);
    shortSteps = 0;
  }

  @Override
  boolean evaluateTrial() {
    trialTerms.clear();
    trialValue = cost.linearize(trial, trialGradient, trialTerms);
    return Double.isFinite(trialValue);
  }

  @Override
  void acceptTrial() {
    super.acceptTrial();
    List<RootTerm> terms = new ArrayList<>(trialTerms.size());
    for (Curvature term : trialTerms) {
      terms.add(new RootTerm(term.variables(), term.root()));
    }
    matrix = new ArrowMatrix(n, terms, cost::allowStop);
  }

  @Override
  public Verdict step(double tolerance) {
    double magnitude = cost.magnitude(value);
    double length = model.solve(matrix, 0);
    double gain = model.gain(matrix);
    double possible = Math.max(Math.abs(gain), largestSingleGain());
    if (possible <= tolerance * tolerance * magnitude) {
      return confirm(Verdict.SMALL_GRADIENT);
    }
    // One short step is enough if it promises little. With exact data every step promises most of
    // the remaining cost, so two short steps in a row are enough as well.
    shortSteps = length <= tolerance ? shortSteps + 1 : 0;
    if (shortSteps > (possible <= tolerance * magnitude ? 0 : 1)) {
      return confirm(Verdict.SMALL_STEP);
    }
    if (stagnation.isReached(value, tolerance, magnitude)) {
      return judge(tolerance, false);
    }
    while (true) {
      if (!(length <= 1.1 * radius && gain > 0)) {
        radius = gain > 0 || !(length > 0) ? radius : Math.min(radius, length);
        length = model.solveWithin(matrix, radius);
        gain = model.gain(matrix);
      }
      if (!(gain > 0 && length > ROUNDING)) {
        return judge(tolerance, false);
      }
      if (attempt(length, gain)) {
        return Verdict.MOVED;
      }
      if (length <= tolerance || gain <= Stagnation.negligible(tolerance, magnitude)) {
        return judge(tolerance, !Double.isFinite(trialValue));
      }
    }
  }

  /** Tries the model's step, and sets the radius by how well the model foresaw the result. */
  private boolean attempt(double length, double gain) {
    for (int i = 0; i < n; i++) {
      trial[i] = space.clip(i, x[i] + model.step[i]);
    }
    if (!evaluateTrial()) {
      radius = 0.25 * Math.min(length, radius);
      return false;
    }
    double slope = dot(gradient, model.step);
    double change = change(slope, dot(trialGradient, model.step), length);
    double ratio = -change / gain;
    if (ratio > 0.75) {
      radius = Math.min(LARGEST_RADIUS, Math.max(radius, 2 * length));
    } else if (!(ratio >= 0.25)) {
      double toMinimum = 0.5 * slope / (slope - change);
      radius = Math.min(length, radius) * (toMinimum > 0.2 ? Math.min(0.6, toMinimum) : 0.2);
    }
    if (!(ratio > 1e-4)) {
      return false;
    }
    acceptTrial();
    return true;
  }

  /** The most that the model expects from moving one variable alone. */
  private double largestSingleGain() {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      largest = Math.max(largest, 0.5 * Math.abs(gradient[i] * singleStep(i)));
    }
    return largest;
  }

  /** The model's step for one variable alone, within its bounds and no longer than its size. */
  private double singleStep(int i) {
    double step = -gradient[i] / (matrix.diagonal(i) + model.leastDamping(matrix, i));
    double size = size(i);
    return space.clip(i, x[i] + Math.max(-size, Math.min(size, step))) - x[i];
  }

  /** Says whether a point from which no step gains is stationary within the cost's accuracy. */
  private Verdict judge(double tolerance, boolean blocked) {
    double level = Math.max(tolerance, 10 * cost.accuracy());
    for (int i = 0; i < n; i++) {
      double step = Math.abs(singleStep(i));
      if (step > level * size(i) && step * Math.abs(gradient[i]) > level * cost.magnitude(value)) {
        return blocked ? Verdict.BLOCKED : Verdict.STUCK;
      }
    }
    return confirm(Verdict.NOISE_FLOOR);
  }

  private Verdict confirm(Verdict claim) {
    double idle = 1e-12 * cost.magnitude(value);
    Verdict verdict = probe(claim, i -> matrix.diagonal(i) * size(i) * size(i) < idle);
    if (verdict == Verdict.MOVED) {
      acceptTrial();
      resume();
    }
    return verdict;
  }
}
