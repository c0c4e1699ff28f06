package org.costate.optimize;

import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A minimisation that its caller advances one step at a time, and so may watch, stop or give a
 * changed cost between steps. An exception from the cost leaves the last accepted point in place.
 */
public abstract sealed class Descent permits FixedRateDescent, LineDescent, GaussNewton {

  /** Below this relative length, a step's gradients say more than its values. */
  private static final double SHORT_STEP = 1e-3;

  /** The largest relative change in the cost that may be put down to noise. */
  private static final double NOISE = 1e-4;

  /** The relative length of the step that tells a minimum from a plateau. */
  private static final double PROBE = 1e-2;

  /** A variable is idle if a change by its size alters the cost by less than this share. */
  private static final double IDLE = 1e-8;

  /** The most idle variables that {@link #leavePlateau} is tried on. */
  private static final int MOST_IDLE = 3;

  /** How far it looks: so many factors of e, or so many sizes where the size is fixed. */
  private static final int PLATEAU_REACH = 6;

  final Cost cost;
  final Space space;
  final int n;
  double[] x;
  double[] gradient;
  double value = Double.POSITIVE_INFINITY;
  double[] trial;
  double[] trialGradient;
  double trialValue;

  /** The magnitude of the cost where the descent began. */
  double firstMagnitude;

  Descent(Cost cost, Space space) {
    this.cost = cost;
    this.space = space;
    n = space.dimension();
    x = new double[n];
    gradient = new double[n];
    trial = new double[n];
    trialGradient = new double[n];
  }

  /** The update x − rate·gradient, clipped to the bounds. */
  public static Descent plain(Cost cost, Space space, double rate) {
    return new PlainDescent(cost, space, rate);
  }

  /**
   * Adam, whose steps are about {@code rate} times each variable's size.
   *
   * @param stochastic whether the cost is drawn afresh before every step
   */
  public static Descent adam(Cost cost, Space space, double rate, boolean stochastic) {
    return new Adam(cost, space, rate, stochastic);
  }

  /** Steepest descent with a line search. */
  public static Descent steepest(Cost cost, Space space) {
    return new LineDescent(cost, space, new LimitedBfgs(space.dimension(), 0));
  }

  /** BFGS within bounds: with all its memory for up to 100 variables, and 20 steps of it beyond. */
  public static Descent lbfgs(Cost cost, Space space) {
    int n = space.dimension();
    return new LineDescent(cost, space, n <= 100 ? new DenseBfgs(n) : new LimitedBfgs(n, 20));
  }

  /** Damped Gauss–Newton within bounds. It needs {@link Cost#linearize}. */
  public static Descent gaussNewton(Cost cost, Space space) {
    return new GaussNewton(cost, space);
  }

  /** Forgets the past and moves to a point. Returns false if the cost is not finite there. */
  public final boolean begin(double[] point) {
    for (int i = 0; i < n; i++) {
      trial[i] = space.clip(i, point[i]);
    }
    if (!evaluateTrial()) {
      return false;
    }
    acceptTrial();
    firstMagnitude = cost.magnitude(value);
    forget();
    resume();
    return true;
  }

  /** Evaluates a cost that has changed, keeping what was learnt of its shape. False if it fails. */
  public final boolean refresh() {
    System.arraycopy(x, 0, trial, 0, n);
    if (!evaluateTrial()) {
      return false;
    }
    acceptTrial();
    resume();
    return true;
  }

  /**
   * Takes a step, or says why there is none.
   *
   * @param tolerance the distance from the minimum, relative to the sizes, that is near enough
   */
  public abstract Verdict step(double tolerance);

  /** The current point. The array is the descent's own, and good until its next call. */
  public final double[] point() {
    return x;
  }

  /** The gradient at the current point, on the same terms as {@link #point}. */
  public final double[] gradient() {
    return gradient;
  }

  public final double value() {
    return value;
  }

  /** Drops what was learnt of the cost's shape: quasi-Newton memory, moments or trust radius. */
  abstract void forget();

  /** Restarts the tests of progress and convergence, since earlier values no longer compare. */
  abstract void resume();

  /** Evaluates the cost at {@link #trial}, and says whether it is finite. */
  boolean evaluateTrial() {
    trialValue = cost.gradient(trial, trialGradient);
    return Double.isFinite(trialValue);
  }

  /** Swaps the current point and the trial. */
  void acceptTrial() {
    double[] oldPoint = x;
    x = trial;
    trial = oldPoint;
    double[] oldGradient = gradient;
    gradient = trialGradient;
    trialGradient = oldGradient;
    double oldValue = value;
    value = trialValue;
    trialValue = oldValue;
  }

  final double size(int i) {
    return space.size(i, x[i]);
  }

  final boolean isHeld(int i) {
    return space.holds(i, x[i], gradient[i]);
  }

