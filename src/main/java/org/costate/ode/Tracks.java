package org.costate.ode;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The state and the tangents of a solve, with their tolerances. A stepper may hold the tangents in
 * a layout of its own, and they are then copied back only when they are asked for.
 */
final class Tracks {
  /** An error in a tangent is small beside this share of its peak, or of the state's floor. */
  static final double SHARE_OF_PEAK = 0.1;

  static final double SHARE_OF_FLOOR = 1e-2;

  /** The error that a probing tangent may have, against the state's. */
  private static final double PROBE_SLACK = 4;

  final Track state;

  /** The state, and then the tangents. */
  Track[] all;

  int count = 1;

  private final int size;
  private final int degree;
  private final double[] floors;
  private final double[] disturbance;

  /** What holds the tangents over the last step, if the tracks do not. */
  private @Nullable BdfTangents holder;

  /** Whether the tracks lack the present tangents, and whether a step from them has been tried. */
  private boolean areStale;

  private boolean holderMovedOn;

  /** For each tangent, the number of the step whose polynomial its track has. */
  private long[] written = {};

  private long steps;

  Tracks(int degree, double[] floors) {
    this.degree = degree;
    this.floors = floors;
    size = floors.length;
    state = new Track(Track.STATE, size, degree);
    all = new Track[] {state};
    disturbance =
        new SplittableRandom(1)
            .doubles(size, -1, 1)
            .map(u -> 0.02 * (u + Math.signum(u)))
            .toArray();
  }

  void begin(Settings settings) {
    count = 1 + settings.tangents();
    holder = null;
    areStale = false;
    if (all.length < count) {
      Track[] old = all;
      all = new Track[count];
      Arrays.setAll(all, k -> k < old.length ? old[k] : new Track(k - 1, size, degree));
      written = new long[count];
    }
    for (int k = 0; k < count; k++) {
      Arrays.fill(all[k].peak, 0);
      all[k].relative = settings.rtol() * (k > 0 && settings.probing() ? PROBE_SLACK : 1);
    }
    for (int i = 0; i < size; i++) {
      floors[i] = settings.floors()[i];
      state.absolute[i] = settings.rtol() * floors[i];
    }
  }

  /** Told that a step is about to be tried. */
  void leave() {
    holderMovedOn = true;
  }

  void accept(Stepper stepper) {
    holder = count > 1 ? stepper.heldTangents() : null;
    areStale = holder != null;
    holderMovedOn = false;
    steps++;
    for (int k = 0; k < (areStale ? 1 : count); k++) {
      all[k].accept();
    }
  }

  /** Brings the tracks' present tangents up to date. */
  void refresh() {
    if (areStale && holder != null) {
      holder.store(all, holderMovedOn ? 1 : 0);
    }
    areStale = false;
  }

  double[][] polynomial(int direction) {
    double[][] coefficients = all[1 + direction].accepted;
    if (holder != null && written[direction] != steps) {
      holder.writePolynomial(direction, coefficients);
      written[direction] = steps;
    }
    return coefficients;
  }

  /** See {@link Integrator#addTangents}. */
  void add(Step step, int i, double[] byPower, double[] out) {
    if (step.degree == 0) {
      refresh();
      for (int k = 1; k < count; k++) {
        out[k - 1] += byPower[0] * all[k].now[i];
      }
    } else if (holder != null) {
      holder.add(i, byPower, out);
    } else {
      for (int k = 1; k < count; k++) {
        double sum = 0;
        for (int power = 0; power <= step.degree; power++) {
          sum += byPower[power] * all[k].accepted[power][i];
        }
        out[k - 1] += sum;
      }
    }
  }

  void raiseStatePeaks() {
    double[] now = state.now;
    for (int i = 0; i < size; i++) {
      state.peak[i] = Math.abs(now[i]) > state.peak[i] ? Math.abs(now[i]) : state.peak[i];
    }
  }

  /** A tangent is held to its own size, but not to less than the state's rounding allows. */
  void setTangentTolerances() {
    for (int k = 1; k < count; k++) {
      Track track = all[k];
      double ofState = shareOfState(track.relative);
      for (int i = 0; i < size; i++) {
        track.peak[i] =
            Math.abs(track.now[i]) > track.peak[i] ? Math.abs(track.now[i]) : track.peak[i];
        double level = Math.abs(state.now[i]) + floors[i];
        // The share of its peak falls with the state, so that a tiny state keeps its digits.
        double own = SHARE_OF_PEAK * track.peak[i] * level / (state.peak[i] + floors[i]);
        track.absolute[i] = track.relative * (own + floors[i] * SHARE_OF_FLOOR) + ofState * level;
      }
    }
  }

  /**
   * A fast mode that neither the state nor any unknown excites would let explicit steps grow past
   * their stability limit, and the adjoint, which does excite it, would explode. A disturbance well
   * within the tolerance lets the error control see every mode.
   */
  void disturbProbe() {
    Track probe = all[1];
    for (int i = 0; i < size; i++) {
      probe.now[i] += disturbance[i] * probe.allowed(i, probe.now[i], probe.now[i]);
    }
  }

  /** The error that a tangent may always have, as a share of the state. */
  static double shareOfState(double tolerance) {
    return Math.max(1e-3 * tolerance, Math.min(tolerance, 1e-11));
  }

  /** See {@link Integrator#lastChange}. */
  double lastChange(double relativeError) {
    double ofTangents = Math.max(relativeError, state.relative);
    double largest = holder == null ? 0 : holder.relativeChange() / ofTangents;
    for (int k = 0; k < (holder == null ? count : 1); k++) {
      Track track = all[k];
      double scale = (k == 0 ? relativeError : ofTangents) / state.relative;
      for (int i = 0; i < size; i++) {
        double allowed = track.allowed(i, track.now[i], track.next[i]) * scale;
        largest = Math.max(largest, Math.abs(track.now[i] - track.next[i]) / allowed);
      }
    }
    return largest;
  }
}
