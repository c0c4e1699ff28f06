package org.costate.job.worker;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.costate.job.disk.DiskFullException;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobRepository;
import org.costate.job.store.JobWriter;
import org.costate.job.store.StoredPoint;
import org.costate.job.store.TaskLease;
import org.jspecify.annotations.Nullable;

/**
 * Connects one {@link JobExecution} to the database. A background thread stores the execution's
 * progress and reads whether it must stop, so that the descent never waits for the database. The
 * execution's own writes are repeated until an outage is over.
 */
final class ProgressSync {
  /** A job that ends sooner than this has all its steps stored with its result. */
  private static final Duration FIRST_WRITE = Duration.ofMillis(200);

  /** New steps are written in batches, often enough for a live plot and no more. */
  private static final Duration BETWEEN_WRITES = Duration.ofMillis(150);

  /** Even with nothing new, a write this often counts the running time and checks the lease. */
  private static final Duration IDLE_WRITE = Duration.ofSeconds(1);

  /** A piece that runs for this long is taken not to have caused the deaths of earlier workers. */
  private static final Duration CLEARED_AFTER = Duration.ofSeconds(30);

  /** A smaller move of the progress bar cannot be seen, and is not worth a write. */
  private static final double VISIBLE_SHARE = 0.01;

  /** How soon a call is repeated while the database is away, so as not to spin. */
  private static final Duration RETRY = Duration.ofMillis(500);

  private record Following(int piece, StepBuffer buffer, DoubleSupplier share, long since) {}

  private final TaskLease lease;
  private final WorkerSlot slot;
  private final JobWriter writer;
  private final JobRepository jobs;
  private final JobChangeNotifier changes;
  private final ReentrantLock writing = new ReentrantLock();
  private volatile @Nullable Following following;
  private long writtenAt = System.nanoTime();
  private double writtenShare;

  ProgressSync(
      TaskLease lease,
      WorkerSlot slot,
      JobWriter writer,
      JobRepository jobs,
      JobChangeNotifier changes) {
    this.lease = lease;
    this.slot = slot;
    this.writer = writer;
    this.jobs = jobs;
    this.changes = changes;
  }

  TaskLease lease() {
    return lease;
  }

  WorkerSlot slot() {
    return slot;
  }

  /** Tells the background thread which piece is running, and where to find its progress. */
  void follow(int piece, StepBuffer buffer, DoubleSupplier share) {
    following = new Following(piece, buffer, share, System.nanoTime());
  }

  /** Stores new progress and passes on any order to stop. The background thread calls this. */
  void sync() {
    if (slot.ageNanos() < FIRST_WRITE.toNanos() || !writing.tryLock()) {
      return;
    }
    try {
      Following now = following;
      if (now != null) {
        Optional<JobEntity> job = storeAndRead(now).filter(row -> !row.status().isFinal());
        job.ifPresentOrElse(this::passOnHalt, () -> slot.leave(WorkerSlot.Exit.LOST));
      }
    } finally {
      writing.unlock();
    }
  }

  void passOnHalt(JobEntity job) {
    if (job.halt() != null) {
      slot.halt(job.halt());
    }
  }

  /** Makes the last write for the piece that is being followed. */
  <T> T close(Supplier<T> write) {
    writing.lock();
    try {
      following = null;
      return retryDuringOutage(write);
    } finally {
      writing.unlock();
    }
  }

  /** Repeats a call until the database answers, or the node shuts down. */
  <T> T retryDuringOutage(Supplier<T> call) {
    while (true) {
      try {
        return call.get();
      } catch (RuntimeException e) {
        if (!DatabaseOutage.caused(e) || slot.isShuttingDown()) {
          throw e;
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private Optional<JobEntity> storeAndRead(Following now) {
    List<StoredPoint> points = now.buffer().ready();
    double share = now.share().getAsDouble();
    long silence = System.nanoTime() - writtenAt;
    boolean news = !points.isEmpty() || share > writtenShare + VISIBLE_SHARE;
    if (silence < (news ? BETWEEN_WRITES : IDLE_WRITE).toNanos() && writtenShare > 0) {
      return jobs.findById(lease.job());
    }
    boolean cleared = System.nanoTime() - now.since() > CLEARED_AFTER.toNanos();
    Optional<JobEntity> job;
    try {
      job = writer.record(lease, now.piece(), points, share, cleared);
    } catch (DiskFullException full) {
      // The points wait in their buffer, but a job that is deleted meanwhile must still stop.
      return jobs.findById(lease.job());
    }
    if (cleared) {
      slot.deaths = 0;
    }
    writtenAt = System.nanoTime();
    writtenShare = Math.max(share, Double.MIN_VALUE);
    now.buffer().stored(points);
    changes.announce(lease.job(), false);
    return job;
  }
}
