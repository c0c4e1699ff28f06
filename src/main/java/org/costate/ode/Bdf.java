package org.costate.ode;

import org.jspecify.annotations.Nullable;

/**
 * The backward differentiation formulas of orders 1 to 5, with variable coefficients. A step takes
 * one real factorisation, and each tangent one solve with it, so with tangents its many steps cost
 * far less than the few of {@link Radau}. It has no adjoint.
 *
 * <p>The order is chosen as in DASSL (Brenan, Campbell and Petzold, 1996): it rises while the terms
 * of the Taylor series fall, and drops when they do not, as where a high order is unstable.
 */
final class Bdf implements Stepper {
  private static final int MAX_ORDER = BdfWeights.MAX_ORDER;
  private static final int POINTS = BdfWeights.POINTS;

  /** The history of so many entries of tangents takes about 20 MiB. */
  private static final long MOST_ENTRIES = 1 << 18;

  static final StepperType TYPE =
      new StepperType(
          true,
          MAX_ORDER,
          MAX_ORDER + 1,
          settings ->
              !settings.probing()
                  && (long) settings.tangents() * settings.floors().length <= MOST_ENTRIES,
          (system, floors) -> system.sparsity().map(pattern -> new Bdf(system, pattern, floors)));

  /**
   * The share of the tolerance that a step may use. The one-step methods go on from a better value
   * than the one whose error they estimate, and these formulas do not.
   */
  private static final double STATE_SHARE = 0.3;

  /** A tangent may have more, as much as the one that chooses the steps of the adjoint. */
  private static final double TANGENT_SHARE = 4;

  /** Below this tolerance the shares fall, as ever more steps add up their errors. */
  private static final double LOOSE = 1e-6;

  /** A step aims at this share of the squared error that is allowed. */
  private static final double AIM = 0.1;

  /** The past steps stay as they were, so a step that grew at once would overshoot its aim. */
  private static final double GAIN = 0.7;

  /** By order. A formula of high order is unstable on steps that keep growing fast. */
  private static final double[] MAX_GROWTH = {0, 10, 4, 2.5, 2, 1.6};

  /** After a step that a stop made this many times shorter, the points are too uneven to use. */
  private static final double MOST_UNEVEN = 30;

  /** An error estimate that makes the next try about a third as long. */
  private static final double NO_CONVERGENCE = 1e4;

  private final OdeSystem system;
  private final int size;
  private final double[] floors;
  private final BdfWeights weights = new BdfWeights();
  private final BdfCorrector corrector;
  private final BdfTangents tangents;

  private final BdfHistory history;

  private double rtol;

  /** The factor on both shares at this tolerance. */
  private double strictness;

  private boolean hasTangents;

  /** Whether a tangent had a larger error than the state, and so chooses the order. */
  private boolean tangentLeads;

  /** How many points lie at or before the start of the step; 0 after a restart. */
  private int known;

  private boolean wasAccepted;
  private int order;
  private int stepsAtOrder;
  private int rejections;

  /** The order for the next step, and its squared error in this one over that of this order. */
  private int nextOrder;

  private double nextErrorShare;

  Bdf(OdeSystem system, Sparsity sparsity, double[] floors) {
    this.system = system;
    this.floors = floors;
    size = system.size();
    corrector = new BdfCorrector(system, sparsity);
    tangents = new BdfTangents(system, sparsity, weights);
    history = new BdfHistory(size, weights);
  }

  @Override
  public StepperType type() {
    return TYPE;
  }

  @Override
  public BdfTangents heldTangents() {
    return tangents;
  }

  @Override
  public void restart() {
    known = 0;
    wasAccepted = false;
    corrector.distrust();
  }

  /** The points move up only at the next attempt, as the step's polynomials are made from them. */
  @Override
  public void accepted(Step step) {
    wasAccepted = true;
  }

  @Override
  public int errorOrder() {
    return nextOrder + 1;
  }

  @Override
  public double maxGrowth() {
    return MAX_GROWTH[nextOrder];
  }

  @Override
  public double stiffness(Step step) {
    return step.length * corrector.fastestRate();
  }

  @Override
  public double lengthFactor(double squaredError) {
    double factor = Math.log((squaredError * nextErrorShare + 1e-30) / AIM) / (-2.0 * errorOrder());

    return squaredError <= 1
        ? Math.exp(factor > 0 ? GAIN * factor : factor)
        : Math.max(known == 1 ? 1e-4 : 0.2, Math.min(0.8, Math.exp(factor)));
  }

