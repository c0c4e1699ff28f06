package org.costate.job;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.fit.FitFailure;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Works out the end of a job, and stores it. */
@Component
class Endings {
  private final Fitter fitter;
  private final Pieces pieces;
  private final Snapshots snapshots;
  private final Documents documents;
  private final Changes changes;
  private final Limits limits;
  private final MeterRegistry meters;
  private final Clock clock;

  Endings(
      Fitter fitter,
      Pieces pieces,
      Snapshots snapshots,
      Documents documents,
      Changes changes,
      Limits limits,
      MeterRegistry meters,
      Clock clock) {
    this.fitter = fitter;
    this.pieces = pieces;
    this.snapshots = snapshots;
    this.documents = documents;
    this.changes = changes;
    this.limits = limits;
    this.meters = meters;
    this.clock = clock;
  }

  /** The outcomes of a job's finished starts, and the last stored points of the others. */
  List<StartOutcome> storedStarts(JobRow job) {
    // In this order, a start that finishes between the two reads is not missed.
    List<Piece> unfinished = pieces.unfinished(job.id);
    List<StartOutcome> outcomes = new ArrayList<>(pieces.starts(job));
    for (Piece piece : unfinished) {
      Point point = piece.lastPoint();
      if (point != null && outcomes.stream().noneMatch(done -> done.start() == piece.number())) {
        outcomes.add(stoppedAt(point));
      }
    }
    return outcomes;
  }

  static StartOutcome stoppedAt(Point point) {
    return StartOutcome.stoppedAt(
        point.start(), "Stopped.", point.values(), Point.finite(point.loss()), (int) point.step());
  }

  /** Picks the best start and, until {@code stop} turns true, works out its uncertainty. */
  Ending conclude(
      Problem problem,
      List<StartOutcome> starts,
      List<Profile> profiles,
      @Nullable Halt halt,
      BooleanSupplier stop) {
    List<StartOutcome> outcomes =
        starts.stream()
            // A job that is cancelled does not fail, even if the starts so far have.
            .filter(start -> halt != Halt.CANCEL || start.ending() != StartOutcome.Ending.FAILED)
            .map(start -> halt == null ? start : explained(start, halt))
            .toList();
    FitResult result;
    try {
      result = fitter.conclude(problem, outcomes, profiles, stop);
    } catch (FitFailure failure) {
      return new Ending.Failure(JobError.fitFailed(String.valueOf(failure.getMessage())));
    }
    List<String> warnings = new ArrayList<>(result.warnings());
    if (halt == Halt.TIME_LIMIT) {
      if (result.loss() == null) {
        String remedy = " Not one solve had ended. Shorten the time span, or try the stiff solver.";
        return new Ending.Failure(JobError.fitFailed(reason(halt) + remedy));
      }
      warnings.add(reason(halt));
    }
    List<String> methods = result.methods();
    var point =
        new Point(
            0,
            result.starts().best(),
            Point.orNaN(result.loss()),
            Point.orNaN(result.gradientNorm()),
            methods.isEmpty() ? "" : methods.get(methods.size() - 1),
            problem.flatten(result.estimates()));
    JobStatus status = halt == Halt.CANCEL ? JobStatus.CANCELLED : JobStatus.SUCCEEDED;
    return new Ending.Answer(status, Packed.json(result), point, warnings);
  }

  /**
   * Makes a locked job final.
   *
   * @param lastPoints what is left to store of a lone start
   */
  JobRow store(JobRow job, Ending ending, List<Point> lastPoints) {
    var sequence = new Sequence(job, snapshots);
    if (!lastPoints.isEmpty() && job.piecesDone == 0) {
      sequence.add(new Piece(0, 0, job.step, false, null), lastPoints);
    }
    if (job.status == JobStatus.RUNNING) {
      job.runUntil(clock.instant());
    }
    if (ending instanceof Ending.Answer answer) {
      if (Double.isFinite(answer.point().loss())) {
        sequence.endAt(answer.point());
      }
      documents.write(job.id, Documents.Kind.RESULT, answer.result());
      job.note(job.notes().withWarnings(answer.warnings()));
      job.piecesDone = job.halt == null ? job.conclusion() : job.piecesDone;
      job.end(answer.status(), clock.instant());
    } else if (ending instanceof Ending.Failure failure) {
      job.note(job.notes().withError(failure.error()));
      job.end(JobStatus.FAILED, clock.instant());
    }
    sequence.store();
    pieces.clear(job.id);
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            announce(job);
          }
        });
    return job;
  }

  private void announce(JobRow job) {
    Timer.builder("costate.job.time")
        .description("The running time of the jobs that this node ended")
        .tag("status", job.status.label())
        .register(meters)
        .record(Duration.ofMillis(job.runningMillis));
    changes.announce(job.id, true);
  }

  private StartOutcome explained(StartOutcome start, Halt halt) {
    return start.ending() == StartOutcome.Ending.STOPPED
        ? start.withStopReason(reason(halt))
        : start;
  }

  private String reason(Halt halt) {
    return halt == Halt.CANCEL
        ? "The job was cancelled."
        : "The job reached the time limit of %d s (%s)."
            .formatted(limits.jobSeconds(), Limits.property("jobSeconds"));
  }
}
