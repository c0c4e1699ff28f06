package org.costate.model.doses;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/**
 * Finds the state x = Φ(x) that a regimen leads to from the initial values, with its derivatives.
 *
 * <p>With M = ∂Φ/∂x and r = Φ(x) − x, the next K periods move x by about (I + M + … + Mᴷ⁻¹)·r. For
 * K = ∞ that is Newton's step, which solves a linear model at once. Where the step proves too bold,
 * K shrinks, down to one plain period. At the fixed point, ∂x/∂θ = (I − M)⁻¹·∂Φ/∂θ. If the model
 * conserves a total, I − M has no inverse, and the periods are then repeated with their tangents.
 */
public final class PeriodicState {
  /** The powers of M take memory with the square of the states, and time with their cube. */
  public static final int MOST_STATES = 300;

  /**
   * A fixed point.
   *
   * @param columns its derivative along each driven direction, and then by each free initial value
   * @param sizes how large each state gets over a period
   */
  public record Found(double[] state, double[][] columns, double[] sizes) {}

  /** One period from a state, with Φ, r, M and ∂Φ/∂θ. */
  private record Trial(
      double[] from,
      double[] to,
      double[] change,
      MatrixPowers powers,
      double[][] driven,
      double[] sizes) {}

  private static final int MOST_TRIALS = 400;
  private static final int MOST_REPETITIONS = 5000;

  /** Along a conserved total, more than 2²⁰ periods would add up rounding to a visible drift. */
  private static final int FARTHEST_LEVEL = 20;

  /** A step is trusted if the curvature of Φ would move its end by less than this share of it. */
  private static final double MOST_MISS = 0.75;

  /** Where the solver's error is magnified by slow decay, no nearer approach can be asked for. */
  private static final double NEAR = 1e-4;

  /** A drift that outlasts so many of the farthest steps goes on for ever. */
  private static final int MOST_DRIFTS = 3;

  private static final double UNBOUNDED = 1e100;

  private final PeriodMap map;
  private final double[] initial;
  private final int driven;
  private final int[] free;
  private final double tolerance;
  private final List<String> names;

  /** The states that no trial has moved, such as a parameter that is written as a state. */
  private final BitSet held = new BitSet();

  private int trials;

  /**
   * Prepares one search.
   *
   * @param driven the number of directions of the unknowns
   * @param free the states by whose initial values to differentiate
   */
  public PeriodicState(
      PeriodMap map,
      double[] initial,
      int driven,
      int[] free,
      double tolerance,
      List<String> names) {
    this.map = map;
    this.initial = initial;
    this.driven = driven;
    this.free = free;
    this.tolerance = tolerance;
    this.names = names;
    held.set(0, initial.length);
  }

  /** Throws a {@link SolveFailure} with the cause if there is no fixed point. */
  public Found find(double[] typicalSizes) {
    Trial now = trial(initial, typicalSizes);
    int level = now.powers.contracts() ? Integer.MAX_VALUE : 0;
    double lastDistance = Double.POSITIVE_INFINITY;
    int drifts = 0;
    while (trials < MOST_TRIALS) {
      MatrixPowers powers = now.powers;
      int top = powers.contracts() ? powers.levels() : Math.min(powers.levels(), FARTHEST_LEVEL);
      double distance = norm(powers.summed(now.change, top), now.sizes);
      boolean stalls =
          distance <= NEAR
              && distance > lastDistance / 2
              && norm(now.change, now.sizes) <= tolerance;
      if (powers.contracts() && (distance <= tolerance || stalls)) {
        return atFixedPoint(now, top);
      }
      if (!powers.contracts() && distance <= NEAR) {
        return repeated(now);
      }
      double[] drift = powers.times(now.change, top);
      boolean drifting =
          level >= FARTHEST_LEVEL && Math.scalb(norm(drift, now.sizes), top) > distance / 2;
      drifts = drifting && !powers.contracts() ? drifts + 1 : 0;
      if (drifts > MOST_DRIFTS || Arrays.stream(now.sizes).anyMatch(size -> size > UNBOUNDED)) {
        throw grows(drift, now);
      }
      lastDistance = distance;
      level = Math.min(level, top);
      Trial next = extrapolated(now, level);
      while (next == null && level > 0) {
        level = Math.max(0, level - 2);
        next = extrapolated(now, level);
      }
      now = next == null ? trial(now.to, now.sizes) : next;
      level += 3;
    }
    throw failure(
        names.get(largest(now.change, now.sizes))
            + " does not come to repeat itself from one interval to the next. The model may have a"
            + " rhythm of its own, or grow for ever at these values.");
  }

  private Trial trial(double[] from, double[] sizes) {
    trials++;
    int size = from.length;
    double[][] tangents = new double[driven + size][size];
    for (int j = 0; j < size; j++) {
      tangents[driven + j][j] = sizes[j];
    }
    double[] to = from.clone();
    double[] reached = map.advance(to, tangents, driven);
    double[][] matrix = new double[size][size];
    for (int i = 0; i < size; i++) {
      boolean stays = to[i] == from[i];
      for (int d = 0; d < tangents.length; d++) {
        stays &= tangents[d][i] == (d == driven + i ? sizes[i] : 0);
      }
      held.set(i, held.get(i) && stays);
      for (int j = 0; j < size && !held.get(i); j++) {
        matrix[i][j] = tangents[driven + j][i] / sizes[j];
      }
    }
    return new Trial(
        from,
        to,
        less(to, from),
        new MatrixPowers(matrix, reached),
        Arrays.copyOf(tangents, driven),
        reached);
  }

