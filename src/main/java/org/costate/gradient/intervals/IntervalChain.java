package org.costate.gradient.intervals;

import java.util.Arrays;
import org.costate.loss.Intervals;
import org.costate.loss.MeasurementKind;
import org.costate.model.CompiledModel;
import org.costate.model.Jump;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.jspecify.annotations.Nullable;

/**
 * The change or the mean of one curve over intervals that follow each other. Each is a weighted sum
 * of the curve at some moments: the two ends, or the nodes of a quadrature over each step. So the
 * solver needs no further state and no stop, and a mean keeps its digits far down a decay.
 */
public final class IntervalChain {
  /** Exact for the polynomial of any stepper. */
  private static final GaussIntegrator RULE =
      new GaussIntegratorFactory().legendre(Math.max(5, Step.MAX_DEGREE / 2 + 1));

  /** A panel is halved until its halves agree with it this closely, which they far exceed. */
  private static final double AGREEMENT = 1e-9;

  /** The share of a value's parts that is rounding. */
  private static final double ROUNDING = 1e-14;

  /** A step holds at most two to this power panels. */
  private static final int MOST_HALVINGS = 14;

  private static final double[] NO_SLOPES = {};

  private final CurvePoint curve;
  private final boolean isMean;
  private final double[] from;
  private final double[] to;
  private final double[] values;

  /** The size below which the curve's digits do not matter; 0 if all do. */
  private double resolution = Double.POSITIVE_INFINITY;

  // What the forward run has found.
  private double start;
  private double atStart;
  private double rateAtStart;
  private double atEnd;
  private int open;
  private boolean closed;
  private double[] slopes = NO_SLOPES;

  /** The time up to which a run has come, in either direction. */
  private double frontier;

  /** Set while the adjoint is being seeded, with the loss's derivative by the interval in hand. */
  private double @Nullable [][] cotangents;

  private double seed;
  private double sum;
  private double rounding;

  /** The intervals must be in order, and must not overlap. */
  public IntervalChain(CompiledModel model, String name, Intervals intervals) {
    curve = new CurvePoint(model, name);
    isMean = intervals.kind() == MeasurementKind.MEAN;
    from = intervals.from();
    to = intervals.to();
    values = new double[to.length];
  }

  /** Has the solver resolve the curve down to this size, or for 0 down to any. */
  public void resolveTo(double size) {
    resolution = size;
  }

  public boolean isMean() {
    return isMean;
  }

  /** As the last forward run found it. */
  public double value(int interval) {
    return values[interval];
  }

  /** The curve at the end of the interval that {@link #advance} has just closed. */
  public double atEnd() {
    return atEnd;
  }

  /** That interval's change along each direction. */
  public double[] slopes() {
    return slopes;
  }

  /** Starts a forward run from its first step, in which the state rests at t0. */
  public void begin(Solution solution, Step first, int directions) {
    slopes = slopes.length == directions ? slopes : new double[directions];
    Arrays.fill(values, 0);
    start = first.start();
    atStart = curve.evaluate(solution, first, start);
    rateAtStart = curve.byTime();
    open = 0;
    closed = true;
    cotangents = null;
  }

  /**
   * Takes in the step's share, over [since, until), of the open interval. Returns the interval if
   * that ends it, and must then be called again; otherwise −1.
   */
  public int advance(Solution solution, Step step, double since, double until) {
    frontier = until;
    if (closed) {
      Arrays.fill(slopes, 0);
      closed = false;
    }
    if (open == to.length) {
      return -1;
    }
    sum = 0;
    visit(solution, step, open, since, until);
    values[open] += sum;
    if (to[open] >= until) {
      return -1;
    }
    double byStart = byStart(open);
    for (int d = 0; d < slopes.length && byStart != 0; d++) {
      double shift = solution.startTangent(d);
      slopes[d] += shift == 0 ? 0 : byStart * shift;
    }
    closed = true;
    return open++;
  }

  /** The curve at a jump. */
  public double at(Solution solution, double time, double[] state) {
    return curve.evaluate(solution, time, state);
  }

  /** Notes that a jump comes later along a direction, which extends what was before it. */
  public void addDelay(Jump jump, double drop, int direction, double delay) {
    if (direction < slopes.length && delay != 0 && holds(open, jump)) {
      slopes[direction] += drop * delay / length(open);
    }
  }

  /** The transpose of {@link #addDelay}, given the loss's derivative by each interval. */
  public void reverse(Jump jump, double drop, double[] seeds) {
    int interval = firstEndingFrom(frontier);
    if (holds(interval, jump) && seeds[interval] != 0) {
      jump.addLossRate(seeds[interval] * drop / length(interval));
    }
  }

