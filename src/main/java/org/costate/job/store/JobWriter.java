package org.costate.job.store;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.costate.job.JobStatus;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The writes of a running task. Each method is one transaction that locks the job and checks the
 * task's lease, and each can be repeated safely if the reply to its commit is lost. An empty answer
 * means that the task has nothing more to do.
 */
@Component
public class JobWriter {
  private static final String RESUMED =
      "The job lost its worker and went on from its last stored point, so another run with the"
          + " same seed may end on other digits.";

  private final JobLocks locks;
  private final PieceRepository pieces;
  private final SnapshotRepository snapshots;
  private final TaskQueue tasks;
  private final JobFinalizer finalizer;
  private final Limits limits;
  private final Clock clock;

  JobWriter(
      JobLocks locks,
      PieceRepository pieces,
      SnapshotRepository snapshots,
      TaskQueue tasks,
      JobFinalizer finalizer,
      Limits limits,
      Clock clock) {
    this.locks = locks;
    this.pieces = pieces;
    this.snapshots = snapshots;
    this.tasks = tasks;
    this.finalizer = finalizer;
    this.limits = limits;
    this.clock = clock;
  }

  /** Takes up the piece that the task was last running, or else claims one. */
  public Optional<ClaimedPiece> begin(TaskLease lease) {
    return underLease(
        lease,
        job -> {
          boolean first = job.newestTaskQueued && lease.task() == job.taskCount - 1;
          job.newestTaskQueued &= !first;
          countRunningTime(job);
          JobPiece held = first ? null : pieces.heldBy(lease).orElse(null);
          if (held == null) {
            return next(lease, job);
          }
          JobPiece again = held.withAttempts(held.attempts() + 1);
          pieces.save(job.id, again);
          if (again.resumeFrom() != null && job.halt == null) {
            job.warn(RESUMED);
          }
          return Optional.of(new ClaimedPiece(job, again));
        });
  }

  /**
   * Stores the latest points of a piece.
   *
   * @param share how much of the piece is done
   * @param cleared whether the piece has run for so long that it cannot have caused the deaths of
   *     its earlier workers
   */
  public Optional<JobEntity> record(
      TaskLease lease, int number, List<StoredPoint> points, double share, boolean cleared) {
    return update(
        lease,
        number,
        points,
        (job, piece) -> {
          job.advance(share);
          if (number >= job.starts) {
            job.phase = number < job.conclusion() ? "profiles" : "uncertainty";
          }
          pieces.save(job.id, cleared ? piece.withAttempts(1) : piece);
        });
  }

  /** Gives an unfinished piece back for any worker to take up. The attempt is not counted. */
  public Optional<JobEntity> release(
      TaskLease lease, int number, List<StoredPoint> points, UnaryOperator<JobPiece> change) {
    return update(
        lease,
        number,
        points,
        (job, piece) -> {
          pieces.save(job.id, change.apply(piece).withAttempts(Math.max(0, piece.attempts() - 1)));
          // A piece that has been given back has no attempt in progress.
          if (pieces.unfinished(job.id).stream()
              .allMatch(other -> other.number() == number || other.attempts() == 0)) {
            job.status = JobStatus.QUEUED;
            job.activeAt = null;
          }
        });
  }

  /**
   * Stores the outcome of a piece, and claims the next.
   *
   * @param maxSeconds the request's own limit, past which no further start begins
   */
  public Optional<ClaimedPiece> finish(
      TaskLease lease,
      int number,
      List<StoredPoint> points,
      Object outcome,
      @Nullable Double maxSeconds) {
    byte[] json = StorageJson.MAPPER.writeValueAsBytes(outcome);
    return underLease(
        lease,
        job -> {
          countRunningTime(job);
          JobPiece piece = pieces.unfinished(job.id, number).orElse(null);
          if (piece == null) {
            JobPiece held = pieces.heldBy(lease).orElse(null);
            return held == null ? next(lease, job) : Optional.of(new ClaimedPiece(job, held));
          }
          append(job, piece, points);
          pieces.finish(job.id, number, json);
          job.piecesDone++;
          if (maxSeconds != null && job.runningMillis >= 1000 * maxSeconds) {
            dropUnclaimedStarts(job);
          }
          job.advance(0);
          return next(lease, job);
        });
  }

  /** Makes the job final and takes the task out of the queue. Returns whether it did. */
  public boolean end(TaskLease lease, JobOutcome outcome, List<StoredPoint> lastPoints) {
    return underLease(
            lease,
            job -> {
              tasks.remove(lease);
              return Optional.of(finalizer.store(job, outcome, lastPoints));
            })
        .isPresent();
  }

  /** Runs an action on the locked job, unless it is final or gone or the lease has ended. */
  private <T> Optional<T> underLease(TaskLease lease, Function<JobEntity, Optional<T>> action) {
    return locks.with(
        lease.job(),
        job -> !job.status.isFinal() && tasks.holds(lease) ? action.apply(job) : Optional.empty());
  }

  private Optional<JobEntity> update(
      TaskLease lease, int number, List<StoredPoint> points, BiConsumer<JobEntity, JobPiece> then) {
    return underLease(
        lease,
        job -> {
          countRunningTime(job);
          pieces
              .unfinished(job.id, number)
              .ifPresent(piece -> then.accept(job, append(job, piece, points)));
          return Optional.of(job);
        });
  }

  private JobPiece append(JobEntity job, JobPiece piece, List<StoredPoint> points) {
    var appender = new SnapshotAppender(job, snapshots);
    JobPiece reached = appender.add(piece, points);
    appender.store();
    return reached;
  }

  private void countRunningTime(JobEntity job) {
    job.runUntil(clock.instant());
    if (job.halt == null
        && job.piecesClaimed > 0
        && job.runningMillis >= 1000L * limits.jobSeconds()) {
      job.halt = HaltReason.TIME_LIMIT;
    }
  }

  private Optional<ClaimedPiece> next(TaskLease lease, JobEntity job) {
    if (!job.hasOpenPiece()) {
      return Optional.empty();
    }
    JobPiece piece = pieces.claim(lease, job.halt == null ? job.piecesClaimed : job.conclusion());
    job.piecesClaimed++;
    // A job has only one task waiting at a time, so that its many starts do not delay other jobs.
    if (job.hasOpenPiece() && !job.newestTaskQueued) {
      job.taskCount++;
      job.newestTaskQueued = true;
      tasks.schedule(job);
    }
    return Optional.of(new ClaimedPiece(job, piece));
  }

  private static void dropUnclaimedStarts(JobEntity job) {
    if (job.piecesClaimed < job.starts) {
      job.warn(
          "Only %d of %d starts ran within optimizer.maxSeconds."
              .formatted(job.piecesClaimed, job.starts));
      job.starts = job.piecesClaimed;
    }
  }
}
