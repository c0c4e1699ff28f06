package org.costate.loss;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.measure.DataException;
import org.costate.measure.DataException.Fault;
import org.costate.measure.MeasureSpec;
import org.costate.measure.fault.FaultSite;
import org.costate.measure.fault.FaultSite.LossSetting;
import org.costate.measure.fault.FaultSite.MeasureSetting;

/** Refuses censored readings and intervals where the loss or the measure cannot take them. */
record RecordedChecks(Recording recording, Loss loss, double[] weights) {
  /** The tail of a count takes about ten terms for each sd. */
  private static final double LARGEST_COUNT_LIMIT = 1e9;

  /** A column that is wrong throughout should not crowd out the other faults. */
  private static final int ROWS_REPORTED = 20;

  /** Throws {@link DataException} with every fault. */
  void require(MeasureSpec measure) {
    List<Fault> faults = new ArrayList<>();
    FaultSite ofMeasure = FaultSite.MeasurePart.WHOLE.setting(MeasureSetting.TYPE);
    for (String name : recording.censored().keySet()) {
      LossType type = loss.spec(name).type();
      if (!type.isLikelihood()) {
        faults.add(
            loss.site(name, LossSetting.TYPE)
                .fault(
                    "Some readings of %s are censored, and the %s loss gives no probability of lying beyond a limit. Use a likelihood such as gaussian with \"fitNoise\": true, or leave the loss out."
                        .formatted(name, type.label())));
      } else if (readsBetweenRows(measure)) {
        faults.add(
            ofMeasure.fault(
                "Some readings of %s are censored, and the measure \"continuous\" can draw no curve through a limit. Use the measure \"points\"."
                    .formatted(name)));
      } else {
        faults.addAll(ofRanges(name, type));
      }
    }
    recording
        .intervals()
        .forEach(
            (name, intervals) -> {
              if (Target.Kind.of(measure) != Target.Kind.POINTS) {
                faults.add(
                    ofMeasure.fault(
                        "The kind \"%s\" of %s needs rows at exact times. Use the measure \"points\"."
                            .formatted(intervals.kind().label(), name)));
              }
            });
    for (String name : recording.names()) {
      faults.addAll(ofLevel(name));
    }
    if (!faults.isEmpty()) {
      throw new DataException(faults);
    }
  }

  private static boolean readsBetweenRows(MeasureSpec measure) {
    if (measure instanceof MeasureSpec.Mixture mixture) {
      return mixture.parts().stream().anyMatch(part -> readsBetweenRows(part.measure()));
    }
    return measure instanceof MeasureSpec.Randomized random
        ? readsBetweenRows(random.base())
        : measure instanceof MeasureSpec.Continuous;
  }

  /** A censored row is a gap to any other formula that reads it, which would drop that row. */
  private List<Fault> ofLevel(String name) {
    LossSpec spec = loss.spec(name);
    return Stream.of(spec.sd(), spec.shape(), spec.expression())
        .filter(Objects::nonNull)
        .flatMap(formula -> formula.dataUses().stream())
        .map(Formula.Data::key)
        .filter(key -> !key.equals(name) && recording.censored().containsKey(key))
        .distinct()
        .map(
            key ->
                loss.site(name, LossSetting.TYPE)
                    .fault(
                        "The loss of %s reads data(%s), which has no value where it is censored. Use the curve %2$s in its place."
                            .formatted(name, key)))
        .toList();
  }

  private List<Fault> ofRanges(String name, LossType type) {
    List<Fault> faults = new ArrayList<>();
    for (int row = 0; row < weights.length && faults.size() < ROWS_REPORTED; row++) {
      ReadingRange range = recording.range(name, row);
      String flaw = range == null || weights[row] == 0 ? "" : flaw(range, type);
      if (!flaw.isEmpty()) {
        faults.add(
            new FaultSite.MeasuredValue(name, row)
                .fault(
                    "In row %d, %s is %s, but under the %s loss %s."
                        .formatted(row + 1, name, range, type.label(), flaw)));
      }
    }
    return faults;
  }

  private static String flaw(ReadingRange range, LossType type) {
    if (type.isLogarithmic() && range.limit() <= 0) {
      return "a limit must be positive. Give the limit of the assay, or write null";
    }
    if (type.isForCounts() && range.least(type) > range.most(type)) {
      return "no count lies there. Counts are whole numbers from 0 up";
    }
    return type.isForCounts() && range.limit() > LARGEST_COUNT_LIMIT
        ? "a limit may be at most 1e9. Use the gaussian or the lognormal loss"
        : "";
  }
}
