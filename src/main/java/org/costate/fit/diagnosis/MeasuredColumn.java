package org.costate.fit.diagnosis;

import java.math.BigDecimal;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.loss.LossType;
import org.costate.loss.MeasurementKind;
import org.costate.loss.noise.NoiseFamily;

/** The testable readings of one measured name, over all experiments. */
record MeasuredColumn(String name, List<ReadingSeries> series) {
  /** Residuals below this share of the data's range are the solver's. */
  private static final double EXACT = 1e-6;

  /** So are those below this share of their height. */
  private static final double SOLVER_ERROR = 1e-8;

  /** Below this share of the range they may be the last digit written. */
  private static final double ROUNDED = 1e-4;

  /** So many values show how many digits were written. */
  private static final int DIGITS_SAMPLE = 200;

  Stream<Reading> readings() {
    return series.stream().flatMap(one -> one.readings().stream());
  }

  int count() {
    return series.stream().mapToInt(one -> one.readings().size()).sum();
  }

  LossType type() {
    return series.get(0).type();
  }

  NoiseFamily family() {
    return series.get(0).family();
  }

  MeasurementKind kind() {
    return series.get(0).kind();
  }

  boolean hasCensored() {
    return readings().anyMatch(reading -> reading.censored() != null);
  }

  /** The field of a request that gives this column a kind. */
  String asKind(MeasurementKind kind) {
    return "\"kind\": {\"%s\": \"%s\"} in \"measurements\"".formatted(name, kind.label());
  }

  /** The residuals' root mean square. */
  double miss() {
    return Math.sqrt(
        readings().mapToDouble(reading -> reading.miss() * reading.miss()).sum() / count());
  }

  /** The same as a share of the data's height. */
  double relativeMiss() {
    return miss() / height();
  }

  boolean isExact() {
    return miss() <= negligible(EXACT);
  }

  /** Whether the residuals are exact but for rounding, whose size follows the value's. */
  boolean isRounded() {
    return isExact() || (miss() <= negligible(ROUNDED) && miss() < 2 * lastDigit());
  }

  /** A share of the data's range, not of their height, which may be mostly a baseline. */
  double negligible(double share) {
    DoubleSummaryStatistics values = readings().mapToDouble(Reading::recorded).summaryStatistics();
    double range = values.getMax() - values.getMin();
    return Math.max(
        share * (range > 0 ? Math.min(range, height()) : height()), SOLVER_ERROR * height());
  }

  /** The largest value; 1 if all are 0, and on a log scale, where a residual is a share already. */
  private double height() {
    double largest = readings().mapToDouble(reading -> Math.abs(reading.value())).max().orElse(0);
    return family().logarithmic() || largest == 0 ? 1 : largest;
  }

  /** The unit of the last digit written, in the values that are written most coarsely. */
  private double lastDigit() {
    double[] units =
        readings()
            .limit(DIGITS_SAMPLE)
            .mapToDouble(
                reading ->
                    Math.pow(10, -BigDecimal.valueOf(reading.value()).stripTrailingZeros().scale())
                        / (family().logarithmic() ? reading.value() : 1))
            .sorted()
            .toArray();
    return units[3 * units.length / 4];
  }

  /** 1 − R², with the weights of a loss that states no noise level. */
  double unexplained() {
    double mean =
        readings().mapToDouble(r -> weight(r) * r.recorded()).sum()
            / readings().mapToDouble(this::weight).sum();
    return readings().mapToDouble(r -> weight(r) * r.miss() * r.miss()).sum()
        / readings()
            .mapToDouble(r -> weight(r) * (r.recorded() - mean) * (r.recorded() - mean))
            .sum();
  }

  private double weight(Reading reading) {
    return type().isLikelihood() ? 1 : 1 / (reading.noise() * reading.noise());
  }
}