  /** The most that the cost changes, to first order, when one free variable changes by its size. */
  final double scaledGradient() {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      double change = Math.abs(gradient[i]) * size(i);
      if (change > largest && !isHeld(i)) {
        largest = change;
      }
    }
    return largest;
  }

  /** The largest part of a step, relative to the sizes. */
  final double length(double[] step) {
    double largest = 0;
    for (int i = 0; i < n; i++) {
      double part = Math.abs(step[i]) / size(i);
      if (!(part <= largest)) {
        largest = part;
      }
    }
    return largest;
  }

  /**
   * The change in the cost from the current point to the trial. Near a minimum the values differ by
   * less than their error long before the gradients do. Along a convex line the change lies between
   * the slopes at its ends, so over a short step a change outside them is noise, and their mean is
   * the better figure (after Hager and Zhang, SIAM J. Optim. 16, 2005).
   *
   * @param slopeBefore gradient·step at the current point
   * @param slopeAfter gradient·step at the trial
   * @param length the step's relative {@link #length}
   */
  final double change(double slopeBefore, double slopeAfter, double length) {
    double change = trialValue - value;
    boolean isNoise =
        length < SHORT_STEP
            && (change <= slopeBefore || change >= slopeAfter || change == 0)
            && Math.abs(change) <= NOISE * cost.magnitude(value);
    return isNoise ? 0.5 * (slopeBefore + slopeAfter) : change;
  }

  /**
   * Checks a claim of convergence by nudging some variables, since a plateau and a saddle have no
   * gradient either. After {@link Verdict#MOVED} the trial is a lower point, not yet accepted.
   */
  final Verdict probe(Verdict claim, IntPredicate nudged) {
    int free = 0;
    int moved = 0;
    for (int i = 0; i < n; i++) {
      trial[i] = x[i];
      if (space.lower()[i] < space.upper()[i]) {
        free++;
        if (nudged.test(i)) {
          // Unequal nudges, so that they do not cancel in a product or a difference.
          double nudge = PROBE * size(i) * (1 + 1.0 / (i + 2));
          trial[i] = space.clip(i, x[i] + (x[i] + nudge <= space.upper()[i] ? nudge : -nudge));
          moved++;
        }
      }
    }
    if (moved == 0 || !evaluateTrial()) {
      return claim;
    }
    double magnitude = cost.magnitude(value);
    double change = trialValue - value;
    if (change < -Math.sqrt(cost.accuracy()) * magnitude) {
      return Verdict.MOVED;
    }
    if (moved == free && Math.abs(change) < 1e-12 * magnitude) {
      return Verdict.FLAT;
    }
    int[] idle =
        IntStream.range(0, n)
            .filter(i -> trial[i] != x[i])
            .filter(i -> Math.abs(trialGradient[i]) * size(i) <= IDLE * magnitude)
            .limit(MOST_IDLE)
            .toArray();
    if (leaveSaddle(magnitude)) {
      return Verdict.MOVED;
    }
    for (int i : idle) {
      if (leavePlateau(i, -1, magnitude) || leavePlateau(i, 1, magnitude)) {
        return Verdict.MOVED;
      }
    }
    return claim;
  }

  /**
   * Looks for a way off a saddle such as a·b at a = b = 0. The probe nudged both the same way, but
   * the cost may fall only where the product is negative, so this reverses one nudge.
   */
  private boolean leaveSaddle(double magnitude) {
    int[] woken =
        IntStream.range(0, n)
            .filter(i -> trial[i] != x[i] && gradient[i] == 0 && trialGradient[i] != 0)
            .filter(i -> x[i] == 0)
            .toArray();
    for (int i : woken) {
      if (woken.length > 1 && space.clip(i, -trial[i]) != 0) {
        trial[i] = space.clip(i, -trial[i]);
        return evaluateTrial() && value - trialValue > Math.sqrt(cost.accuracy()) * magnitude;
      }
    }
    return false;
  }

  /**
   * Looks far to one side for a lower point at which a variable has an effect again. For example, a
   * decay rate so large that the decay is over before the first reading has no slope to lead it
   * back.
   */
  private boolean leavePlateau(int i, int side, double magnitude) {
    boolean hasFixedSize = space.smallest()[i] == space.largest()[i];
    double last = x[i];
    for (int reach = 1; reach <= PLATEAU_REACH; reach++) {
      System.arraycopy(x, 0, trial, 0, n);
      double far = hasFixedSize ? x[i] + side * reach * size(i) : x[i] * Math.exp(side * reach);
      trial[i] = space.clip(i, far);
      if (trial[i] == last || !evaluateTrial()) {
        return false;
      }
      last = trial[i];
      double gain = value - trialValue;
      if (Math.abs(gain) > Math.sqrt(cost.accuracy()) * magnitude) {
        // A gain with no slope to match is the solver's noise, as with exact data.
        return gain > 0 && Math.abs(trialGradient[i]) * space.size(i, last) > 1e-3 * gain;
      }
    }
    return false;
  }

  /** The variables for a method without curvature to nudge: those with no slope, or else all. */
  final IntPredicate slopeless() {
    for (int i = 0; i < n; i++) {
      if (gradient[i] == 0 && space.lower()[i] < space.upper()[i]) {
        return scaledGradient() < 1e-12 * cost.magnitude(value) ? j -> true : j -> gradient[j] == 0;
      }
    }
    return j -> true;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
