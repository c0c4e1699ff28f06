package org.costate.fit.diagnosis;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Names and numbers as they stand in the sentences of a finding. */
final class Phrases {
  /** A longer list of names would bury the remedy that follows it. */
  private static final int MOST_NAMED = 12;

  private static final MathContext DIGITS = new MathContext(3);

  // Outside this range a number reads better with an exponent.
  private static final double SMALLEST_PLAIN = 1e-4;
  private static final double LARGEST_PLAIN = 1e7;

  private Phrases() {}

  static String list(List<String> names) {
    int named = names.size() > MOST_NAMED ? MOST_NAMED : names.size() - 1;
    String start = String.join(", ", names.subList(0, named));
    String end = names.size() > MOST_NAMED ? (names.size() - named) + " more" : names.get(named);
    return start.isEmpty() ? end : start + " and " + end;
  }

  /** Three significant digits, in a form that a request accepts. */
  static String number(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, DIGITS).stripTrailingZeros();
    double size = Math.abs(value);
    return size == 0 || (size >= SMALLEST_PLAIN && size < LARGEST_PLAIN)
        ? rounded.toPlainString()
        : String.format(Locale.ROOT, "%.2e", value);
  }

  /** Every digit, for a number that the user must find again in the data. */
  static String exact(double value) {
    return value == Math.rint(value) && Math.abs(value) < LARGEST_PLAIN
        ? String.valueOf((long) value)
        : String.valueOf(value);
  }

  /** A number with enough digits to tell it from another. */
  static String apart(double value, double other) {
    return number(value).equals(number(other))
        ? exact(new BigDecimal(value, MathContext.DECIMAL32).doubleValue())
        : number(value);
  }
}