  @Override
  public double attempt(Step step, Track[] tracks, int count, boolean denseTangents, double limit) {
    Track state = tracks[0];
    prepare(step, tracks, count);
    weights.set(step.length, order, mayRise() ? order + 1 : order);
    predict(state);
    double share = weights.errorShare(order) * weights.errorShare(order);
    double time = step.start + step.length;
    double miss = corrector.solveState(time, weights.shift, 4 * limit / share, history.end());
    nextOrder = order;
    nextErrorShare = 1;
    if (!Double.isFinite(miss)) {
      return Double.isNaN(miss) ? miss : NO_CONVERGENCE * limit;
    }
    tangentLeads = false;
    if (hasTangents && miss * share <= limit) {
      corrector.solveTangents(
          tangents, time, weights.shift, STATE_SHARE * strictness * rtol, history.end());
      tangents.setTolerances(state, floors, TANGENT_SHARE * strictness * rtol);
      double ofTangents = tangents.worstMiss();
      tangentLeads = ofTangents > miss;
      miss = Math.max(miss, ofTangents);
    }
    chooseOrder(miss, miss * share <= limit);
    System.arraycopy(history.end(), 0, state.next, 0, size);
    step.unwritten = history;
    return miss * share;
  }

  private void prepare(Step step, Track[] tracks, int count) {
    if (known == 0) {
      rtol = tracks[0].relative;
      strictness = rtol < LOOSE ? Math.pow(rtol / LOOSE, 1.0 / MAX_ORDER) : 1;
      hasTangents = count > 1;
      tangents.load(tracks, count - 1);
      history.load(tracks[0].now);
      known = 1;
    } else if (wasAccepted) {
      advance();
      known = step.length > MOST_UNEVEN * weights.lastLength() ? 1 : known + 1;
    } else {
      rejections++;
      tangents.distrust();
      corrector.distrust();
    }
    wasAccepted = false;
    int wanted = known == 1 ? 1 : rejections > 2 ? Math.max(1, order - 1) : nextOrder;
    stepsAtOrder = wanted == order && known > 1 ? stepsAtOrder : 0;
    order = wanted;
    if (known == 1) {
      history.prime(system, step.start, step.length);
      tangents.prime(step.start, history.start(), step.length);
      weights.setLastLength(step.length);
    }
  }

  private void advance() {
    history.advance();
    weights.advance();
    if (hasTangents) {
      tangents.advance();
    }
    stepsAtOrder++;
    rejections = 0;
  }

  /** Just after a restart the order rises as soon as there are points for it. */
  private boolean mayRise() {
    return order < MAX_ORDER && known >= order + 2 && (stepsAtOrder >= order || known < 2 * POINTS);
  }

  private void predict(Track state) {
    double[] predicted = corrector.predicted;
    history.predict(predicted, corrector.slope);
    double perShare = 1 / (STATE_SHARE * strictness);
    for (int i = 0; i < size; i++) {
      corrector.perAllowed[i] = perShare / state.allowed(i, state.now[i], predicted[i]);
    }
  }

  private void chooseOrder(double miss, boolean passes) {
    if (!(miss > 0)) {
      return;
    }
    double term = term(order, miss);
    if (order > 1 && (!passes || stepsAtOrder % 2 == 1)) {
      double lower = miss(order - 1);
      if (term(order - 1, lower) <= term) {
        changeOrder(order - 1, lower / miss);
        return;
      }
    }
    if (passes && mayRise()) {
      double higher = miss(order + 1);
      if (term(order + 1, higher) < term) {
        changeOrder(order + 1, higher / miss);
      }
    }
  }

  private void changeOrder(int wanted, double missRatio) {
    nextOrder = wanted;
    double ratio = weights.errorShare(wanted) / weights.errorShare(order);
    nextErrorShare = missRatio * ratio * ratio;
  }

  /** The square of a term of the Taylor series, but for its factorial. */
  private double term(int degree, double miss) {
    double share = weights.derivativeShare(degree);
    return miss * share * share;
  }

  /** The weighted sum of squares of what a prediction of that degree would have missed. */
  private double miss(int degree) {
    return tangentLeads ? tangents.miss(degree) : history.miss(degree, corrector.perAllowed);
  }

  @Override
  public void reverse(Step step, double[] adjoint, double @Nullable [][] cotangents) {
    throw new IllegalStateException("A solve for the adjoint must have probing settings");
  }
}
