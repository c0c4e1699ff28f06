package org.costate.job.store;

import java.util.List;
import org.costate.job.JobError;
import org.costate.job.JobStatus;

/** How a job ends, worked out before the transaction that stores it. */
public sealed interface JobOutcome {

  /**
   * An end with a result.
   *
   * @param point the result as a snapshot
   */
  record Answer(
      JobStatus status, CompressedDocument result, StoredPoint point, List<String> warnings)
      implements JobOutcome {}

  /** An end without one. */
  record Failure(JobError error) implements JobOutcome {}
}
