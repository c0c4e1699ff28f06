package org.costate.job.store;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.costate.job.JobStatus;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Makes a job final: stores its outcome and its last snapshots, and tells those who watch it. */
@Component
public class JobFinalizer {
  private final JobLocks locks;
  private final PieceRepository pieces;
  private final SnapshotRepository snapshots;
  private final DocumentRepository documents;
  private final JobChangeNotifier changes;
  private final StoredProblems problems;
  private final MeterRegistry meters;
  private final Clock clock;

  JobFinalizer(
      JobLocks locks,
      PieceRepository pieces,
      SnapshotRepository snapshots,
      DocumentRepository documents,
      JobChangeNotifier changes,
      StoredProblems problems,
      MeterRegistry meters,
      Clock clock) {
    this.locks = locks;
    this.pieces = pieces;
    this.snapshots = snapshots;
    this.documents = documents;
    this.changes = changes;
    this.problems = problems;
    this.meters = meters;
    this.clock = clock;
  }

  /** Records that the job must end early. Its workers learn of it when they next read its row. */
  public void requestHalt(String id, HaltReason reason) {
    unlessFinal(id, job -> job.halt = reason);
  }

  /** Ends a job without its workers, unless they have ended it meanwhile. */
  public void end(String id, JobOutcome outcome) {
    unlessFinal(id, job -> store(job, outcome, List.of()));
  }

  /**
   * Makes a locked job final.
   *
   * @param lastPoints the points not yet stored, where a job goes from its only start straight to
   *     its end
   */
  JobEntity store(JobEntity job, JobOutcome outcome, List<StoredPoint> lastPoints) {
    var appender = new SnapshotAppender(job, snapshots);
    if (!lastPoints.isEmpty() && job.piecesDone == 0) {
      appender.add(new JobPiece(0, 0, job.step, false, null), lastPoints);
    }
    if (job.status == JobStatus.RUNNING) {
      job.runUntil(clock.instant());
    }
    if (outcome instanceof JobOutcome.Answer answer) {
      if (Double.isFinite(answer.point().loss())) {
        appender.endAt(answer.point());
      }
      documents.write(job.id, DocumentRepository.Kind.RESULT, answer.result());
      job.note(job.notes().withWarnings(answer.warnings()));
      job.piecesDone = job.halt == null ? job.conclusion() : job.piecesDone;
      job.end(answer.status(), clock.instant());
    } else if (outcome instanceof JobOutcome.Failure failure) {
      job.note(job.notes().withError(failure.error()));
      job.end(JobStatus.FAILED, clock.instant());
    }
    appender.store();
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

  private void announce(JobEntity job) {
    Timer.builder("costate.job.time")
        .description("The running time of the jobs that this node ended")
        .tag("status", job.status.label())
        .register(meters)
        .record(Duration.ofMillis(job.runningMillis));
    problems.forgetIfSmall(job);
    changes.announce(job.id, true);
  }

  private void unlessFinal(String id, Function<JobEntity, Object> action) {
    locks.with(id, job -> job.status.isFinal() ? Optional.empty() : Optional.of(action.apply(job)));
  }
}
