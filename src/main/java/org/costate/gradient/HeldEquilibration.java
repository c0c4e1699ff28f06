package org.costate.gradient;

import java.util.Arrays;
import org.costate.model.Scales;
import org.costate.ode.Method;
import org.jspecify.annotations.Nullable;

/**
 * Says which steady state a workspace holds, so that experiments that start from the same one need
 * it solved only once. It is used again only if all that its solve read is the same, so a result
 * does not depend on which thread has it.
 */
final class HeldEquilibration {
  /**
   * What a solve reads beside its floors and the values of the unknowns.
   *
   * @param kind the same number for equilibrations with the same solution and tangents
   */
  record Request(int kind, ExperimentSolver.Mode mode, Method method, double rtol, long maxSteps) {}

  private @Nullable Request request;
  private double[] values = {};
  private @Nullable Scales before;
  private @Nullable Scales after;

  /**
   * Whether it is the one wanted. If so, the scales learn what its solve would have taught them.
   */
  boolean serves(Request wanted, double[] wantedValues, Scales scales) {
    if (before == null
        || after == null
        || !wanted.equals(request)
        || !Arrays.equals(wantedValues, values)
        || !scales.knowsTheSameAs(before)) {
      return false;
    }
    scales.setTo(after);
    return true;
  }

  /** Told that a solve is about to overwrite the workspace. */
  void begin(Request newRequest, double[] newValues, Scales scales) {
    request = newRequest;
    values = newValues;
    before = scales.copy();
    after = null;
  }

  /** Told that the solve has succeeded. */
  void end(Scales scales) {
    after = scales.copy();
  }
}
