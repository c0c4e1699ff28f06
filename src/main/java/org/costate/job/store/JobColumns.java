package org.costate.job.store;

import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.costate.job.JobStatus;
import org.jspecify.annotations.Nullable;

/** How a {@link JobEntity} lies in a row. Names, values and the reader keep one order. */
final class JobColumns {
  /** The columns that are written once. */
  static final List<String> FIXED =
      List.of(
          "id",
          "format",
          "owner",
          "idempotency_key",
          "request_hash",
          "request_bytes",
          "seed",
          "created_at",
          "profiles");

  /** The columns that an update writes, apart from the revision. */
  static final List<String> CHANGING =
      List.of(
          "notes",
          "status",
          "halt",
          "started_at",
          "active_at",
          "finished_at",
          "running_millis",
          "starts",
          "pieces_claimed",
          "pieces_done",
          "lanes",
          "invited",
          "step",
          "snapshot_step",
          "loss",
          "phase",
          "fraction");

  static final String ALL =
      String.join(", ", FIXED) + ", " + String.join(", ", CHANGING) + ", revision";

  private JobColumns() {}

  static List<@Nullable Object> fixed(JobEntity job) {
    return Arrays.asList(
        job.id,
        job.format,
        job.owner,
        job.idempotencyKey,
        job.requestHash,
        job.requestBytes,
        job.seed,
        time(job.createdAt),
        job.profiles);
  }

  static List<@Nullable Object> changing(JobEntity job) {
    return Arrays.asList(
        job.notes,
        job.status.name(),
        job.halt == null ? null : job.halt.name(),
        time(job.startedAt),
        time(job.activeAt),
        time(job.finishedAt),
        job.runningMillis,
        job.starts,
        job.piecesClaimed,
        job.piecesDone,
        job.taskCount,
        job.newestTaskQueued,
        job.step,
        job.snapshotStep,
        job.loss,
        job.phase,
        job.fraction);
  }

  static JobEntity read(ResultSet row) throws SQLException {
    var job = new JobEntity();
    int column = 0;
    job.id = row.getString(++column);
    job.format = row.getInt(++column);
    job.owner = row.getString(++column);
    job.idempotencyKey = row.getString(++column);
    job.requestHash = row.getString(++column);
    job.requestBytes = row.getLong(++column);
    job.seed = row.getLong(++column);
    job.createdAt = Objects.requireNonNull(instant(row, ++column));
    job.profiles = row.getInt(++column);
    job.notes = row.getString(++column);
    job.status = JobStatus.valueOf(row.getString(++column));
    String halt = row.getString(++column);
    job.halt = halt == null ? null : HaltReason.valueOf(halt);
    job.startedAt = instant(row, ++column);
    job.activeAt = instant(row, ++column);
    job.finishedAt = instant(row, ++column);
    job.runningMillis = row.getLong(++column);
    job.starts = row.getInt(++column);
    job.piecesClaimed = row.getInt(++column);
    job.piecesDone = row.getInt(++column);
    job.taskCount = row.getInt(++column);
    job.newestTaskQueued = row.getBoolean(++column);
    job.step = row.getLong(++column);
    job.snapshotStep = row.getLong(++column);
    job.loss = row.getObject(++column, Double.class);
    job.phase = row.getString(++column);
    job.fraction = row.getDouble(++column);
    job.revision = row.getLong(++column);
    return job;
  }

  /** PostgreSQL's driver takes no {@link Instant}. */
  static @Nullable OffsetDateTime time(@Nullable Instant instant) {
    return instant == null ? null : instant.atOffset(ZoneOffset.UTC);
  }

  private static @Nullable Instant instant(ResultSet row, int column) throws SQLException {
    OffsetDateTime time = row.getObject(column, OffsetDateTime.class);
    return time == null ? null : time.toInstant();
  }
}
