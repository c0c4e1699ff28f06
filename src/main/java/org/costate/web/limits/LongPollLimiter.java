package org.costate.web.limits;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import org.costate.job.Job;
import org.costate.job.Jobs;
import org.costate.web.errors.ApiException;
import org.costate.web.errors.ParameterChecks;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Bounds the number of calls that wait for a job with {@code ?wait=}. They hold no thread, but each
 * holds a connection, even after its caller has left.
 */
@Component
public final class LongPollLimiter {
  private final Jobs jobs;
  private final WebLimits limits;
  private final Semaphore places;

  LongPollLimiter(Jobs jobs, WebLimits limits) {
    this.jobs = jobs;
    this.limits = limits;
    this.places = new Semaphore(limits.openWaits());
  }

  /** How long a {@code ?wait=} is to last. */
  public Duration timeout(@Nullable Double wait) {
    if (wait == null) {
      return Duration.ZERO;
    }
    ParameterChecks.requireAtLeast("wait", wait, 0);
    return Duration.ofMillis((long) (Math.min(wait, limits.waitSeconds()) * 1000));
  }

  /** The job, once it has ended or the time is up. */
  public CompletableFuture<Job> await(String owner, String id, Duration timeout) {
    if (!places.tryAcquire()) {
      throw new ApiException(
          429,
          "The service is at its limit of %d waiting calls (costate.limits.open-waits)."
                  .formatted(limits.openWaits())
              + " Poll without ?wait=, or try again.");
    }
    try {
      return jobs.await(owner, id, timeout).whenComplete((job, failure) -> places.release());
    } catch (RuntimeException e) {
      places.release();
      throw e;
    }
  }
}
