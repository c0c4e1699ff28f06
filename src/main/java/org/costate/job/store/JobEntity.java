package org.costate.job.store;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.costate.fit.Problem;
import org.costate.job.Job;
import org.costate.job.JobProgress;
import org.costate.job.JobStatus;
import org.jspecify.annotations.Nullable;

/**
 * The state of a job. Whoever writes anything of a job holds this row's lock.
 *
 * <p>A job's work is a numbered list of {@link JobPiece}s: the starts, then the profiles, then the
 * conclusion, which assembles the result. A group may begin only when the one before it is done.
 * One or more tasks in the {@link TaskQueue} run the pieces, each task one after another. The
 * schema calls a task a lane.
 */
public final class JobEntity {
  /** The version of the stored encodings that this release writes. */
  static final int FORMAT = 1;

  /**
   * A longer gap between two writes means a crash or an outage, so only this much of it counts as
   * running time.
   */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(3);

  /** The progress bar is full only when the result is stored. */
  private static final double LARGEST_UNFINISHED_FRACTION = 0.99;

  String id = "";

  /** Counts the changes of the row, so that another node can tell when to read it again. */
  long revision;

  int format = FORMAT;
  String owner = "";
  @Nullable String idempotencyKey;
  String requestHash = "";
  long requestBytes;
  long seed;
  String notes = "";

  JobStatus status = JobStatus.QUEUED;

  @Nullable HaltReason halt;

  Instant createdAt = Instant.EPOCH;
  @Nullable Instant startedAt;
  @Nullable Instant activeAt;
  @Nullable Instant finishedAt;
  long runningMillis;

  int starts;
  int profiles;
  int piecesClaimed;
  int piecesDone;

  /** How many tasks have been queued for the job so far. They are numbered from 0. */
  int taskCount = 1;

  /** Whether the newest task is still waiting in the queue. */
  boolean newestTaskQueued = true;

  /** The latest step, counted over all starts; −1 before the first. */
  long step = -1;

  /** The step of the latest snapshot; −1 before the first. */
  long snapshotStep = -1;

  @Nullable Double loss;
  @Nullable String phase;
  double fraction;

  /** An empty job, for a row to be read into. */
  JobEntity() {}

  /**
   * A job that is not stored yet.
   *
   * @param requestHash empty for a job without an idempotency key
   */
  public JobEntity(String id, String owner, @Nullable String idempotencyKey, String requestHash) {
    this.id = id;
    this.owner = owner;
    this.idempotencyKey = idempotencyKey;
    this.requestHash = requestHash;
  }

  /** Fills in what a new job's request says, once that request has passed its checks. */
  public void describe(
      @Nullable String name, List<String> warnings, long seed, Problem problem, long requestBytes) {
    note(new JobNotes(name, warnings, null).withWarnings(problem.warnings()));
    this.seed = seed;
    this.starts = problem.optimizer().startCount();
    this.profiles = problem.profiles().size();
    this.requestBytes = requestBytes;
  }

  public String id() {
    return id;
  }

  public String owner() {
    return owner;
  }

  public @Nullable String idempotencyKey() {
    return idempotencyKey;
  }

  public String requestHash() {
    return requestHash;
  }

  public long requestBytes() {
    return requestBytes;
  }

  public JobStatus status() {
    return status;
  }

  public @Nullable HaltReason halt() {
    return halt;
  }

  public long runningMillis() {
    return runningMillis;
  }

  public int starts() {
    return starts;
  }

  public long step() {
    return step;
  }

  public long snapshotStep() {
    return snapshotStep;
  }

  JobNotes notes() {
    return StorageJson.MAPPER.readValue(notes, JobNotes.class);
  }

  void note(JobNotes value) {
    notes = StorageJson.MAPPER.writeValueAsString(value);
  }

  void warn(String warning) {
    note(notes().withWarnings(List.of(warning)));
  }

  /** The number of the last piece, which assembles the result. */
  public int conclusion() {
    return starts + profiles;
  }

  /** Whether a task could claim a piece now. */
  boolean hasOpenPiece() {
    if (halt != null) {
      // A halted job runs only its conclusion, which falls to the task that stops last.
      return piecesClaimed == piecesDone;
    }
    return piecesClaimed < starts
        || (piecesClaimed < conclusion() && piecesDone >= starts)
        || (piecesClaimed == conclusion() && piecesDone == conclusion());
  }

  /**
   * Marks the job as running, and adds the time since a worker's last write to its running time.
   */
  void runUntil(Instant now) {
    status = JobStatus.RUNNING;
    startedAt = startedAt == null ? now : startedAt;
    if (activeAt == null) {
      activeAt = now;
    } else if (now.isAfter(activeAt)) {
      long millis = now.toEpochMilli() - activeAt.toEpochMilli();
      runningMillis += Math.min(millis, LONGEST_SILENCE.toMillis());
      activeAt = now;
    }
  }

  /** Moves the progress bar forward to the finished pieces plus {@code share} of one more. */
  void advance(double share) {
    fraction =
        Math.max(
            fraction, Math.min(LARGEST_UNFINISHED_FRACTION, (piecesDone + share) / conclusion()));
  }

  void end(JobStatus last, Instant now) {
    status = last;
    finishedAt = now;
    phase = null;
    fraction = last == JobStatus.SUCCEEDED ? 1 : fraction;
  }

  /** Hides an end that the disk does not have yet, and that a crash could therefore change. */
  public void hideEnd() {
    if (status.isFinal()) {
      status = JobStatus.RUNNING;
      finishedAt = null;
      fraction = Math.min(fraction, LARGEST_UNFINISHED_FRACTION);
      JobNotes text = notes();
      note(new JobNotes(text.name(), text.warnings(), null));
    }
  }

  public Job view(@Nullable String result) {
    JobNotes text = notes();
    int profilesDone = Math.min(profiles, Math.max(0, piecesDone - starts));
    var progress =
        new JobProgress(
            Math.max(0, step),
            loss,
            phase,
            fraction,
            new JobProgress.Count(Math.min(piecesDone, starts), starts),
            profiles == 0 ? null : new JobProgress.Count(profilesDone, profiles));
    return new Job(
        id,
        text.name(),
        status,
        text.warnings(),
        seed,
        createdAt,
        startedAt,
        finishedAt,
        progress,
        result,
        text.error());
  }
}
