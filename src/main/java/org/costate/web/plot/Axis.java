package org.costate.web.plot;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/**
 * A range with round ticks. On a log axis {@code low} and {@code high} are logarithms to base ten.
 */
record Axis(boolean log, double low, double high) {
  record Tick(double value, String label) {}

  /** Larger magnitudes are gaps, so that no difference of two values overflows. */
  private static final double LARGEST = 1e300;

  /** This share of the range is added at each end, so that no mark lies on the frame. */
  private static final double MARGIN = 0.04;

  /** A range this narrow beside its values is rounding error, and is drawn as a constant. */
  private static final double NARROWEST_RANGE = 1e-13;

  /** A log axis of fewer decades has ticks at 2 and 5 too, or it would have only one or two. */
  private static final double FEW_DECADES = 2.5;

  /** Labels beyond these bounds are written with an exponent, which is then shorter. */
  private static final int LARGEST_PLAIN_POWER = 3;

  private static final double SMALLEST_PLAIN = 1e-3;
  private static final double PLAIN_BELOW = 1e6;

  /** The axis that shows all of {@code main}, and of {@code extra} up to one span further. */
  static Axis covering(boolean log, List<double[]> main, List<double[]> extra) {
    double[] range = range(log, main);
    double[] wide = range(log, extra);
    if (range[0] > range[1]) {
      range = wide[0] > wide[1] ? new double[] {0, 1} : wide;
    }
    double span = range[1] - range[0];
    double low = Math.min(range[0], Math.max(wide[0], range[0] - span));
    double high = Math.max(range[1], Math.min(wide[1], range[1] + span));
    double size = Math.max(Math.abs(low), Math.abs(high));
    double margin = MARGIN * (high - low);
    if (high - low <= Math.max(NARROWEST_RANGE * size, 1 / LARGEST)) {
      margin = log || size <= 1 / LARGEST ? 1 : size / 10;
    }
    return new Axis(log, low - margin, high + margin);
  }

  private static double[] range(boolean log, List<double[]> columns) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (double[] column : columns) {
      for (double value : column) {
        double place = place(log, value);
        if (!Double.isNaN(place)) {
          low = Math.min(low, place);
          high = Math.max(high, place);
        }
      }
    }
    return new double[] {low, high};
  }

  private static double place(boolean log, double value) {
    double place = log ? Math.log10(value) : value;
    return Math.abs(place) <= LARGEST ? place : Double.NaN;
  }

  /** Where a value lies, from 0 to 1 within the range; NaN for a gap. */
  double share(double value) {
    return (place(log, value) - low) / (high - low);
  }

  /** About {@code wanted} ticks, in rising order. */
  List<Tick> ticks(int wanted) {
    if (!log) {
      return evenTicks(low, high, wanted);
    }
    if (high - low < 1) {
      return evenTicks(Math.pow(10, low), Math.min(Math.pow(10, high), Double.MAX_VALUE), wanted);
    }
    int stride = (int) Math.ceil((high - low) / (wanted + 1));
    int[] digits = high - low < FEW_DECADES ? new int[] {1, 2, 5} : new int[] {1};
    List<Tick> ticks = new ArrayList<>();
    for (int power = Math.floorDiv((int) low - 1, stride) * stride;
        power <= high;
        power += stride) {
      for (int digit : digits) {
        BigDecimal value = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
        double share = share(value.doubleValue());
        if (share >= 0 && share <= 1) {
          ticks.add(
              new Tick(value.doubleValue(), label(value, Math.abs(power) > LARGEST_PLAIN_POWER)));
        }
      }
    }
    return ticks;
  }

  private static List<Tick> evenTicks(double from, double to, int wanted) {
    double rough = (to - from) / wanted;
    if (!(rough >= Double.MIN_NORMAL)) {
      return List.of();
    }
    int power = (int) Math.floor(Math.log10(rough));
    double lead = rough / Math.pow(10, power);
    // The step is rounded to 1, 2, 5 or 10, with each cut near the middle of two choices.
    int digit = lead < 1.5 ? 1 : lead < 3.3 ? 2 : lead < 7.5 ? 5 : 10;
    // The arithmetic is decimal, so that a label reads 0.3 and never 0.30000000000000004.
    BigDecimal step = BigDecimal.valueOf(digit).scaleByPowerOfTen(power);
    double size = Math.max(Math.abs(from), Math.abs(to));
    boolean exponent = size >= PLAIN_BELOW || size < SMALLEST_PLAIN;
    List<Tick> ticks = new ArrayList<>();
    BigDecimal value =
        BigDecimal.valueOf(from).divide(step, 0, RoundingMode.CEILING).multiply(step);
    for (; value.doubleValue() <= to; value = value.add(step)) {
      ticks.add(new Tick(value.doubleValue(), label(value, exponent)));
    }
    return ticks;
  }

  static String label(BigDecimal value, boolean exponent) {
    BigDecimal plain = value.stripTrailingZeros();
    if (!exponent || plain.signum() == 0) {
      return plain.toPlainString().replace('-', '−');
    }
    int power = plain.precision() - plain.scale() - 1;
    return (plain.scaleByPowerOfTen(-power).toPlainString() + "e" + power).replace('-', '−');
  }
}
