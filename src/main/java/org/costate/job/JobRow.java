package org.costate.job;

import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import jakarta.persistence.Version;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The state of a job. Whoever writes anything of a job holds this row's lock.
 *
 * <p>The work is numbered pieces: the starts, then the profiles, then the conclusion. Each group
 * opens when the one before it is done. A lane is one task in the queue, and runs piece after
 * piece.
 */
@Entity
@Table(name = "job")
class JobRow {
  /** The version of the stored encodings that this release writes. */
  static final int FORMAT = 1;

  /** A longer silence than this was a crash or an outage, and is not running time. */
  private static final Duration LONGEST_SILENCE = Duration.ofSeconds(3);

  @Id String id = "";
  @Version @Nullable Long revision;
  int format = FORMAT;
  String owner = "";
  @Nullable String idempotencyKey;
  String requestHash = "";
  long requestBytes;
  long seed;
  String notes = "";

  @Enumerated(EnumType.STRING)
  JobStatus status = JobStatus.QUEUED;

  @Enumerated(EnumType.STRING)
  @Nullable Halt halt;

  Instant createdAt = Instant.EPOCH;
  @Nullable Instant startedAt;
  @Nullable Instant activeAt;
  @Nullable Instant finishedAt;
  long runningMillis;

  int starts;
  int profiles;
  int piecesClaimed;
  int piecesDone;
  int lanes = 1;

  /** Whether the newest lane is still in the queue. */
  boolean invited = true;

  /** The latest step over all starts, and that of the latest snapshot; −1 before the first. */
  long step = -1;

  long snapshotStep = -1;
  @Nullable Double loss;
  @Nullable String phase;
  double fraction;

  Notes notes() {
    return Json.MAPPER.readValue(notes, Notes.class);
  }

  void note(Notes value) {
    notes = Json.MAPPER.writeValueAsString(value);
  }

  void warn(String warning) {
    note(notes().withWarnings(List.of(warning)));
  }

  /** The number of the last piece. */
  int conclusion() {
    return starts + profiles;
  }

  /** Whether a lane could claim a piece now. */
  boolean hasOpenPiece() {
    if (halt != null) {
      // Only the conclusion is left, for the last lane to stop.
      return piecesClaimed == piecesDone;
    }
    return piecesClaimed < starts
        || (piecesClaimed < conclusion() && piecesDone >= starts)
        || (piecesClaimed == conclusion() && piecesDone == conclusion());
  }

  /** Marks the job as running, and counts the time since a worker last did. */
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

  /** Moves the progress bar to the finished pieces and a share of another. */
  void advance(double share) {
    fraction = Math.max(fraction, Math.min(0.99, (piecesDone + share) / conclusion()));
  }

  void end(JobStatus last, Instant now) {
    status = last;
    finishedAt = now;
    phase = null;
    fraction = last == JobStatus.SUCCEEDED ? 1 : fraction;
  }

  Job view(@Nullable String result) {
    Notes text = notes();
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
