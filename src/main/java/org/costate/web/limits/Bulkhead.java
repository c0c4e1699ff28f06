package org.costate.web.limits;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.costate.web.errors.ApiException;

/** Shares a number of permits among calls. A call waits briefly for them, and then gets a 429. */
final class Bulkhead {
  /** A waiting call holds a request thread, so only a quarter of the server's 400 may wait here. */
  private static final int LONGEST_QUEUE = 100;

  private final Semaphore free;
  private final Duration timeout;
  private final String refusal;

  Bulkhead(int capacity, Duration timeout, String refusal) {
    this.free = new Semaphore(capacity, true);
    this.timeout = timeout;
    this.refusal = refusal;
  }

  /** Does the work while holding the given number of permits. Work that needs none never waits. */
  <T> T pass(int permits, Supplier<T> work) {
    if (permits > 0 && !acquire(permits)) {
      throw new ApiException(429, refusal);
    }
    try {
      return work.get();
    } finally {
      free.release(permits);
    }
  }

  private boolean acquire(int permits) {
    try {
      return free.getQueueLength() < LONGEST_QUEUE
          && free.tryAcquire(permits, timeout.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
