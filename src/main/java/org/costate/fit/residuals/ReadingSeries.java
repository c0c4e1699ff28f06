package org.costate.fit.residuals;

import java.util.List;
import org.costate.loss.LossType;
import org.costate.loss.noise.NoiseFamily;

/** The readings of one measured name in one experiment, in order of time. */
public record ReadingSeries(int experiment, String name, LossType type, List<Reading> readings) {
  /** The readings that can tell something of the noise. */
  public ReadingSeries testable() {
    return new ReadingSeries(
        experiment, name, type, readings.stream().filter(Reading::isTestable).toList());
  }

  public NoiseFamily family() {
    return NoiseFamily.of(type);
  }
}
