package org.costate.job.store;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of storage.
 *
 * @param dataDir the folder of the embedded database
 * @param retention how long a final job is kept; null for ever
 */
@ConfigurationProperties("costate")
public record StoreSettings(
    @DefaultValue("costate-data") String dataDir, @Nullable Duration retention) {
  /** A number without a unit is read as milliseconds, and would delete every job at once. */
  private static final Duration SHORTEST_RETENTION = Duration.ofSeconds(1);

  public StoreSettings {
    if (retention != null && retention.compareTo(SHORTEST_RETENTION) < 0) {
      throw new IllegalArgumentException(
          "costate.retention must be at least 1s. Give it a unit, as in 30d or 12h.");
    }
  }
}
