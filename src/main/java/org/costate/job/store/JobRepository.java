package org.costate.job.store;

import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.costate.job.JobStatus;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.stereotype.Component;

/** The table of jobs. */
@Component
public class JobRepository {
  private static final RowMapper<JobEntity> JOB = (row, index) -> JobColumns.read(row);
  private static final String SELECT = "select " + JobColumns.ALL + " from job where ";
  private static final String BY_ID = SELECT + "id = ?";
  private static final String BY_ID_LOCKED = BY_ID + " for update";

  private static final String INSERT =
      "insert into job (%s) values (%s0)"
          .formatted(
              JobColumns.ALL, "?, ".repeat(JobColumns.FIXED.size() + JobColumns.CHANGING.size()));

  private static final String UPDATE =
      "update job set %s = ?, revision = revision + 1 where id = ?"
          .formatted(String.join(" = ?, ", JobColumns.CHANGING));

  private final JdbcTemplate jdbc;

  JobRepository(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  void insert(JobEntity job) {
    write(INSERT, JobColumns.fixed(job), JobColumns.changing(job));
  }

  void update(JobEntity job) {
    write(UPDATE, JobColumns.changing(job), Arrays.asList(job.id));
  }

  void delete(JobEntity job) {
    jdbc.update("delete from job where id = ?", job.id);
  }

  public Optional<JobEntity> findById(String id) {
    return first(jdbc.query(BY_ID, JOB, id));
  }

  /** Reads a job, and locks its row until the transaction ends. */
  Optional<JobEntity> lock(String id) {
    return first(jdbc.query(BY_ID_LOCKED, JOB, id));
  }

  public Optional<JobEntity> findByKey(String owner, String idempotencyKey) {
    return first(
        jdbc.query(SELECT + "owner = ? and idempotency_key = ?", JOB, owner, idempotencyKey));
  }

  /** A page of an owner's jobs, newest first. A null status stands for all. */
  public List<JobEntity> page(String owner, @Nullable JobStatus status, int page, int size) {
    // H2 sorts by an index only if the order names its columns from the first.
    String order = " order by owner, created_at desc, id desc limit ? offset ?";
    long offset = (long) page * size;
    return status == null
        ? jdbc.query(SELECT + "owner = ?" + order, JOB, owner, size, offset)
        : jdbc.query(
            SELECT + "owner = ? and status = ?" + order, JOB, owner, status.name(), size, offset);
  }

  public long count(String owner, @Nullable JobStatus status) {
    return status == null
        ? countWhere("owner = ?", owner)
        : countWhere("owner = ? and status = ?", owner, status.name());
  }

  public long countByStatus(JobStatus status) {
    return countWhere("status = ?", status.name());
  }

  List<String> finishedBefore(Instant time, int limit) {
    return jdbc.query(
        "select id from job where finished_at < ? limit ?",
        (row, index) -> row.getString(1),
        JobColumns.time(time),
        limit);
  }

  private long countWhere(String condition, Object... values) {
    return Objects.requireNonNull(
        jdbc.queryForObject("select count(*) from job where " + condition, Long.class, values));
  }

  /** Sets the values itself, because Spring would ask the database for the type of each null. */
  private void write(String sql, List<@Nullable Object> first, List<@Nullable Object> then) {
    jdbc.update(
        sql,
        statement -> {
          int index = 0;
          for (Object value : first) {
            statement.setObject(++index, value);
          }
          for (Object value : then) {
            statement.setObject(++index, value);
          }
        });
  }

  private static Optional<JobEntity> first(List<JobEntity> rows) {
    return rows.isEmpty() ? Optional.empty() : Optional.of(rows.get(0));
  }
}