  /** Starting from Φ(x) and not from x keeps the digits of a trough far below its peak. */
  private static double[] after(Trial now, int level) {
    double[] state = now.powers.times(now.powers.summed(now.change, level), 0);
    Arrays.setAll(state, i -> now.to[i] + state[i]);
    return state;
  }

  /** The trial at the end of a step over 2ᵐ periods, or null if that step cannot be trusted. */
  private @Nullable Trial extrapolated(Trial now, int level) {
    double[] state = after(now, level);
    for (int i = 0; i < state.length; i++) {
      // An amount below 0 can have a fixed point of its own, which no regimen reaches.
      if (state[i] < 0 && now.from[i] >= 0 && now.to[i] >= 0) {
        if (state[i] < -tolerance * now.sizes[i]) {
          return null;
        }
        state[i] = -state[i];
      }
    }
    Trial next;
    try {
      next = trial(state, now.sizes);
    } catch (SolveFailure tooFar) {
      return null;
    }
    double[] expected = now.powers.times(now.powers.times(now.change, level), 0);
    double[] miss = now.powers.summed(less(next.change, expected), level);
    double[] sizes = new double[state.length];
    Arrays.setAll(sizes, i -> Math.max(now.sizes[i], next.sizes[i]));
    return norm(miss, sizes) <= MOST_MISS * norm(less(state, now.from), sizes) + NEAR ? next : null;
  }

  private Found atFixedPoint(Trial now, int top) {
    double[][] columns = Arrays.copyOf(now.driven, driven + free.length);
    for (int k = 0; k < free.length; k++) {
      columns[driven + k] = new double[initial.length];
      columns[driven + k][free[k]] = held.get(free[k]) ? 1 : 0;
    }
    Arrays.setAll(columns, d -> now.powers.summed(columns[d], top));
    return new Found(after(now, top), columns, now.sizes);
  }

  /** Repeats the period from the initial values. The trial near the end tells how far is left. */
  private Found repeated(Trial near) {
    int level = near.powers.settledLevel(FARTHEST_LEVEL);
    double[] state = initial.clone();
    double[][] columns = new double[driven + free.length][state.length];
    for (int k = 0; k < free.length; k++) {
      columns[driven + k][free[k]] = near.sizes[free[k]];
    }
    for (int period = 0; period < MOST_REPETITIONS; period++) {
      double[] before = state.clone();
      double[][] columnsBefore =
          Arrays.stream(columns).map(double[]::clone).toArray(double[][]::new);
      double[] sizes = map.advance(state, columns, driven);
      double left = norm(near.powers.summed(less(state, before), level), sizes);
      for (int d = 0; d < columns.length; d++) {
        double change = norm(near.powers.summed(less(columns[d], columnsBefore[d]), level), sizes);
        left = Math.max(left, change / Math.max(1, norm(columns[d], sizes)));
      }
      if (left <= tolerance) {
        for (int k = 0; k < free.length; k++) {
          double[] column = columns[driven + k];
          double length = near.sizes[free[k]];
          Arrays.setAll(column, i -> column[i] / length);
        }
        return new Found(state, columns, sizes);
      }
    }
    throw failure(
        "the model conserves a total or has a state that never decays, and has not settled after "
            + MOST_REPETITIONS
            + " intervals. Write a conserved total as a parameter, in place of one of its states.");
  }

  private SolveFailure grows(double[] drift, Trial now) {
    int state = largest(drift, now.sizes);
    return failure(
        names.get(state)
            + (now.change[state] > 0 ? " rises" : " falls")
            + " from each interval to the next without end. Either it only accumulates, as an area"
            + " under the curve or an excreted amount does, and must be left out of the model; or"
            + " the doses come faster than they can be eliminated at these values, and the guesses must be changed.");
  }

  private static SolveFailure failure(String cause) {
    return new SolveFailure(SolveFailure.Reason.NO_STEADY_STATE, Double.NaN, cause);
  }

  private static double[] less(double[] vector, double[] other) {
    double[] difference = new double[vector.length];
    Arrays.setAll(difference, i -> vector[i] - other[i]);
    return difference;
  }

  private static int largest(double[] vector, double[] sizes) {
    int found = 0;
    for (int i = 1; i < vector.length; i++) {
      found = Math.abs(vector[i]) / sizes[i] > Math.abs(vector[found]) / sizes[found] ? i : found;
    }
    return found;
  }

  /** The largest share that a component has of its state's size; NaN if any is NaN. */
  private static double norm(double[] vector, double[] sizes) {
    double norm = 0;
    for (int i = 0; i < vector.length; i++) {
      norm = Math.max(norm, Math.abs(vector[i]) / sizes[i]);
    }
    return norm;
  }
}
