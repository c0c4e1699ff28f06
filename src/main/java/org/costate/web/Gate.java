package org.costate.web;

import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

/** Shares something scarce among calls. A burst queues briefly; past that it gets a 429. */
final class Gate {
  private static final int PATIENCE_SECONDS = 3;
  private static final int LONGEST_QUEUE = 100;

  private final int capacity;
  private final Semaphore free;
  private final String refusal;

  /** The right to go on, until it is closed. */
  interface Pass extends AutoCloseable {
    @Override
    void close();
  }

  Gate(int capacity, String refusal) {
    this.capacity = capacity;
    this.free = new Semaphore(capacity, true);
    this.refusal = refusal;
  }

  /** Takes a share. One larger than the whole takes the whole, and so runs alone. */
  Pass enter(long share) {
    int permits = (int) Math.min(share, capacity);
    if (permits == 0) {
      return () -> {};
    }
    try {
      if (free.getQueueLength() < LONGEST_QUEUE
          && free.tryAcquire(permits, PATIENCE_SECONDS, TimeUnit.SECONDS)) {
        return () -> free.release(permits);
      }
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
    }
    throw new Refusal(429, refusal);
  }
}
