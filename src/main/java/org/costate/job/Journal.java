package org.costate.job;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A lane's link to the database. A background thread stores the lane's progress through it and
 * brings back the order to halt, so that the descent never waits. The lane's own writes outlast an
 * outage.
 */
final class Journal {
  /** A job that ends sooner than this has all its steps stored with its result. */
  private static final Duration FIRST_WRITE = Duration.ofMillis(200);

  private static final Duration BETWEEN_WRITES = Duration.ofMillis(150);

  /** With nothing new, so often the running time is counted and the lease checked. */
  private static final Duration IDLE_WRITE = Duration.ofSeconds(1);

  /** A piece that lives so long did not kill its earlier workers. */
  private static final Duration TRUST = Duration.ofSeconds(30);

  private static final Duration RETRY = Duration.ofMillis(500);

  private record Following(int piece, Recorder recorder, DoubleSupplier share, long since) {}

  private final Lease lease;
  private final Seat seat;
  private final Ledger ledger;
  private final JobRows jobs;
  private final Changes changes;
  private final ReentrantLock writing = new ReentrantLock();
  private volatile @Nullable Following following;
  private long writtenAt = System.nanoTime();
  private double writtenShare;

  Journal(Lease lease, Seat seat, Ledger ledger, JobRows jobs, Changes changes) {
    this.lease = lease;
    this.seat = seat;
    this.ledger = ledger;
    this.jobs = jobs;
    this.changes = changes;
  }

  Lease lease() {
    return lease;
  }

  Seat seat() {
    return seat;
  }

  /** Has the background thread follow a piece. */
  void follow(int piece, Recorder recorder, DoubleSupplier share) {
    following = new Following(piece, recorder, share, System.nanoTime());
  }

  /** The background thread's turn. */
  void sync() {
    if (seat.ageNanos() < FIRST_WRITE.toNanos() || !writing.tryLock()) {
      return;
    }
    try {
      Following now = following;
      if (now != null) {
        Optional<JobRow> job = exchange(now).filter(row -> !row.status.isFinal());
        job.ifPresentOrElse(this::obey, () -> seat.leave(Seat.Exit.LOST));
      }
    } finally {
      writing.unlock();
    }
  }

  void obey(JobRow job) {
    if (job.halt != null) {
      seat.halt(job.halt);
    }
  }

  /** Makes the last write for the piece that is being followed. */
  <T> T close(Supplier<T> write) {
    writing.lock();
    try {
      following = null;
      return patiently(write);
    } finally {
      writing.unlock();
    }
  }

  /** Repeats a call until the database answers, or the node shuts down. */
  <T> T patiently(Supplier<T> call) {
    while (true) {
      try {
        return call.get();
      } catch (RuntimeException e) {
        if (!Outage.caused(e) || seat.exit() == Seat.Exit.SHUTDOWN) {
          throw e;
        }
        LockSupport.parkNanos(RETRY.toNanos());
      }
    }
  }

  private Optional<JobRow> exchange(Following now) {
    List<Point> points = now.recorder().ready();
    double share = now.share().getAsDouble();
    long silence = System.nanoTime() - writtenAt;
    boolean news = !points.isEmpty() || share > writtenShare + 0.01;
    if (silence < (news ? BETWEEN_WRITES : IDLE_WRITE).toNanos() && writtenShare > 0) {
      return jobs.findById(lease.job());
    }
    boolean trusted = System.nanoTime() - now.since() > TRUST.toNanos();
    Optional<JobRow> job = ledger.record(lease, now.piece(), points, share, trusted);
    if (trusted) {
      seat.deaths = 0;
    }
    writtenAt = System.nanoTime();
    writtenShare = Math.max(share, Double.MIN_VALUE);
    now.recorder().stored(points);
    changes.announce(lease.job(), false);
    return job;
  }
}
