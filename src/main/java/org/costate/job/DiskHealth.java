package org.costate.job;

import org.costate.job.disk.Durability;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.stereotype.Component;

/** Fails readiness while jobs cannot be stored, and says why. */
@Component("disk")
class DiskHealth implements HealthIndicator {
  private final Durability durability;

  DiskHealth(Durability durability) {
    this.durability = durability;
  }

  @Override
  public Health health() {
    Status status =
        durability.trouble().map(why -> new Status(Status.DOWN.getCode(), why)).orElse(Status.UP);
    return Health.status(status).build();
  }
}
