package org.costate.fit.residuals;

import java.util.List;
import org.costate.loss.Intervals;
import org.costate.loss.LossType;
import org.costate.loss.MeasurementKind;
import org.costate.loss.noise.NoiseFamily;
import org.jspecify.annotations.Nullable;

/**
 * The readings of one measured name in one experiment, in order of time.
 *
 * @param byRow what each row of the recording covers, unless the name is measured at moments
 */
public record ReadingSeries(
    int experiment, String name, LossType type, List<Reading> readings, @Nullable Intervals byRow) {

  /** Readings at moments. */
  public ReadingSeries(int experiment, String name, LossType type, List<Reading> readings) {
    this(experiment, name, type, readings, null);
  }

  public MeasurementKind kind() {
    return byRow == null ? MeasurementKind.VALUE : byRow.kind();
  }

  /** What each reading covers, unless the name is measured at moments. */
  public @Nullable Intervals intervals() {
    return byRow == null ? null : byRow.pick(readings.stream().mapToInt(Reading::row).toArray());
  }

  /** The readings that can tell something of the noise. */
  public ReadingSeries testable() {
    return new ReadingSeries(
        experiment, name, type, readings.stream().filter(Reading::isTestable).toList(), byRow);
  }

  public NoiseFamily family() {
    return NoiseFamily.of(type);
  }
}
