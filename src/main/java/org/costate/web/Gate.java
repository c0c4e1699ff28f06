package org.costate.web;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Shares something scarce among calls. A burst queues briefly; past that it gets a 429. */
final class Gate {
  private static final int LONGEST_QUEUE = 100;

  private final Semaphore free;
  private final Duration patience;
  private final String refusal;

  Gate(int capacity, Duration patience, String refusal) {
    this.free = new Semaphore(capacity, true);
    this.patience = patience;
    this.refusal = refusal;
  }

  /** Does the work while holding so many permits. Work that needs none never waits. */
  <T> T pass(int permits, Supplier<T> work) {
    if (permits > 0 && !acquire(permits)) {
      throw new Refusal(429, refusal);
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
          && free.tryAcquire(permits, patience.toNanos(), TimeUnit.NANOSECONDS);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
