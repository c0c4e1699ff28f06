package org.costate.fit.diagnosis;

import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Readings;
import org.costate.loss.LossType;

/** The testable readings of one measured name, over all experiments. */
record MeasuredColumn(String name, List<ReadingSeries> series) {
  Stream<Reading> readings() {
    return series.stream().flatMap(one -> one.readings().stream());
  }

  int count() {
    return series.stream().mapToInt(one -> one.readings().size()).sum();
  }

  LossType type() {
    return series.get(0).type();
  }

  /** The residuals' root mean square. */
  double miss() {
    return Math.sqrt(
        readings().mapToDouble(reading -> reading.residual() * reading.residual()).sum() / count());
  }

  /** The same as a share of the data's height. */
  double relativeMiss() {
    double miss = miss();
    return miss == 0 ? 0 : miss / height();
  }

  /** The largest value; on a log scale 1, as a residual is a share already. */
  double height() {
    return Readings.isLogarithmic(type())
        ? 1
        : readings().mapToDouble(reading -> Math.abs(reading.value())).max().orElse(0);
  }

  /** 1 − R², with the weights of a loss that states no noise level. */
  double unexplained() {
    double mean =
        readings().mapToDouble(r -> weight(r) * r.observed()).sum()
            / readings().mapToDouble(this::weight).sum();
    return readings().mapToDouble(r -> weight(r) * r.residual() * r.residual()).sum()
        / readings()
            .mapToDouble(r -> weight(r) * (r.observed() - mean) * (r.observed() - mean))
            .sum();
  }

  private double weight(Reading reading) {
    return type().isLikelihood() ? 1 : 1 / (reading.noise() * reading.noise());
  }
}
