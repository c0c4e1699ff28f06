package org.costate.job;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.costate.fit.Problem;
import org.costate.job.disk.DiskFullException;
import org.costate.job.disk.Durability;
import org.costate.job.store.DocumentRepository;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobDeletedException;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobRemover;
import org.costate.job.store.JobRepository;
import org.costate.job.store.SnapshotRepository;
import org.costate.job.store.StoredPoint;
import org.costate.job.store.StoredProblems;
import org.costate.request.Request;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/**
 * Everything that can be done with jobs, from any node.
 *
 * <p>An owner is a stable name of at most 128 characters. Another owner's job is as absent as a
 * deleted one: both give a {@link JobRefusal}. While the database is away, calls throw Spring's
 * {@code DataAccessException} or {@code TransactionException}.
 */
@Service
public final class Jobs {
  private static final Pattern ID = Pattern.compile("[0-9a-f-]{36}");

  /** A page of snapshots ends at this many estimates, which keeps it to a megabyte or two. */
  private static final int VALUES_PER_PAGE = 50_000;

  /** A subscription to the changes of a job. */
  public interface Watch extends AutoCloseable {
    @Override
    void close();
  }

  private final JobRepository rows;
  private final DocumentRepository documents;
  private final SnapshotRepository snapshots;
  private final StoredProblems problems;
  private final JobSubmitter submitter;
  private final JobCanceller canceller;
  private final JobRemover remover;
  private final JobChangeNotifier changes;
  private final JobAwaiter awaiter;
  private final Durability durability;

  Jobs(
      JobRepository rows,
      DocumentRepository documents,
      SnapshotRepository snapshots,
      StoredProblems problems,
      JobSubmitter submitter,
      JobCanceller canceller,
      JobRemover remover,
      JobChangeNotifier changes,
      JobAwaiter awaiter,
      Durability durability) {
    this.rows = rows;
    this.documents = documents;
    this.snapshots = snapshots;
    this.problems = problems;
    this.submitter = submitter;
    this.canceller = canceller;
    this.remover = remover;
    this.changes = changes;
    this.awaiter = awaiter;
    this.durability = durability;
  }

  /**
   * Checks a request, stores it and queues its fit. A repeated key gives the job that it first
   * gave.
   *
   * @param request with its tables already read into columns
   * @param warnings what reading them found worth saying
   * @throws org.costate.request.InvalidRequest if the request is wrong
   */
  public Job submit(
      String owner, @Nullable String idempotencyKey, Request request, List<String> warnings) {
    JobEntity job = submitter.submit(owner, idempotencyKey, request, warnings);
    requireSettled(job.id());
    return view(job);
  }

  public Job find(String owner, String id) {
    return view(row(owner, id));
  }

  /** Gives the job when it is final, the time is up or the node shuts down. It holds no thread. */
  public CompletableFuture<Job> await(String owner, String id, Duration time) {
    requireWellFormed(id);
    return awaiter.until(id, () -> find(owner, id), time);
  }

  /** A page of an owner's jobs, counted from 0. */
  public JobPage list(String owner, @Nullable JobStatus status, int page, int size) {
    List<Job> found =
        rows.page(owner, status, page, size).stream().map(job -> settled(job).view(null)).toList();
    return new JobPage(found, page, size, rows.count(owner, status));
  }

  /**
   * The snapshots after a step, which is −1 for all. With many unknowns a page is shorter than
   * {@code limit}. A job's final status and its last snapshots are committed together.
   */
  public SnapshotPage snapshots(String owner, String id, long after, int limit) {
    JobEntity job = row(owner, id);
    List<StoredPoint> points =
        after < job.snapshotStep() ? snapshots.after(id, after, limit, VALUES_PER_PAGE) : List.of();
    if (points.isEmpty()) {
      return new SnapshotPage(List.of(), null);
    }
    // Steps may have been added since the row was read.
    requireSettled(id);
    List<List<String>> paths = unlessDeleted(() -> problems.paths(id));
    long last = points.get(points.size() - 1).step();
    return new SnapshotPage(
        points.stream().map(point -> snapshot(job, paths, point)).toList(),
        last < job.snapshotStep() ? last : null);
  }

