package org.costate.job.store;

import java.util.List;
import org.costate.job.JobError;
import org.costate.job.JobStatus;

/** How a job ends, worked out before the transaction that stores it. */
public sealed interface JobOutcome {

  /**
   * The job has a result.
   *
   * @param point the result as a snapshot
   */
  record Answer(
      JobStatus status, CompressedDocument result, StoredPoint point, List<String> warnings)
      implements JobOutcome {}

  /** The job failed, and has no result. */
  record Failure(JobError error) implements JobOutcome {}
}
