package org.costate.job;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of storage and workers.
 *
 * @param dataDir the folder of the embedded database
 * @param workers null for one per core
 * @param retention how long a final job is kept; null for ever
 * @param heartbeat how often a worker says that it is alive
 * @param attempts how often a piece of a job may kill its worker
 */
@ConfigurationProperties("costate")
record JobSettings(
    @DefaultValue("costate-data") String dataDir,
    @Nullable Integer workers,
    @Nullable Duration retention,
    @DefaultValue("1500ms") Duration heartbeat,
    @DefaultValue("4") int attempts) {

  JobSettings {
    require(workers == null || workers >= 0, "costate.workers cannot be negative.");
    // A number without a unit is read as milliseconds, and would delete every job at once.
    require(
        retention == null || retention.toSeconds() >= 1,
        "costate.retention must be at least 1s. Give it a unit, as in 30d or 12h.");
    require(heartbeat.toMillis() >= 100, "costate.heartbeat must be at least 100ms.");
    require(attempts >= 2, "costate.attempts must be at least 2.");
  }

  int workerCount() {
    return workers == null ? Runtime.getRuntime().availableProcessors() : workers;
  }

  private static void require(boolean holds, String message) {
    if (!holds) {
      throw new IllegalArgumentException(message);
    }
  }
}
