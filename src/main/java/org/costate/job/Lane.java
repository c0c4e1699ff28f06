package org.costate.job;

import io.micrometer.core.instrument.Counter;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.costate.fit.Checkpoint;
import org.costate.fit.FitFailure;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.request.InvalidRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/** One execution of a task: it runs pieces of a job on the calling thread until none is open. */
final class Lane {
  private static final Logger LOG = LoggerFactory.getLogger(Lane.class);

  /** What a halted job may still spend on its uncertainty. */
  private static final Duration AFTER_CANCEL = Duration.ofMillis(200);

  private static final Duration AFTER_TIME_LIMIT = Duration.ofSeconds(2);

  /** What every lane of a node uses. */
  record Tools(
      Ledger ledger,
      Pieces pieces,
      Problems problems,
      Endings endings,
      Fitter fitter,
      Seats seats,
      Counter gradients,
      int attempts) {}

  private final Tools tools;
  private final Journal journal;
  private final Lease lease;
  private final Seat seat;
  private final Ticket ticket;
  private volatile double profileShare;
  private @Nullable Ticket requeue;
  private boolean removed;

  Lane(Tools tools, Journal journal, Ticket ticket) {
    this.tools = tools;
    this.journal = journal;
    this.lease = journal.lease();
    this.seat = journal.seat();
    this.ticket = ticket;
  }

  /** Returns the ticket with which the lane goes back to the queue, if it has work left. */
  Optional<Ticket> run() {
    try {
      Optional<Claim> claim = journal.patiently(() -> tools.ledger().begin(lease));
      while (claim.isPresent()) {
        claim = run(claim.get().job(), claim.get().piece());
      }
    } catch (JobRefusal deleted) {
      return Optional.empty();
    } catch (FitFailure | InvalidRequest e) {
      end(new Ending.Failure(JobError.fitFailed(String.valueOf(e.getMessage()))), List.of());
    } catch (RuntimeException e) {
      if (Outage.caused(e) || NestedExceptionUtils.getMostSpecificCause(e) instanceof Error) {
        throw e;
      }
      LOG.error("Job {} failed.", lease.job(), e);
      end(new Ending.Failure(JobError.internal()), List.of());
    }
    return Optional.ofNullable(requeue);
  }

  /** Whether the lane's task left the queue with the end of the job. */
  boolean isRemoved() {
    return removed;
  }

  private Optional<Claim> run(JobRow job, Piece piece) {
    journal.obey(job);

    var recorder = new Recorder(piece.number(), piece.resumeFrom() == null ? 0 : piece.step());
    int deaths = piece.attempts() - 1;
    if (deaths >= tools.attempts()) {
      String cause = ticket.cause() == null ? "its process died" : ticket.cause();
      return end(new Ending.Failure(JobError.workerKilled(deaths, cause)), List.of());
    }
    if (!tools.seats().admitSuspect(seat, deaths) || seat.exit() != null) {
      return release(piece, recorder);
    }
    profileShare = 0;
    journal.follow(piece.number(), recorder, () -> profileShare);
    if (piece.number() < job.starts) {
      return runStart(job, piece, recorder);
    }
    return piece.number() < job.conclusion()
        ? runProfile(job, piece, recorder)
        : conclude(job, piece, recorder, null);
  }

  private Optional<Claim> runStart(JobRow job, Piece piece, Recorder recorder) {
    Problem problem = problem(job);
    journal.follow(
        piece.number(), recorder, () -> share(problem.optimizer(), recorder.newestStep()));
    Point last = piece.resumeFrom();
    double seconds = job.runningMillis / 1000.0;
    Checkpoint from =
        last == null
            ? Checkpoint.fresh(seconds)
            : new Checkpoint(last.values(), (int) last.step(), seconds);
    StartOutcome ran = tools.fitter().runStart(problem, piece.number(), from, recorder, seat);
    tools
        .gradients()
        .increment((double) ran.evaluations().gradients() + ran.evaluations().linearizations());
    boolean stopped = ran.ending() == StartOutcome.Ending.STOPPED;
    if (stopped && seat.exit() != null) {
      if (seat.exit() == Seat.Exit.SHUTDOWN) {
        recorder.end(ran);
      }
      return release(piece, recorder);
    }
    Point stored = piece.lastPoint();
    // A start that is halted before it is back at its stored point must not lose that point.
    boolean behind = ran.loss() == null || ran.steps() < piece.step();
    StartOutcome outcome = stopped && stored != null && behind ? Endings.stoppedAt(stored) : ran;
    recorder.end(outcome);
    // A job of one piece needs no transaction between its start and its conclusion.
    return job.conclusion() == 1 && seat.exit() == null
        ? conclude(job, piece, recorder, outcome)
        : finish(problem, piece, recorder, outcome);
  }

