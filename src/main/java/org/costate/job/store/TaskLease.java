package org.costate.job.store;

import com.github.kagkarlsson.scheduler.task.Execution;

/**
 * The right to write for one task of a job. It ends when the task's version moves on, which it does
 * whenever another worker takes the task over.
 *
 * @param task the number of the task within its job
 */
public record TaskLease(String job, int task, long version) {

  public static TaskLease of(Execution execution) {
    String id = execution.getId();
    int colon = id.indexOf(':');
    return new TaskLease(
        id.substring(0, colon), Integer.parseInt(id.substring(colon + 1)), execution.version);
  }

  static String taskId(String job, int task) {
    return job + ":" + task;
  }
}
