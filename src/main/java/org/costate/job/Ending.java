package org.costate.job;

import java.util.List;

/** How a job ends, worked out before the transaction that stores it. */
sealed interface Ending {

  /**
   * An end with a result.
   *
   * @param point the result as a snapshot
   */
  record Answer(JobStatus status, Packed result, Point point, List<String> warnings)
      implements Ending {}

  /** An end without one. */
  record Failure(JobError error) implements Ending {}
}
