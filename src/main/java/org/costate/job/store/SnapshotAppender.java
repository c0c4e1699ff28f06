package org.costate.job.store;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Merges the steps of a job's starts into its one sequence of snapshots, within one transaction.
 *
 * <p>A job with one start keeps the step numbers of that start. With several, steps are counted in
 * the order in which they arrive, and each shows the best point so far.
 */
final class SnapshotAppender {
  private final JobEntity job;
  private final SnapshotRepository snapshots;
  private final List<StoredPoint> kept = new ArrayList<>();
  private @Nullable StoredPoint shown;

  SnapshotAppender(JobEntity job, SnapshotRepository snapshots) {
    this.job = job;
    this.snapshots = snapshots;
  }

  /** Adds the points that are new to a piece, and returns the piece as it then stands. */
  JobPiece add(JobPiece piece, List<StoredPoint> points) {
    JobPiece reached = piece;
    for (StoredPoint point : points) {
      if (point.step() > reached.step()) {
        job.step += point.step() - reached.step();
        job.phase = point.phase();
        if (job.starts == 1 || job.loss == null || point.loss() < job.loss) {
          shown = point;
          job.loss = StoredPoint.finite(point.loss());
        }
        if (StoredPoint.isKept(job.step, job.snapshotStep)) {
          keep(shown().at(job.step));
        }
      }
      reached = reached.reached(point);
    }
    return reached;
  }

  /** Makes the result the last snapshot. A snapshot that a reader may have seen never changes. */
  void endAt(StoredPoint result) {
    if (job.step == job.snapshotStep && job.step >= 0) {
      if (!kept.isEmpty()) {
        kept.remove(kept.size() - 1);
      } else if (lastStored().sameAnswerAs(result)) {
        job.loss = StoredPoint.finite(result.loss());
        return;
      } else {
        job.step++;
      }
    }
    job.step = Math.max(0, job.step);
    job.loss = StoredPoint.finite(result.loss());
    shown = result;
    keep(result.at(job.step));
  }

  void store() {
    // With several starts the last snapshot is the only record of the best point.
    if (job.starts > 1 && shown != null && job.snapshotStep < job.step) {
      if (!shown.sameAnswerAs(kept.isEmpty() ? lastStored() : kept.get(kept.size() - 1))) {
        keep(shown.at(job.step));
      }
    }
    snapshots.append(job.id, kept);
  }

  private void keep(StoredPoint point) {
    kept.add(point);
    job.snapshotStep = point.step();
  }

  private StoredPoint shown() {
    if (shown == null) {
      shown = lastStored();
    }
    return shown;
  }

  private StoredPoint lastStored() {
    return snapshots.at(job.id, Long.MAX_VALUE).orElseThrow();
  }
}
