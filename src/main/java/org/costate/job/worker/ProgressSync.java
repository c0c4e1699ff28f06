package org.costate.job.worker;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobRepository;
import org.costate.job.store.JobWriter;
import org.costate.job.store.StoredPoint;
import org.costate.job.store.TaskLease;
import org.jspecify.annotations.Nullable;

/**
 * A lane's link to the database. A background thread stores the lane's progress through it and
 * brings back the order to halt, so that the descent never waits. The lane's own writes outlast an
 * outage.
 */
final class ProgressSync {
  /** A job that ends sooner than this has all its steps stored with its result. */
  private static final Duration FIRST_WRITE = Duration.ofMillis(200);

  private static final Duration BETWEEN_WRITES = Duration.ofMillis(150);

  /** With nothing new, so often the running time is counted and the lease checked. */
  private static final Duration IDLE_WRITE = Duration.ofSeconds(1);

  /** A piece that lives so long did not kill its earlier workers. */
  private static final Duration TRUST = Duration.ofSeconds(30);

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

  /** Has the background thread follow a piece. */
  void follow(int piece, StepBuffer buffer, DoubleSupplier share) {
    following = new Following(piece, buffer, share, System.nanoTime());
  }

  /** The background thread's turn. */
  void sync() {
    if (slot.ageNanos() < FIRST_WRITE.toNanos() || !writing.tryLock()) {
      return;
    }
    try {
      Following now = following;
      if (now != null) {
        Optional<JobEntity> job = exchange(now).filter(row -> !row.status().isFinal());
        job.ifPresentOrElse(this::obey, () -> slot.leave(WorkerSlot.Exit.LOST));
      }
    } finally {
      writing.unlock();
    }
  }

  void obey(JobEntity job) {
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
        if (!DatabaseOutage.caused(e) || slot.exit() == WorkerSlot.Exit.SHUTDOWN) {
          throw e;
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private Optional<JobEntity> exchange(Following now) {
    List<StoredPoint> points = now.buffer().ready();
    double share = now.share().getAsDouble();
    long silence = System.nanoTime() - writtenAt;
    boolean news = !points.isEmpty() || share > writtenShare + 0.01;
    if (silence < (news ? BETWEEN_WRITES : IDLE_WRITE).toNanos() && writtenShare > 0) {
      return jobs.findById(lease.job());
    }
    boolean trusted = System.nanoTime() - now.since() > TRUST.toNanos();
    Optional<JobEntity> job = writer.record(lease, now.piece(), points, share, trusted);
    if (trusted) {
      slot.deaths = 0;
    }
    writtenAt = System.nanoTime();
    writtenShare = Math.max(share, Double.MIN_VALUE);
    now.buffer().stored(points);
    changes.announce(lease.job(), false);
    return job;
  }
}
