package org.costate.job.worker;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.costate.job.store.HaltReason;
import org.jspecify.annotations.Nullable;

/**
 * The place of one {@link JobExecution} on this node, and the stop signal that its solves poll. A
 * paused execution blocks inside that poll, so it keeps its state and pausing does not change its
 * result.
 */
final class WorkerSlot implements BooleanSupplier {
  /** Why an execution must give up its piece. */
  enum Exit {
    /** It is slow, and the node has no room for another slow execution. */
    EVICTED,
    /** The node is shutting down. */
    SHUTDOWN,
    /** The job is final or gone, or the lease has ended. */
    LOST
  }

  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Thread thread = Thread.currentThread();
  private final long takenAt = System.nanoTime();
  private final long cpuAtTaking = threadCpuNanos();
  private final long bytes;
  private final AtomicReference<@Nullable Exit> exit = new AtomicReference<>();
  private volatile @Nullable HaltReason halt;
  private volatile boolean paused;
  private volatile boolean shuttingDown;

  /** How many workers have died while running the current piece. */
  volatile int deaths;

  /** Which trial slot this is, counted from 1, or 0 for a regular slot. */
  int trial;

  WorkerSlot(long bytes) {
    this.bytes = bytes;
  }

  /** Whether to stop. */
  @Override
  public boolean getAsBoolean() {
    // Threads of the shared pool poll too. They are never paused, because other jobs need them.
    while (paused && !isStopped() && Thread.currentThread().equals(thread)) {
      LockSupport.park(this);
    }
    return isStopped();
  }

  long bytes() {
    return bytes;
  }

  long ageNanos() {
    return System.nanoTime() - takenAt;
  }

  /**
   * The processor time that the execution's own thread has had; 0 if the JVM does not measure it.
   */
  long cpuNanos() {
    return threadCpuNanos() - cpuAtTaking;
  }

  @Nullable Exit exit() {
    return exit.get();
  }

  /** True even where another reason to leave came first. */
  boolean isShuttingDown() {
    return shuttingDown;
  }

  @Nullable HaltReason halt() {
    return halt;
  }

  void halt(HaltReason reason) {
    halt = reason;
    LockSupport.unpark(thread);
  }

  void leave(Exit reason) {
    exit.compareAndSet(null, reason);
    if (reason == Exit.SHUTDOWN) {
      shuttingDown = true;
    }
    LockSupport.unpark(thread);
  }

  void pause(boolean value) {
    paused = value;
    if (!value) {
      LockSupport.unpark(thread);
    }
  }

  private long threadCpuNanos() {
    return THREADS.isThreadCpuTimeSupported() ? THREADS.getThreadCpuTime(thread.getId()) : 0;
  }

  private boolean isStopped() {
    return halt != null || exit.get() != null;
  }
}
