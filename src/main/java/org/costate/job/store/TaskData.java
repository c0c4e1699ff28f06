package org.costate.job.store;

import org.jspecify.annotations.Nullable;

/**
 * What a node needs to know of a task to decide whether it has room for it. It is stored as JSON
 * under these components' names.
 *
 * @param requestBytes the size of the job's request
 * @param helper whether the task only adds a core to a job that another task is running
 * @param evictions how often it has been sent back to the queue for being slow
 * @param deferrals how often in a row it has found no room on a node
 * @param cause how its last worker died, if one did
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
