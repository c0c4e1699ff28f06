package org.costate.job.store;

import org.jspecify.annotations.Nullable;

/**
 * What a node needs to know of a lane before it gives it a seat. It is the data of a task.
 *
 * @param requestBytes the size of the job's request
 * @param helper whether the lane only offers help to a job that another lane is running
 * @param evictions how often it has lost its seat for being slow
 * @param deferrals how often in a row it has found no seat
 * @param cause how it last killed its worker
 */
public record TaskData(
    long requestBytes, boolean helper, int evictions, int deferrals, @Nullable String cause) {

  public TaskData deferred() {
    return new TaskData(requestBytes, helper, evictions, deferrals + 1, cause);
  }

  public TaskData evicted() {
    return new TaskData(requestBytes, false, evictions + 1, 0, cause);
  }

  public TaskData released() {
    return new TaskData(requestBytes, false, 0, 0, cause);
  }

  public TaskData killed(String how) {
    return new TaskData(requestBytes, false, 0, 0, how);
  }
}