  /**
   * The transpose of {@link #advance}, for every interval that touches the step. Returns whether
   * any did.
   */
  public boolean reverse(
      Solution solution, Step step, double since, double until, double[] seeds, double[][] onto) {
    frontier = since;
    cotangents = onto;
    boolean touched = false;
    for (int j = firstEndingFrom(since); j < to.length && from[j] < until; j++) {
      seed = seeds[j];
      if (seed != 0) {
        visit(solution, step, j, since, until);
        touched = true;
        if (to[j] < until) {
          solution.addByStart(seed * byStart(j));
        }
      }
    }
    return touched;
  }

  /** The first interval that ends at this time or later. */
  public int firstEndingFrom(double time) {
    int found = Arrays.binarySearch(to, time + 0.0);
    return found >= 0 ? found : -found - 1;
  }

  private boolean holds(int interval, Jump jump) {
    return interval < to.length
        && length(interval) > 0
        && from[interval] <= Math.max(jump.time(), frontier);
  }

  private double length(int interval) {
    return to[interval] - (Double.isFinite(from[interval]) ? from[interval] : start);
  }

  /** The derivative by t0 as an end of the interval. That through the solution is not in it. */
  private double byStart(int interval) {
    if (Double.isFinite(from[interval])) {
      return 0;
    }
    if (!isMean) {
      return -rateAtStart;
    }
    return length(interval) > 0 ? (values[interval] - atStart) / length(interval) : 0;
  }

  private void visit(Solution solution, Step step, int interval, double since, double until) {
    double first = Double.isFinite(from[interval]) ? from[interval] : start;
    double last = to[interval];
    if (isMean && last > first) {
      double lower = Math.max(since, first);
      double upper = Math.min(until, last);
      if (upper > lower) {
        double whole = curve.isState ? 0 : integral(solution, step, lower, upper);
        integrate(solution, step, lower, upper, 1 / (last - first), whole, 0);
      }
      return;
    }
    if (!isMean && from[interval] >= since && from[interval] < until) {
      add(solution, step, first, -1);
    }
    // A mean that ends before an unknown t0 is the resting value, as it is in the limit.
    if (last >= since && last < until) {
      atEnd = add(solution, step, last, 1);
    }
  }

  private void integrate(
      Solution solution,
      Step step,
      double lower,
      double upper,
      double weight,
      double whole,
      int halvings) {
    if (!curve.isState && halvings < MOST_HALVINGS) {
      double middle = lower + (upper - lower) / 2;
      double left = integral(solution, step, lower, middle);
      double slack = rounding;
      double right = integral(solution, step, middle, upper);
      double allowed = AGREEMENT * (Math.abs(left) + Math.abs(right)) + slack + rounding;
      if (Math.abs(left + right - whole) > allowed) {
        solution.poll();
        integrate(solution, step, lower, middle, weight, left, halvings + 1);
        integrate(solution, step, middle, upper, weight, right, halvings + 1);
      } else {
        addPanel(solution, step, lower, middle, weight);
        addPanel(solution, step, middle, upper, weight);
      }
    } else {
      addPanel(solution, step, lower, upper, weight);
    }
  }

  private void addPanel(Solution solution, Step step, double lower, double upper, double weight) {
    double half = (upper - lower) / 2;
    for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
      add(solution, step, lower + half * (1 + RULE.getPoint(k)), weight * half * RULE.getWeight(k));
    }
  }

  private double integral(Solution solution, Step step, double lower, double upper) {
    double half = (upper - lower) / 2;
    double total = 0;
    rounding = 0;
    for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
      double time = lower + half * (1 + RULE.getPoint(k));
      double share = half * RULE.getWeight(k);
      total += share * curve.evaluate(solution, step, time);
      rounding += ROUNDING * share * (curve.sizeOfParts() + Math.abs(time * curve.byTime()));
    }
    return total;
  }

  private double add(Solution solution, Step step, double time, double weight) {
    double value = curve.evaluate(solution, step, time);
    if (cotangents != null) {
      curve.addCotangents(solution, step, seed * weight, cotangents);
      return value;
    }
    sum += weight * value;
    if (slopes.length > 0) {
      curve.addSlopes(solution, step, weight, slopes);
    }
    // What has been summed of a mean says how small a value can still matter in it.
    double size = Math.max(Math.abs(value), isMean ? Math.abs(values[open] + sum) : 0);
    curve.resolve(solution, Math.max(resolution, size));
    return value;
  }
}
