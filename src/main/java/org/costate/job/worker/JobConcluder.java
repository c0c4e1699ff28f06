package org.costate.job.worker;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.fit.FitFailure;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.job.JobStatus;
import org.costate.job.store.CompressedDocument;
import org.costate.job.store.HaltReason;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobOutcome;
import org.costate.job.store.JobPiece;
import org.costate.job.store.PieceRepository;
import org.costate.job.store.StoredPoint;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Works out the result of a job, or its error, from its starts and profiles. */
@Component
public class JobConcluder {
  private final FitRunner runner;
  private final PieceRepository pieces;
  private final Limits limits;

  JobConcluder(FitRunner runner, PieceRepository pieces, Limits limits) {
    this.runner = runner;
    this.pieces = pieces;
    this.limits = limits;
  }

  /** The outcomes of a job's finished starts, and the last stored points of the others. */
  List<StartOutcome> storedStarts(JobEntity job) {
    // In this order, a start that finishes between the two reads is not missed.
    List<JobPiece> unfinished = pieces.unfinished(job.id());
    List<StartOutcome> outcomes = new ArrayList<>(pieces.starts(job));
    for (JobPiece piece : unfinished) {
      StoredPoint point = piece.lastPoint();
      if (point != null && outcomes.stream().noneMatch(done -> done.start() == piece.number())) {
        outcomes.add(stoppedAt(point));
      }
    }
    return outcomes;
  }

  static StartOutcome stoppedAt(StoredPoint point) {
    return StartOutcome.stoppedAt(
        point.start(),
        "Stopped.",
        point.values(),
        StoredPoint.finite(point.loss()),
        (int) point.step());
  }

  /** The outcome of a cancelled job whose workers did not end it: its best stored point. */
  public JobOutcome concludeCancelled(JobEntity job, Problem problem) {
    return conclude(
        problem, storedStarts(job), pieces.profiles(job), HaltReason.CANCEL, () -> true);
  }

  /** Picks the best start and, until {@code stop} turns true, works out its uncertainty. */
  JobOutcome conclude(
      Problem problem,
      List<StartOutcome> starts,
      List<Profile> profiles,
      @Nullable HaltReason halt,
      BooleanSupplier stop) {
    List<StartOutcome> outcomes =
        starts.stream()
            // Failed starts are left out, so that a cancelled job does not end as a failed one.
            .filter(
                start -> halt != HaltReason.CANCEL || start.ending() != StartOutcome.Ending.FAILED)
            .map(start -> halt == null ? start : explained(start, halt))
            .toList();
    FitResult result;
    try {
      result = runner.conclude(problem, outcomes, profiles, stop);
    } catch (FitFailure failure) {
      return new JobOutcome.Failure(JobErrors.fitFailed(String.valueOf(failure.getMessage())));
    }
    List<String> warnings = new ArrayList<>(result.warnings());
    if (halt == HaltReason.TIME_LIMIT) {
      if (result.loss() == null) {
        String remedy = " Not one solve had ended. Shorten the time span, or try the stiff solver.";
        return new JobOutcome.Failure(JobErrors.fitFailed(reason(halt) + remedy));
      }
      warnings.add(reason(halt));
    }
    List<String> methods = result.methods();
    var point =
        new StoredPoint(
            0,
            result.starts().best(),
            StoredPoint.orNaN(result.loss()),
            StoredPoint.orNaN(result.gradientNorm()),
            methods.isEmpty() ? "" : methods.get(methods.size() - 1),
            problem.flatten(result.estimates()));
    JobStatus status = halt == HaltReason.CANCEL ? JobStatus.CANCELLED : JobStatus.SUCCEEDED;
    return new JobOutcome.Answer(status, CompressedDocument.json(result), point, warnings);
  }

  private StartOutcome explained(StartOutcome start, HaltReason halt) {
    return start.ending() == StartOutcome.Ending.STOPPED
        ? start.withStopReason(reason(halt))
        : start;
  }

  private String reason(HaltReason halt) {
    return halt == HaltReason.CANCEL
        ? "The job was cancelled."
        : "The job reached the time limit of %d s (%s)."
            .formatted(limits.jobSeconds(), Limits.property("jobSeconds"));
  }
}
