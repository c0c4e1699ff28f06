package org.costate.model;

import java.util.Arrays;
import java.util.BitSet;
import org.costate.formula.bounds.FeatureGraph;
import org.costate.formula.bounds.FeatureScanner;
import org.costate.formula.bounds.LeafValues;
import org.costate.ode.Failures;
import org.costate.ode.SolveFailure;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * Keeps steps from passing over a smooth pulse in the rates or in a switch's function. Error
 * control sees only what the stages sample, so this looks at the formulas. If their pulses read
 * only the time and states that are straight lines, it does so before a step is tried. Otherwise it
 * does so afterwards, along the dense output, which is right up to the first pulse that the step
 * missed.
 */
final class PulseGuard implements LeafValues {
  /** A scan first tries this many steps ahead, so that smooth forcing is seldom scanned. */
  private static final int STEPS_AHEAD = 16;

  /** If that fails, it tries this many times fewer. */
  private static final int RETREAT = 4;

  /** Near t = 0 times have no rounding to speak of, so halving stops at this share of the span. */
  private static final double THINNEST_SHARE = 1e-18;

  /** A singular point or a sharp edge is passed in far fewer of the shortest steps than this. */
  private static final int MAX_SLIVERS = 1000;

  /** A steady state is searched for a later pulse until this much time has passed. */
  private static final double FARTHEST_PULSE = 1e15;

  /** A tail that merely fades is smooth while the time so far grows by this factor. */
  private static final double FADING_GROWTH = 1.25;

  private final ModelSystem system;
  private final FeatureScanner scanner;
  private final boolean readsStates;
  private final boolean looksAhead;
  private final boolean featuresMove;
  private final double[] origin;
  private final double[] rates;
  private @Nullable Step tried;
  private double originTime;
  private double thinnest;
  private int slivers;
  private boolean hasShortened;

  PulseGuard(ModelSystem system, FeatureGraph features) {
    this.system = system;
    BitSet states = features.states();
    readsStates = !states.isEmpty();
    states.andNot(system.model.clocks.straight());
    looksAhead = states.isEmpty();
    featuresMove = features.moves();
    origin = new double[readsStates ? system.size() : 0];
    rates = new double[origin.length];
    scanner = new FeatureScanner(features, this);
  }

  void begin(double span) {
    thinnest = THINNEST_SHARE * (span > 0 ? span : 1);
    slivers = 0;
    hasShortened = false;
  }

  /** Whether this solve met a feature that other values of the unknowns would put elsewhere. */
  boolean metMovingFeature() {
    return hasShortened && featuresMove;
  }

  /** See {@link org.costate.ode.OdeSystem#smoothUntil(double, double[], double)}. */
  double smoothUntil(double time, double[] state, double wanted) {
    if (!looksAhead) {
      return Double.POSITIVE_INFINITY;
    }
    startAt(time, state);
    if (readsStates) {
      system.rates(time, state, rates);
    }
    for (int steps = STEPS_AHEAD; steps > 1; steps /= RETREAT) {
      double ahead = time + steps * (wanted - time);
      if (scanner.isSmooth(time, ahead)) {
        slivers = 0;
        return ahead;
      }
    }
    return reach(time, state, wanted);
  }

  /** See {@link org.costate.ode.OdeSystem#smoothUntil(Step)}. */
  double smoothUntil(Step step) {
    if (looksAhead) {
      return Double.POSITIVE_INFINITY;
    }
    tried = step;
    return reach(step.start(), step.coefficients()[0], step.end());
  }

  /** Where nothing is smooth, as at a singular point, this allows a sliver of time. */
  private double reach(double time, double[] state, double wanted) {
    double sliver = system.rounding(time) + thinnest;
    double end = scanner.reach(time, wanted, sliver);
    hasShortened |= end < wanted;
    slivers = end > time ? 0 : slivers + 1;
    if (end > time) {
      return end;
    }
    if (slivers > MAX_SLIVERS || scanner.hidesPulse(time, time + sliver)) {
      throw new Failures(system)
          .of(
              SolveFailure.Reason.STEP_TOO_SMALL,
              "A formula has a pulse or a swing as narrow as the rounding of the time",
              time,
              state,
              0,
              "Widen it, bound the parameter that sets its width, or write the pulse as an event.");
    }
    return time + sliver;
  }

  /** Whether a pulse or an edge is still to come for a state that has settled since its start. */
  boolean seesFeatureAhead(double start, double time, double[] state) {
    startAt(time, state);
    Arrays.fill(rates, 0);
    for (double since = time - start; since > 0 && since < FARTHEST_PULSE; since *= FADING_GROWTH) {
      if (!scanner.isSmooth(start + since, start + FADING_GROWTH * since)) {
        return true;
      }
    }
    return false;
  }

  private void startAt(double time, double[] state) {
    tried = null;
    originTime = time;
    System.arraycopy(state, 0, origin, 0, origin.length);
  }

  @Override
  public double slot(int index) {
    return system.slots[index];
  }

  @Override
  public double state(int index, double time) {
    Step step = tried;
    return step == null
        ? origin[index] + rates[index] * (time - originTime)
        : Step.component(step.coefficients(), step.degree(), index, step.fraction(time));
  }
}
