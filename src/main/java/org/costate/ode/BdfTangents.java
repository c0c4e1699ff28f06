package org.costate.ode;

import java.util.Arrays;

/**
 * The tangents of {@link Bdf}, as matrices with a row for each state and a column for each tangent.
 * Their equations are linear, so one factorisation and one block solve give them all, without any
 * iteration (Caracotsios and Stewart, 1985).
 */
final class BdfTangents {
  private static final int POINTS = BdfWeights.POINTS;

  /** A peak that is a few steps old only makes the tolerance a little stricter. */
  private static final int STEPS_PER_PEAK = 4;

  /**
   * Estimating every tangent's error costs nearly as much as the step. So for a few steps of about
   * the same length, the one that was worst stands for all.
   */
  private static final int STEPS_PER_SURVEY = 4;

  private static final double UNSURVEYED_GROWTH = 1.2;

  final TangentLayout layout;

  private final OdeSystem system;
  private final BdfWeights weights;
  private final int size;
  private final int[] widths;

  /** The tangents at each point, numbered as in {@link BdfWeights}. */
  private final double[][][] points = new double[POINTS][][];

  /** The same, with the start of the step in place of the points that the order leaves out. */
  private final double[][][] used = new double[POINTS][][];

  private final double[] column;
  private final double[] rate;
  private final double[] byPoint = new double[POINTS];

  /** An entry of row i may err by relative·(|itself| + shares[i]·its peak + floors[i]). */
  private final double[] shares;

  private final double[] floors;
  private double relative;
  private double[][] peaks = {};
  private double[][] predicted = {};
  private double[] work = {};
  private double[] sums = {};
  private int count;
  private int worst;
  private int steps;
  private int stepsUntilSurvey;
  private int surveyedOrder;
  private double surveyedLength;

  /** Whether the system can give ∂f/∂θ for all tangents at once. */
  private boolean hasForcing;

  BdfTangents(OdeSystem system, Sparsity sparsity, BdfWeights weights) {
    layout = new TangentLayout(sparsity);
    widths = layout.widths;
    this.system = system;
    this.weights = weights;
    size = system.size();
    column = new double[size];
    rate = new double[size];
    shares = new double[size];
    floors = new double[size];
  }

  /** Takes over the tangents of the tracks, which follow the state's. */
  void load(Track[] tracks, int tangents) {
    count = tangents;
    steps = 0;
    if (count == 0) {
      return;
    }
    if (work.length < count) {
      Arrays.setAll(points, j -> new double[size][tangents]);
      peaks = new double[size][count];
      predicted = new double[size][count];
      work = new double[count];
      sums = new double[count];
    }
    arrange(tracks);
    for (int d = 0; d < count; d++) {
      Track track = tracks[1 + layout.directionOf[d]];
      for (int i = 0; i < size; i++) {
        points[1][i][d] = track.now[i];
        peaks[i][d] = Math.max(track.peak[i], Math.abs(track.now[i]));
      }
    }
  }

  private void arrange(Track[] tracks) {
    double[][] touched = predicted;
    for (int i = 0; i < size; i++) {
      for (int d = 0; d < count; d++) {
        touched[i][d] = tracks[1 + d].now[i];
      }
    }
    hasForcing = system.markForced(touched);
    for (int i = 0; i < size && !hasForcing; i++) {
      Arrays.fill(touched[i], 1);
    }
    layout.arrange(touched, count);
    for (int i = 0; i < size; i++) {
      Arrays.fill(predicted[i], widths[i], count, 0);
      for (double[][] point : points) {
        Arrays.fill(point[i], widths[i], count, 0);
      }
    }
  }

  boolean hasForcing() {
    return hasForcing;
  }

  /** Has the next step estimate the error of every tangent. */
  void distrust() {
    stepsUntilSurvey = 0;
  }

  /** Gives the tracks the tangents at the start of the step, or at its end. */
  void store(Track[] tracks, int point) {
    for (int d = 0; d < count; d++) {
      Track track = tracks[1 + layout.directionOf[d]];
      for (int i = 0; i < size; i++) {
        track.now[i] = points[point][i][d];
        track.peak[i] = peaks[i][d];
      }
    }
  }

  /** Makes up a point one step before the start, along the tangents' rates. */
  void prime(double time, double[] state, double length) {
    distrust();
    for (int d = 0; d < count; d++) {
      rateOf(points[1], d, time, state);
      for (int i = 0; i < size; i++) {
        points[2][i][d] = d < widths[i] ? column[i] - length * rate[i] : 0;
      }
    }
  }

  private void rateOf(double[][] tangents, int d, double time, double[] state) {
    for (int i = 0; i < size; i++) {
      column[i] = tangents[i][d];
    }
    system.tangent(layout.directionOf[d], time, state, column, rate);
  }

  /** Makes the end of the last step the start of the next. */
  void advance() {
    double[][] oldest = points[POINTS - 1];
    System.arraycopy(points, 0, points, 1, POINTS - 1);
    points[0] = oldest;
    for (int i = 0; i < size && steps % STEPS_PER_PEAK == 0; i++) {
      RowLoops.raise(peaks[i], points[1][i], widths[i]);
    }
    steps++;
  }

  /** Returns the formula's terms in the past points, to which ∂f/∂θ is still to be added. */
  double[][] beginStep() {
    for (int j = 0; j < POINTS; j++) {
      used[j] = points[j <= weights.order + 1 ? j : 1];
    }
    for (int i = 0; i < size; i++) {
      RowLoops.sumOfFive(weights.past, used, 1, i, points[0][i], widths[i]);
    }
    return points[0];
  }

