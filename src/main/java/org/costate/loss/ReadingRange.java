package org.costate.loss;

/**
 * Where a censored reading is known to lie.
 *
 * @param lower −∞ for a reading below a limit
 * @param upper +∞ for a reading above a limit
 * @param inclusive whether the reading may equal a limit, which matters for counts alone
 */
public record ReadingRange(double lower, double upper, boolean inclusive) {
  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_WHOLE = 1e15;

  /** The number that stands for the reading: the upper limit, if it has one. */
  public double limit() {
    return Double.isFinite(upper) ? upper : lower;
  }

  /** The value within the range that lies nearest to another. */
  public double nearest(double value) {
    return Math.max(lower, Math.min(upper, value));
  }

  /** The least reading that the range holds under a loss. */
  public double least(LossType type) {
    if (!type.isForCounts()) {
      return lower;
    }
    return Math.max(0, inclusive ? Math.ceil(lower) : Math.floor(lower) + 1);
  }

  /** The largest reading that the range holds under a loss. */
  public double most(LossType type) {
    if (!type.isForCounts()) {
      return upper;
    }
    return inclusive ? Math.floor(upper) : Math.ceil(upper) - 1;
  }

  /** As a request writes it, such as {@code <0.5} or {@code 1..4}. */
  @Override
  public String toString() {
    if (Double.isFinite(lower) && Double.isFinite(upper)) {
      return text(lower) + ".." + text(upper);
    }
    return (Double.isFinite(upper) ? "<" : ">") + (inclusive ? "=" : "") + text(limit());
  }

  private static String text(double number) {
    return Math.abs(number) < LARGEST_WHOLE && number == Math.rint(number)
        ? Long.toString((long) number)
        : Double.toString(number);
  }
}
