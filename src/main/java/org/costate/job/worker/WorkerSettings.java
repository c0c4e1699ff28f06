package org.costate.job.worker;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of the workers.
 *
 * @param workers null for one per core
 * @param heartbeat how often a worker says that it is alive
 * @param attempts how often a piece of a job may kill its worker
 */
@ConfigurationProperties("costate")
record WorkerSettings(
    @Nullable Integer workers,
    @DefaultValue("1500ms") Duration heartbeat,
    @DefaultValue("4") int attempts) {

  /** Each heartbeat is a write for every running task, so more of them would load the database. */
  private static final long SHORTEST_HEARTBEAT_MILLIS = 100;

  /** With one attempt, any crash of a node would fail every job that ran on it. */
  private static final int FEWEST_ATTEMPTS = 2;

  WorkerSettings {
    require(workers == null || workers >= 0, "costate.workers cannot be negative.");
    require(
        heartbeat.toMillis() >= SHORTEST_HEARTBEAT_MILLIS,
        "costate.heartbeat must be at least 100ms.");
    require(attempts >= FEWEST_ATTEMPTS, "costate.attempts must be at least 2.");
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
