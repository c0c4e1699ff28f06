package org.costate.job.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.core.RowMapper;
import org.springframework.stereotype.Component;

/** The claimed pieces of jobs, and the outcomes of those that are done. */
@Component
public class PieceRepository {
  /** Outcomes are read in batches, so that a large job's JSON is never in memory all at once. */
  private static final int OUTCOMES_PER_READ = 64;

  private static final String UNFINISHED =
      "select piece, attempts, step, replay, last_point from job_piece"
          + " where job_id = ? and outcome is null";
  private static final RowMapper<JobPiece> PIECE =
      (row, index) -> {
        byte[] point = row.getBytes(5);
        return new JobPiece(
            row.getInt(1),
            row.getInt(2),
            row.getLong(3),
            row.getBoolean(4),
            point == null ? null : StoredPoint.decode(point).get(0));
      };

  private final JdbcTemplate jdbc;

  PieceRepository(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  JobPiece claim(TaskLease lease, int number) {
    JobPiece piece = JobPiece.fresh(number);
    jdbc.update(
        "insert into job_piece (job_id, piece, lane, attempts, step, replay)"
            + " values (?, ?, ?, ?, ?, false)",
        lease.job(),
        number,
        lease.task(),
        piece.attempts(),
        piece.step());
    return piece;
  }

  /** The piece that a task has claimed and not finished. */
  Optional<JobPiece> heldBy(TaskLease lease) {
    return jdbc.query(UNFINISHED + " and lane = ?", PIECE, lease.job(), lease.task()).stream()
        .findFirst();
  }

  /** A piece, unless it is finished. */
  Optional<JobPiece> unfinished(String job, int number) {
    return jdbc.query(UNFINISHED + " and piece = ?", PIECE, job, number).stream().findFirst();
  }

  public List<JobPiece> unfinished(String job) {
    return jdbc.query(UNFINISHED, PIECE, job);
  }

  void save(String job, JobPiece piece) {
    StoredPoint point = piece.lastPoint();
    jdbc.update(
        "update job_piece set attempts = ?, step = ?, replay = ?, last_point = ?"
            + " where job_id = ? and piece = ?",
        piece.attempts(),
        piece.step(),
        piece.replay(),
        point == null ? null : StoredPoint.encode(List.of(point)),
        job,
        piece.number());
  }

  void finish(String job, int number, byte[] outcome) {
    jdbc.update(
        "update job_piece set outcome = ?, last_point = null where job_id = ? and piece = ?",
        outcome,
        job,
        number);
  }

  public List<StartOutcome> starts(JobEntity job) {
    return outcomes(job.id, 0, Math.min(job.starts, job.piecesClaimed), StartOutcome.class);
  }

  public List<Profile> profiles(JobEntity job) {
    return outcomes(
        job.id, job.starts, Math.min(job.conclusion(), job.piecesClaimed), Profile.class);
  }

  void clear(String job) {
    jdbc.update("delete from job_piece where job_id = ?", job);
  }

  private <T> List<T> outcomes(String job, int from, int to, Class<T> type) {
    List<T> outcomes = new ArrayList<>();
    for (int first = from; first < to; first += OUTCOMES_PER_READ) {
      outcomes.addAll(
          jdbc.query(
              "select outcome from job_piece where job_id = ? and piece >= ? and piece < ?"
                  + " and outcome is not null order by piece",
              (row, index) -> StorageJson.MAPPER.readValue(row.getBytes(1), type),
              job,
              first,
              Math.min(to, first + OUTCOMES_PER_READ)));
    }
    return outcomes;
  }
}
