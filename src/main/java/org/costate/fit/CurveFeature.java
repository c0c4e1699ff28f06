package org.costate.fit;

import java.util.List;
import org.costate.formula.Formula;

/**
 * One number that is read from a solution.
 *
 * @param curve a formula of anything in the model
 * @param times measurement times, as formulas like a {@link DerivedQuantity}'s own
 */
public record CurveFeature(Kind kind, Formula curve, List<Formula> times) {
  /** What is read: at one time, or between two. */
  public enum Kind {
    AT,
    INTEGRAL,
    PEAK,
    PEAK_TIME
  }

  public CurveFeature {
    times = List.copyOf(times);
  }
}
