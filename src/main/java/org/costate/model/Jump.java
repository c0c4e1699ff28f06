package org.costate.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.costate.model.doses.DoseEffect;

/**
 * What a discontinuity does to derivatives. If its time τ moves by δτ, a tangent s is carried to
 * the moved time (s + f⁻·δτ), through the events, and back again (− f⁺·δτ). The adjoint takes the
 * transpose of each part, in reverse order.
 */
public final class Jump {
  /**
   * One event's action.
   *
   * @param seen the state that its formulas saw
   * @param seenAfter how many of this jump's actions had made that state
   */
  record Action(EventKernels kernels, double[] seen, int seenAfter) {}

  /** δτ as a linear function of the tangents of the state (if any) and of some slots. */
  record Timing(double[] byState, int[] slots, double[] bySlot) {
    static final Timing FIXED = new Timing(ModelSystem.NOTHING, new int[0], ModelSystem.NOTHING);

    static Timing of(int slot, double factor) {
      return new Timing(ModelSystem.NOTHING, new int[] {slot}, new double[] {factor});
    }

    boolean moves() {
      return byState.length > 0 || slots.length > 0;
    }
  }

  /** Across a corner, rounding changes a continuous error by far less than this share. */
  private static final double LOSS_JUMP = 1e-9;

  /** What a dose did, before any of the actions. */
  final List<DoseEffect> doseEffects = new ArrayList<>();

  final List<Action> actions = new ArrayList<>();
  double[] ratesAfter = ModelSystem.NOTHING;

  /** The integrand of the loss just before, less that just after. */
  double lossRate;

  /** The same for each curve that is being averaged. */
  private double[] drops = ModelSystem.NOTHING;

  private final double time;
  private final Timing timing;
  private final double[] ratesBefore;

  Jump(double time, Timing timing, double[] ratesBefore) {
    this.time = time;
    this.timing = timing;
    this.ratesBefore = ratesBefore;
  }

  public double time() {
    return time;
  }

  /** How far one of the observer's {@link Observer#averaged} curves falls here, if this moves. */
  public double drop(int curve) {
    return curve < drops.length ? drops[curve] : 0;
  }

  /** Adds what the loss gains for each unit of time by which this jump comes later. */
  public void addLossRate(double rate) {
    lossRate += rate;
  }

  boolean moves() {
    return timing.moves();
  }

  void noteBefore(Observer observer, double timeBefore, double[] state) {
    lossRate = observer.lossRate(time, timeBefore, state);
    drops = observer.averaged(timeBefore, state);
  }

  void noteAfter(Observer observer, double[] state) {
    lossRate -= observer.lossRate(time, time, state);
    addScaled(-1, observer.averaged(time, state), drops);
  }

  /** At a mere corner of the model, the error can still jump by a condition on the data. */
  boolean errorJumps(Observer observer, double[] state) {
    double after = observer.lossRate(time, time, state);
    return Math.abs(after - lossRate) > LOSS_JUMP * (Math.abs(after) + Math.abs(lossRate));
  }

  boolean hasEffect() {
    return !actions.isEmpty()
        || !doseEffects.isEmpty()
        || lossRate != 0
        || dot(drops, drops) > 0
        || !Arrays.equals(ratesBefore, ratesAfter);
  }

  /** Carries a tangent across, and returns how far the jump's time moves along it. */
  double carry(double[] tangent, double[] slots, double[] slotTangent) {
    double delay = dot(timing.byState, tangent);
    for (int k = 0; k < timing.slots.length; k++) {
      delay += timing.bySlot[k] * slotTangent[timing.slots[k]];
    }
    addScaled(delay, ratesBefore, tangent);
    for (DoseEffect effect : doseEffects) {
      effect.carry(tangent, slotTangent);
    }
    double shift = slotTangent[Slots.SHIFT];
    slotTangent[Slots.SHIFT] += delay;
    double[][] versions = new double[actions.size()][];
    for (int k = 0; k < versions.length; k++) {
      Action action = actions.get(k);
      versions[k] = tangent.clone();
      action.kernels.tangent(
          time, action.seen, slots, versions[action.seenAfter], slotTangent, tangent);
    }
    slotTangent[Slots.SHIFT] = shift;
    addScaled(-delay, ratesAfter, tangent);
    return delay;
  }

  void reverse(double[] adjoint, double[] slots, double[] cotangents) {
    double byTime = lossRate - dot(ratesAfter, adjoint);
    double byShift = cotangents[Slots.SHIFT];
    cotangents[Slots.SHIFT] = 0;
    double[][] versions = new double[actions.size()][adjoint.length];
    for (int k = versions.length - 1; k >= 0; k--) {
      Action action = actions.get(k);
      action.kernels.reverse(
          time, action.seen, slots, adjoint, versions[action.seenAfter], cotangents);
      addScaled(1, versions[k], adjoint);
    }
    for (int k = doseEffects.size() - 1; k >= 0; k--) {
      doseEffects.get(k).reverse(adjoint, cotangents);
    }
    byTime += cotangents[Slots.SHIFT] + dot(ratesBefore, adjoint);
    cotangents[Slots.SHIFT] += byShift;
    addScaled(byTime, timing.byState, adjoint);
    for (int k = 0; k < timing.slots.length; k++) {
      cotangents[timing.slots[k]] += byTime * timing.bySlot[k];
    }
  }

  static double dot(double[] shorter, double[] other) {
    double sum = 0;
    for (int i = 0; i < shorter.length; i++) {
      sum += shorter[i] * other[i];
    }
    return sum;
  }

  static void addScaled(double factor, double[] vector, double[] into) {
    for (int i = 0; i < vector.length; i++) {
      into[i] += factor * vector[i];
    }
  }
}
