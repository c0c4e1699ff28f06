package org.costate.request;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.costate.loss.ReadingRange;

/**
 * A reading that is known only to lie beyond a limit, or between two.
 *
 * @param lower −∞ for a reading below a limit
 * @param upper +∞ for a reading above a limit
 * @param inclusive whether the reading may equal a limit, which matters for counts alone. A range
 *     always includes its ends.
 */
public record CensoredValue(double lower, double upper, boolean inclusive) {
  private static final String NUMBER =
      "\\s*+([+-]?+(?:\\d++(?:\\.\\d++)?+|\\.\\d++)(?:[eE][+-]?+\\d++)?+)\\s*+";
  private static final Pattern ONE_SIDED = Pattern.compile("\\s*+([<>]=?+|[≤≥])" + NUMBER);
  private static final Pattern RANGE = Pattern.compile(NUMBER + "\\.\\." + NUMBER);

  /** Requires a finite limit, and a lower limit below the upper one. */
  public CensoredValue {
    if (!(lower < upper) || (Double.isInfinite(lower) && Double.isInfinite(upper))) {
      throw new IllegalArgumentException("No reading lies between " + lower + " and " + upper);
    }
    inclusive |= Double.isFinite(lower) && Double.isFinite(upper);
  }

  public static CensoredValue below(double limit) {
    return new CensoredValue(Double.NEGATIVE_INFINITY, limit, false);
  }

  public static CensoredValue atMost(double limit) {
    return new CensoredValue(Double.NEGATIVE_INFINITY, limit, true);
  }

  public static CensoredValue above(double limit) {
    return new CensoredValue(limit, Double.POSITIVE_INFINITY, false);
  }

  public static CensoredValue atLeast(double limit) {
    return new CensoredValue(limit, Double.POSITIVE_INFINITY, true);
  }

  public static CensoredValue between(double lower, double upper) {
    return new CensoredValue(lower, upper, true);
  }

  /** Reads {@code <0.5}, {@code <=0.5}, {@code >50}, {@code >=50} or the range {@code 1..4}. */
  public static Optional<CensoredValue> parse(String text) {
    Matcher side = ONE_SIDED.matcher(text);
    if (side.matches()) {
      double limit = Double.parseDouble(side.group(2));
      if (Double.isInfinite(limit)) {
        return Optional.empty();
      }
      return Optional.of(
          switch (side.group(1)) {
            case "<" -> below(limit);
            case ">" -> above(limit);
            case "<=", "≤" -> atMost(limit);
            default -> atLeast(limit);
          });
    }
    Matcher range = RANGE.matcher(text);
    if (!range.matches()) {
      return Optional.empty();
    }
    double from = Double.parseDouble(range.group(1));
    double to = Double.parseDouble(range.group(2));
    return from < to && Double.isFinite(from) && Double.isFinite(to)
        ? Optional.of(between(from, to))
        : Optional.empty();
  }

  /** The number that stands for the reading in its column: the upper limit, if it has one. */
  public double limit() {
    return range().limit();
  }

  /** The same reading as the loss takes it. */
  public ReadingRange range() {
    return new ReadingRange(lower, upper, inclusive);
  }

  /** The text that {@link #parse} reads back. */
  @Override
  public String toString() {
    return range().toString();
  }
}
