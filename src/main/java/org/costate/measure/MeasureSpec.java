package org.costate.measure;

import java.util.List;
import org.costate.formula.Formula;
import org.costate.model.Interpolation;
import org.jspecify.annotations.Nullable;

/** A measure as the user describes it, before it meets an experiment's rows. */
public sealed interface MeasureSpec {
  MeasureSpec POINTS = new Points();

  /** An atom at each row that has a value, with the row's weight. */
  record Points() implements MeasureSpec {}

  /**
   * A density over a stretch of time.
   *
   * @param density a formula of the measurement time {@code t}; null is 1
   * @param from null is the first row
   * @param to null is the last row
   */
  record Continuous(
      @Nullable Formula density,
      @Nullable Double from,
      @Nullable Double to,
      Interpolation interpolation)
      implements MeasureSpec {}

  /**
   * Each row's time is normal, truncated to the row's cell.
   *
   * @param marginal whether the time is integrated out of the likelihood, not out of the error
   */
  record Uncertain(double timeSd, boolean marginal) implements MeasureSpec {}

  /** Measures, each scaled to its share of the weights, so that the whole has mass 1. */
  record Mixture(List<Part> parts) implements MeasureSpec {
    public Mixture {
      parts = List.copyOf(parts);
    }
  }

  /** One part of a mixture. */
  record Part(double weight, MeasureSpec measure) {}

  /** A measure that each draw multiplies by a normal bump of {@code width} times its span. */
  record Randomized(MeasureSpec base, double width) implements MeasureSpec {}
}