  private Optional<Claim> runProfile(JobRow job, Piece piece, Recorder recorder) {
    Problem problem = problem(job);
    List<StartOutcome> starts = journal.patiently(() -> tools.pieces().starts(job));
    int unknown = problem.profiles().get(piece.number() - job.starts);
    Profile profile =
        tools.fitter().runProfile(problem, starts, unknown, done -> profileShare = done, seat);
    return seat.exit() == null
        ? finish(problem, piece, recorder, profile)
        : release(piece, recorder);
  }

  /** Ends the job, from its stored starts or from a lone one that is not stored yet. */
  private Optional<Claim> conclude(
      JobRow job, Piece piece, Recorder recorder, @Nullable StartOutcome lone) {
    Problem problem = problem(job);
    List<StartOutcome> starts =
        lone == null ? journal.patiently(() -> tools.endings().storedStarts(job)) : List.of(lone);
    List<Profile> profiles = journal.patiently(() -> tools.pieces().profiles(job));
    Halt halt = seat.halt();
    Ending ending =
        tools
            .endings()
            .conclude(problem, starts, profiles, halt, halt == null ? seat : grace(halt));
    if (halt == null && seat.halt() != null) {
      // The halt came during the conclusion, which must name it.
      ending = tools.endings().conclude(problem, starts, profiles, seat.halt(), () -> true);
    } else if (halt == null && seat.exit() != null) {
      // The uncertainty may have been cut short, so the conclusion is left to a later worker.
      return lone == null ? release(piece, recorder) : finish(problem, piece, recorder, lone);
    }
    return end(ending, recorder.all());
  }

  private Optional<Claim> finish(Problem problem, Piece piece, Recorder recorder, Object outcome) {
    Double maxSeconds = problem.optimizer().maxSeconds();
    return journal.close(
        () -> tools.ledger().finish(lease, piece.number(), recorder.all(), outcome, maxSeconds));
  }

  private Optional<Claim> release(Piece piece, Recorder recorder) {
    boolean evicted = seat.exit() == Seat.Exit.EVICTED;
    // Little is lost by running an evicted start again, and then the seed still fixes its result.
    UnaryOperator<Piece> change =
        evicted && piece.resumeFrom() == null ? Piece::replayed : UnaryOperator.identity();
    journal
        .close(() -> tools.ledger().release(lease, piece.number(), recorder.all(), change))
        .ifPresent(job -> requeue = evicted ? ticket.evicted() : ticket.released());
    return Optional.empty();
  }

  private Optional<Claim> end(Ending ending, List<Point> lastPoints) {
    removed =
        journal.close(
            () -> tools.ledger().end(lease, job -> tools.endings().store(job, ending, lastPoints)));
    return Optional.empty();
  }

  private Problem problem(JobRow job) {
    return journal.patiently(() -> tools.problems().of(job));
  }

  private static BooleanSupplier grace(Halt halt) {
    long deadline =
        System.nanoTime() + (halt == Halt.CANCEL ? AFTER_CANCEL : AFTER_TIME_LIMIT).toNanos();
    return () -> System.nanoTime() > deadline;
  }

  /** A descent that may converge at any step is guessed to be half done at step 30. */
  private static double share(OptimizerOptions options, int step) {
    double steps = Math.max(0, step);
    double ofLimit = steps / Math.max(1, options.stepLimit());
    return options.toleranceOrDefault() == 0
        ? ofLimit
        : Math.max(ofLimit, 0.9 * steps / (steps + 30));
  }
}
