package org.costate.job.disk;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;

/**
 * Lets the callers that need their changes on the disk share one sync. One of them runs it, and it
 * covers every change that was made before it began.
 */
final class GroupSync {
  /** The number of each job's last change, until the disk has it. */
  private final Map<String, Long> unsynced = new ConcurrentHashMap<>();

  private final Lock lock = new ReentrantLock();
  private final Condition ended = lock.newCondition();
  private final LongSupplier sync;
  private long synced;
  private boolean running;

  /** {@code sync} returns the number of the last change that it stored, or 0 if it failed. */
  GroupSync(LongSupplier sync) {
    this.sync = sync;
  }

  /** Must be called before the change can be seen. Changes are numbered upward from 1. */
  void note(String job, long change) {
    unsynced.put(job, change);
  }

  boolean isSynced(String job) {
    return !unsynced.containsKey(job);
  }

  /** Returns whether the disk has the job's changes. */
  boolean await(String job) {
    Long change = unsynced.get(job);
    return change == null || awaitChange(change);
  }

  /** Runs a sync of its own, whether or not a job needs it. */
  void run() {
    awaitChange(Long.MAX_VALUE);
  }

  private boolean awaitChange(long change) {
    lock.lock();
    try {
      while (running && synced < change) {
        ended.awaitUninterruptibly();
      }
      if (synced >= change) {
        return true;
      }
      running = true;
    } finally {
      lock.unlock();
    }
    long reached = 0;
    try {
      reached = sync.getAsLong();
      return reached >= change;
    } finally {
      end(reached);
    }
  }

  private void end(long reached) {
    unsynced.values().removeIf(change -> change <= reached);
    lock.lock();
    try {
      synced = Math.max(synced, reached);
      running = false;
      ended.signalAll();
    } finally {
      lock.unlock();
    }
  }
}
