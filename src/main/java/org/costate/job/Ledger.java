package org.costate.job;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * What a lane writes. Each method is one transaction that locks the job and checks the lease, and
 * each can be repeated safely when the answer to its commit is lost. An empty answer means that the
 * lane has nothing more to do.
 */
@Component
class Ledger {
  private static final String RESUMED =
      "The job lost its worker and went on from its last stored point, so another run with the"
          + " same seed may end on other digits.";

  private final Locks locks;
  private final Pieces pieces;
  private final Snapshots snapshots;
  private final TaskTable tasks;
  private final Limits limits;
  private final Clock clock;

  Ledger(
      Locks locks,
      Pieces pieces,
      Snapshots snapshots,
      TaskTable tasks,
      Limits limits,
      Clock clock) {
    this.locks = locks;
    this.pieces = pieces;
    this.snapshots = snapshots;
    this.tasks = tasks;
    this.limits = limits;
    this.clock = clock;
  }

  /** Takes up the piece that the lane was last running, or else claims one. */
  Optional<Claim> begin(Lease lease) {
    return fenced(
        lease,
        job -> {
          boolean first = job.invited && lease.lane() == job.lanes - 1;
          job.invited &= !first;
          run(job);
          Piece held = first ? null : pieces.heldBy(lease).orElse(null);
          if (held == null) {
            return next(lease, job);
          }
          Piece again = held.withAttempts(held.attempts() + 1);
          pieces.save(job.id, again);
          if (again.resumeFrom() != null && job.halt == null) {
            job.warn(RESUMED);
          }
          return Optional.of(new Claim(job, again));
        });
  }

  /**
   * Stores the latest points of a piece.
   *
   * @param share how much of the piece is done
   * @param trusted whether the piece has run so long that earlier deaths were not its doing
   */
  Optional<JobRow> record(
      Lease lease, int number, List<Point> points, double share, boolean trusted) {
    return update(
        lease,
        number,
        points,
        (job, piece) -> {
          job.advance(share);
          if (number >= job.starts) {
            job.phase = number < job.conclusion() ? "profiles" : "uncertainty";
          }
          pieces.save(job.id, trusted ? piece.withAttempts(1) : piece);
        });
  }

  /** Gives a piece back in good order, for any worker to take up. */
  Optional<JobRow> release(
      Lease lease, int number, List<Point> points, UnaryOperator<Piece> change) {
    return update(
        lease,
        number,
        points,
        (job, piece) -> {
          pieces.save(job.id, change.apply(piece).withAttempts(Math.max(0, piece.attempts() - 1)));
          if (job.piecesClaimed - job.piecesDone == 1) {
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
  Optional<Claim> finish(
      Lease lease, int number, List<Point> points, Object outcome, @Nullable Double maxSeconds) {
    byte[] json = Json.MAPPER.writeValueAsBytes(outcome);
    return fenced(
        lease,
        job -> {
          run(job);
          Piece piece = pieces.unfinished(job.id, number).orElse(null);
          if (piece == null) {
            Piece held = pieces.heldBy(lease).orElse(null);
            return held == null ? next(lease, job) : Optional.of(new Claim(job, held));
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

  /** Makes the job final and takes the lane out of the queue. Says whether it did. */
  boolean end(Lease lease, UnaryOperator<JobRow> ending) {
    return fenced(
            lease,
            job -> {
              tasks.remove(lease);
              return Optional.of(ending.apply(job));
            })
        .isPresent();
  }

  /** Runs an action on the locked job, unless it is final or gone or the lease has ended. */
  private <T> Optional<T> fenced(Lease lease, Function<JobRow, Optional<T>> action) {
    return locks.with(
        lease.job(),
        job -> !job.status.isFinal() && tasks.holds(lease) ? action.apply(job) : Optional.empty());
  }

  private Optional<JobRow> update(
      Lease lease, int number, List<Point> points, BiConsumer<JobRow, Piece> then) {
    return fenced(
        lease,
        job -> {
          run(job);
          pieces
              .unfinished(job.id, number)
              .ifPresent(piece -> then.accept(job, append(job, piece, points)));
          return Optional.of(job);
        });
  }

  private Piece append(JobRow job, Piece piece, List<Point> points) {
    var sequence = new Sequence(job, snapshots);
    Piece reached = sequence.add(piece, points);
    sequence.store();
    return reached;
  }

  private void run(JobRow job) {
    job.runUntil(clock.instant());
    if (job.halt == null
        && job.piecesClaimed > 0
        && job.runningMillis >= 1000L * limits.jobSeconds()) {
      job.halt = Halt.TIME_LIMIT;
    }
  }

  private Optional<Claim> next(Lease lease, JobRow job) {
    if (!job.hasOpenPiece()) {
      return Optional.empty();
    }
    Piece piece = pieces.claim(lease, job.halt == null ? job.piecesClaimed : job.conclusion());
    job.piecesClaimed++;
    // One lane at a time waits in the queue, so a thousand starts do not bury other jobs.
    if (job.hasOpenPiece() && !job.invited) {
      job.lanes++;
      job.invited = true;
      tasks.schedule(job);
    }
    return Optional.of(new Claim(job, piece));
  }

  private static void dropUnclaimedStarts(JobRow job) {
    if (job.piecesClaimed < job.starts) {
      job.warn(
          "Only %d of %d starts ran within optimizer.maxSeconds."
              .formatted(job.piecesClaimed, job.starts));
      job.starts = job.piecesClaimed;
    }
  }
}
