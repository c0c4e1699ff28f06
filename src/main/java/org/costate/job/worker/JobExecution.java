package org.costate.job.worker;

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
import org.costate.job.store.ClaimedPiece;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.store.HaltReason;
import org.costate.job.store.JobDeletedException;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobOutcome;
import org.costate.job.store.JobPiece;
import org.costate.job.store.JobWriter;
import org.costate.job.store.PieceRepository;
import org.costate.job.store.StoredPoint;
import org.costate.job.store.StoredProblems;
import org.costate.job.store.TaskData;
import org.costate.job.store.TaskLease;
import org.costate.request.InvalidRequest;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;

/**
 * One execution of a task: it runs pieces of a job on the calling thread until none is left to
 * claim.
 */
final class JobExecution {
  private static final Logger LOG = LoggerFactory.getLogger(JobExecution.class);

  /** The time that a cancelled job may spend on its uncertainty, while its caller waits. */
  private static final Duration AFTER_CANCEL = Duration.ofMillis(200);

  /** A job at its time limit gets longer, because no call is blocked on it. */
  private static final Duration AFTER_TIME_LIMIT = Duration.ofSeconds(2);

  /** A descent may converge at any step, so its progress is guessed to approach this share. */
  private static final double GUESSED_SHARE_LIMIT = 0.9;

  /** The guess is halfway to its limit at this step, since most descents take tens of steps. */
  private static final int GUESSED_HALFWAY_STEP = 30;

  /** The collaborators that all executions on a node share. */
  record Services(
      JobWriter writer,
      PieceRepository pieces,
      StoredProblems problems,
      JobConcluder concluder,
      FitRunner runner,
      WorkerSlots slots,
      Counter gradients,
      int attempts) {}

  private final Services services;
  private final ProgressSync progress;
  private final TaskLease lease;
  private final WorkerSlot slot;
  private final TaskData taskData;
  private volatile double profileShare;
  private @Nullable TaskData requeue;
  private boolean removed;

  JobExecution(Services services, ProgressSync progress, TaskData taskData) {
    this.services = services;
    this.progress = progress;
    this.lease = progress.lease();
    this.slot = progress.slot();
    this.taskData = taskData;
  }

  /** Returns the data with which the task goes back to the queue, if it has work left. */
  Optional<TaskData> run() {
    try {
      Optional<ClaimedPiece> claim =
          progress.retryDuringOutage(() -> services.writer().begin(lease));
      while (claim.isPresent()) {
        claim = run(claim.get().job(), claim.get().piece());
      }
    } catch (JobDeletedException deleted) {
      return Optional.empty();
    } catch (FitFailure | InvalidRequest e) {
      end(new JobOutcome.Failure(JobErrors.fitFailed(String.valueOf(e.getMessage()))), List.of());
    } catch (RuntimeException e) {
      if (DatabaseOutage.caused(e)
          || NestedExceptionUtils.getMostSpecificCause(e) instanceof Error) {
        throw e;
      }
      LOG.error("Job {} failed.", lease.job(), e);
      end(new JobOutcome.Failure(JobErrors.internal()), List.of());
    }
    return Optional.ofNullable(requeue);
  }

  /** Whether the transaction that ended the job also took this task out of the queue. */
  boolean isRemoved() {
    return removed;
  }

  private Optional<ClaimedPiece> run(JobEntity job, JobPiece piece) {
    progress.passOnHalt(job);

    var buffer = new StepBuffer(piece.number(), piece.resumeFrom() == null ? 0 : piece.step());
    int deaths = piece.attempts() - 1;
    if (deaths >= services.attempts()) {
      String cause = taskData.cause() == null ? "its process died" : taskData.cause();
      return end(new JobOutcome.Failure(JobErrors.workerKilled(deaths, cause)), List.of());
    }
    if (!services.slots().admitAfterDeaths(slot, deaths) || slot.exit() != null) {
      return release(piece, buffer);
    }
    profileShare = 0;
    progress.follow(piece.number(), buffer, () -> profileShare);
    if (piece.number() < job.starts()) {
      return runStart(job, piece, buffer);
    }
    return piece.number() < job.conclusion()
        ? runProfile(job, piece, buffer)
        : conclude(job, piece, buffer, null);
  }

