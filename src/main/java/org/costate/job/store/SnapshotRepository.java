package org.costate.job.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The snapshots of jobs. Each row holds a batch of consecutive ones. */
@Component
public class SnapshotRepository {
  /** A lookup of one step decodes its whole row, so a row is kept to about this size. */
  private static final int BATCH_BYTES = 128 << 10;

  /** Bounds the memory of one query to about 2 MiB. */
  private static final int BATCHES_PER_READ = 16;

  private final JdbcTemplate jdbc;

  SnapshotRepository(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  void append(String job, List<StoredPoint> points) {
    int size = points.isEmpty() ? 1 : Math.max(1, BATCH_BYTES / points.get(0).bytes());
    for (int from = 0; from < points.size(); from += size) {
      List<StoredPoint> batch = points.subList(from, Math.min(points.size(), from + size));
      jdbc.update(
          "insert into job_snapshots (job_id, first_step, last_step, content) values (?, ?, ?, ?)",
          job,
          batch.get(0).step(),
          batch.get(batch.size() - 1).step(),
          StoredPoint.encode(batch));
    }
  }

  /** Up to {@code limit} points after a step; fewer once they hold {@code maxValues} numbers. */
  public List<StoredPoint> after(String job, long step, int limit, int maxValues) {
    List<StoredPoint> points = new ArrayList<>();
    long values = 0;
    long last = step;
    List<byte[]> batches;
    do {
      batches =
          jdbc.query(
              "select content from job_snapshots where job_id = ? and last_step > ?"
                  + " order by job_id, last_step limit ?",
              (row, index) -> row.getBytes(1),
              job,
              last,
              BATCHES_PER_READ);
      for (byte[] batch : batches) {
        for (StoredPoint point : StoredPoint.decode(batch)) {
          if (points.size() == limit || values >= maxValues) {
            return points;
          }
          if (point.step() > last) {
            points.add(point);
            values += point.values().length;
            last = point.step();
          }
        }
      }
    } while (batches.size() == BATCHES_PER_READ);
    return points;
  }

  /** The last point at or before a step. */
  public Optional<StoredPoint> at(String job, long step) {
    return jdbc
        .query(
            "select content from job_snapshots where job_id = ? and last_step ="
                + " (select max(last_step) from job_snapshots where job_id = ? and first_step <= ?)",
            (row, index) -> row.getBytes(1),
            job,
            job,
            step)
        .stream()
        .flatMap(batch -> StoredPoint.decode(batch).stream())
        .filter(point -> point.step() <= step)
        .reduce((earlier, later) -> later);
  }
}