  void solve(RealLu factors) {
    factors.solveBlock(points[0], widths);
  }

  /**
   * Takes the whole step as a correction to the prediction, with each tangent's own rates. That is
   * slower, but the rounding of the Jacobian and its factors then hardly matters.
   */
  void solveAsCorrection(RealLu factors, double time, double[] state) {
    double[][] next = beginStep();
    double[] forward = weights.extrapolation[weights.order];
    for (int i = 0; i < size; i++) {
      RowLoops.sumOfFive(forward, used, 2, i, predicted[i], widths[i]);
      RowLoops.subtract(predicted[i], -forward[1], used[1][i], 1, widths[i]);
    }
    for (int d = 0; d < count; d++) {
      rateOf(predicted, d, time, state);
      for (int i = 0; i < size; i++) {
        next[i][d] += d < widths[i] ? rate[i] - weights.shift * column[i] : 0;
      }
    }
    factors.solveBlock(next, widths);
    for (int i = 0; i < size; i++) {
      RowLoops.subtract(next[i], -1, predicted[i], 1, widths[i]);
    }
  }

  /** Sets the tolerances by the rule of {@link Tracks#setTangentTolerances}. */
  void setTolerances(Track state, double[] stateFloors, double tolerance) {
    relative = tolerance;
    double ofState = Tracks.shareOfState(tolerance) / tolerance;
    for (int i = 0; i < size; i++) {
      double level = Math.abs(state.now[i]) + stateFloors[i];
      shares[i] = Tracks.SHARE_OF_PEAK * level / (state.peak[i] + stateFloors[i]);
      floors[i] = Tracks.SHARE_OF_FLOOR * stateFloors[i] + ofState * level;
    }
  }

  /** The largest sum of squares of what the prediction missed, over what is allowed; or NaN. */
  double worstMiss() {
    if (--stepsUntilSurvey > 0
        && weights.order == surveyedOrder
        && weights.ages[1] < UNSURVEYED_GROWTH * surveyedLength) {
      return miss(weights.order);
    }
    stepsUntilSurvey = STEPS_PER_SURVEY;
    surveyedOrder = weights.order;
    surveyedLength = weights.ages[1];
    double[] forward = weights.extrapolation[weights.order];
    Arrays.fill(sums, 0, count, 0);
    for (int i = 0; i < size; i++) {
      RowLoops.sumOfFive(forward, used, 2, i, work, widths[i]);
      RowLoops.addSquaredMisses(
          used[0][i],
          forward[1],
          used[1][i],
          work,
          shares[i],
          peaks[i],
          floors[i],
          sums,
          widths[i]);
    }
    worst = 0;
    for (int d = 0; d < count; d++) {
      worst = sums[d] > sums[worst] || Double.isNaN(sums[d]) ? d : worst;
    }
    return sums[worst] / (relative * relative);
  }

  /** The same for the tangent that was worst, had it been predicted with another degree. */
  double miss(int degree) {
    double[] forward = weights.extrapolation[degree];
    int d = worst;
    double sum = 0;
    // A point that the degree leaves out has the weight 0, but may hold what is not a number.
    double[][] third = points[degree >= 2 ? 3 : 1];
    double[][] fourth = points[degree >= 3 ? 4 : 1];
    double[][] fifth = points[degree >= 4 ? 5 : 1];
    double[][] sixth = points[degree >= 5 ? 6 : 1];
    for (int i = 0; i < size; i++) {
      if (d < widths[i]) {
        double prediction =
            forward[1] * points[1][i][d]
                + forward[2] * points[2][i][d]
                + forward[3] * third[i][d]
                + (forward[4] * fourth[i][d] + forward[5] * fifth[i][d] + forward[6] * sixth[i][d]);
        double miss = (points[0][i][d] - prediction) / scale(i, d);
        sum += miss * miss;
      }
    }
    return sum / (relative * relative);
  }

  private double scale(int i, int d) {
    return Math.abs(points[0][i][d]) + shares[i] * peaks[i][d] + floors[i];
  }

  /** The largest change over the step, relative to the size against which errors are measured. */
  double relativeChange() {
    double largest = 0;
    for (int i = 0; i < size; i++) {
      for (int d = 0; d < widths[i]; d++) {
        double change = Math.abs(points[0][i][d] - points[1][i][d]);
        double scale = scale(i, d);
        largest = change > largest * scale ? change / scale : largest;
      }
    }
    return largest;
  }

  /** Writes one tangent's polynomial over the step. */
  void writePolynomial(int direction, double[][] coefficients) {
    int d = layout.columnOf[direction];
    double[][] powers = weights.powers();
    for (int k = 0; k <= BdfWeights.MAX_ORDER; k++) {
      for (int i = 0; i < size; i++) {
        double sum = 0;
        for (int j = 0; j <= weights.order; j++) {
          sum += powers[k][j] * (points[j][i][d] - points[1][i][d]);
        }
        coefficients[k][i] = k == 0 ? points[1][i][d] : sum;
      }
    }
  }

  /** See {@link Integrator#addTangents}. */
  void add(int i, double[] byPower, double[] out) {
    double[][] powers = weights.powers();
    for (int j = 0; j <= BdfWeights.MAX_ORDER; j++) {
      double sum = 0;
      for (int k = 0; k <= BdfWeights.MAX_ORDER; k++) {
        sum += byPower[k] * powers[k][j];
      }
      byPoint[j] = sum;
    }
    RowLoops.sumOfFive(byPoint, used, 1, i, work, widths[i]);
    double[] end = used[0][i];
    for (int d = 0; d < widths[i]; d++) {
      out[layout.directionOf[d]] += work[d] + byPoint[0] * end[d];
    }
  }
}