  /**
   * Calls {@code onChange} whenever the job may have changed or gone, on any node. It must not
   * block. It takes no owner, because it reveals nothing of the job.
   */
  public Watch watch(String id, Runnable onChange) {
    requireWellFormed(id);
    return changes.watch(id, onChange)::close;
  }

  /** The request as it was stored, with its seed. */
  public Request request(String owner, String id) {
    return unlessDeleted(() -> problems.request(row(owner, id).id()));
  }

  /** The size of the stored request as JSON, from which a caller can estimate the heap it needs. */
  public long storedBytes(String owner, String id) {
    return row(owner, id).requestBytes();
  }

  public Problem problem(String owner, String id) {
    return unlessDeleted(() -> problems.of(row(owner, id)));
  }

  /**
   * The unknowns of {@link #problem} at the last snapshot up to a step.
   *
   * @param step null for the result, or else the latest snapshot, or else the guesses
   */
  public double[] unknownsAt(String owner, String id, @Nullable Long step) {
    JobEntity job = row(owner, id);
    if (step != null && (step < 0 || step > Math.max(0, job.step()))) {
      throw new JobRefusal(
          JobRefusal.Reason.NOT_FOUND,
          "The job has no step %d. Its steps run from 0 to %d."
              .formatted(step, Math.max(0, job.step())));
    }
    Problem problem = unlessDeleted(() -> problems.of(job));
    Optional<StoredPoint> point = snapshots.at(id, step == null ? Long.MAX_VALUE : step);
    requireSettled(id);
    return point.isEmpty()
        ? problem.guesses()
        : problem.flatten(
            StoredProblems.shape(unlessDeleted(() -> problems.paths(id)), point.get()));
  }

  /** Ends a job at its best point so far, and returns it. A final job stays as it is. */
  public Job cancel(String owner, String id) {
    if (!row(owner, id).status().isFinal()) {
      canceller.cancel(id);
      requireSettled(id);
    }
    return find(owner, id);
  }

  /** Removes a job with all that it stored, and stops it if it runs. */
  public void delete(String owner, String id) {
    remover.delete(row(owner, id).id());
    requireSettled(id);
  }

  private JobEntity row(String owner, String id) {
    requireWellFormed(id);
    Optional<JobEntity> found = rows.findById(id);
    if (found.isEmpty()) {
      // A deletion that the disk does not have yet could be undone.
      requireSettled(id);
    }
    return found
        .filter(job -> job.owner().equals(owner))
        .map(this::settled)
        .orElseThrow(JobRefusal::noSuchJob);
  }

  /** A job as it may be shown: an end that a client has seen must outlast a crash. */
  private JobEntity settled(JobEntity job) {
    if (!durability.settle(job.id())) {
      job.hideEnd();
    }
    return job;
  }

  private void requireSettled(String id) {
    if (!durability.settle(id)) {
      throw new DiskFullException(durability.trouble().orElse("The disk was full a moment ago."));
    }
  }

  private Job view(JobEntity job) {
    boolean answered = job.status() == JobStatus.SUCCEEDED || job.status() == JobStatus.CANCELLED;
    return job.view(answered ? unlessDeleted(() -> documents.result(job.id())) : null);
  }

  /** A job that is deleted in the middle of a call is refused like one that never existed. */
  private static <T> T unlessDeleted(Supplier<T> read) {
    try {
      return read.get();
    } catch (JobDeletedException deleted) {
      throw JobRefusal.noSuchJob();
    }
  }

  private static Snapshot snapshot(JobEntity job, List<List<String>> paths, StoredPoint point) {
    return new Snapshot(
        point.step(),
        StoredPoint.finite(point.loss()),
        StoredPoint.finite(point.gradientNorm()),
        StoredProblems.shape(paths, point),
        job.starts() > 1 ? point.start() : null,
        point.phase().isEmpty() ? null : point.phase());
  }

  private static void requireWellFormed(String id) {
    if (!ID.matcher(id).matches()) {
      throw JobRefusal.noSuchJob();
    }
  }
}