  private Optional<ClaimedPiece> runStart(JobEntity job, JobPiece piece, StepBuffer buffer) {
    Problem problem = problem(job);
    progress.follow(piece.number(), buffer, () -> share(problem.optimizer(), buffer.newestStep()));
    StoredPoint last = piece.resumeFrom();
    double seconds = job.runningMillis() / 1000.0;
    Checkpoint from =
        last == null
            ? Checkpoint.fresh(seconds)
            : new Checkpoint(last.values(), (int) last.step(), seconds);
    StartOutcome ran = services.runner().runStart(problem, piece.number(), from, buffer, slot);
    services
        .gradients()
        .increment((double) ran.evaluations().gradients() + ran.evaluations().linearizations());
    boolean stopped = ran.ending() == StartOutcome.Ending.STOPPED;
    if (stopped && slot.exit() != null) {
      if (slot.exit() == WorkerSlot.Exit.SHUTDOWN) {
        buffer.end(ran);
      }
      return release(piece, buffer);
    }
    StoredPoint stored = piece.lastPoint();
    // A start that is being rerun may be halted before it regains its stored point. That point
    // is then the better outcome.
    boolean behind = ran.loss() == null || ran.steps() < piece.step();
    StartOutcome outcome =
        stopped && stored != null && behind ? JobConcluder.stoppedAt(stored) : ran;
    buffer.end(outcome);
    // With one start and no profiles, concluding at once saves a transaction.
    return job.conclusion() == 1 && slot.exit() == null
        ? conclude(job, piece, buffer, outcome)
        : finish(problem, piece, buffer, outcome);
  }

  private Optional<ClaimedPiece> runProfile(JobEntity job, JobPiece piece, StepBuffer buffer) {
    Problem problem = problem(job);
    List<StartOutcome> starts = progress.retryDuringOutage(() -> services.pieces().starts(job));
    int unknown = problem.profiles().get(piece.number() - job.starts());
    Profile profile =
        services.runner().runProfile(problem, starts, unknown, done -> profileShare = done, slot);
    return slot.exit() == null ? finish(problem, piece, buffer, profile) : release(piece, buffer);
  }

  /** Ends the job, from its stored starts or from its only start if that is not stored yet. */
  private Optional<ClaimedPiece> conclude(
      JobEntity job, JobPiece piece, StepBuffer buffer, @Nullable StartOutcome onlyStart) {
    Problem problem = problem(job);
    List<StartOutcome> starts =
        onlyStart == null
            ? progress.retryDuringOutage(() -> services.concluder().storedStarts(job))
            : List.of(onlyStart);
    List<Profile> profiles = progress.retryDuringOutage(() -> services.pieces().profiles(job));
    HaltReason halt = slot.halt();
    JobOutcome ending =
        services
            .concluder()
            .conclude(problem, starts, profiles, halt, halt == null ? slot : grace(halt));
    if (halt == null && slot.halt() != null) {
      // The job was halted during the conclusion, and the result must give that as its reason.
      ending = services.concluder().conclude(problem, starts, profiles, slot.halt(), () -> true);
    } else if (halt == null && slot.exit() != null) {
      // The uncertainty may have been cut short, so the conclusion is left to a later worker.
      return onlyStart == null ? release(piece, buffer) : finish(problem, piece, buffer, onlyStart);
    }
    return end(ending, buffer.all());
  }

  private Optional<ClaimedPiece> finish(
      Problem problem, JobPiece piece, StepBuffer buffer, Object outcome) {
    Double maxSeconds = problem.optimizer().maxSeconds();
    return progress.close(
        () -> services.writer().finish(lease, piece.number(), buffer.all(), outcome, maxSeconds));
  }

  private Optional<ClaimedPiece> release(JobPiece piece, StepBuffer buffer) {
    boolean evicted = slot.exit() == WorkerSlot.Exit.EVICTED;
    // Little is lost by running an evicted start again, and then the seed still fixes its result.
    UnaryOperator<JobPiece> change =
        evicted && piece.resumeFrom() == null ? JobPiece::replayed : UnaryOperator.identity();
    progress
        .close(() -> services.writer().release(lease, piece.number(), buffer.all(), change))
        .ifPresent(job -> requeue = evicted ? taskData.evicted() : taskData.released());
    return Optional.empty();
  }

  private Optional<ClaimedPiece> end(JobOutcome ending, List<StoredPoint> lastPoints) {
    removed = progress.close(() -> services.writer().end(lease, ending, lastPoints));
    return Optional.empty();
  }

  private Problem problem(JobEntity job) {
    return progress.retryDuringOutage(() -> services.problems().of(job));
  }

  private static BooleanSupplier grace(HaltReason halt) {
    long deadline =
        System.nanoTime() + (halt == HaltReason.CANCEL ? AFTER_CANCEL : AFTER_TIME_LIMIT).toNanos();
    return () -> System.nanoTime() > deadline;
  }

  /** Estimates how much of a descent is done, for the progress bar. */
  private static double share(OptimizerOptions options, int step) {
    double steps = Math.max(0, step);
    double ofLimit = steps / Math.max(1, options.stepLimit());
    return options.toleranceOrDefault() == 0
        ? ofLimit
        : Math.max(ofLimit, GUESSED_SHARE_LIMIT * steps / (steps + GUESSED_HALFWAY_STEP));
  }
}
