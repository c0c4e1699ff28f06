package org.costate.job;

import com.github.kagkarlsson.scheduler.task.Execution;

/**
 * The right to write for one lane of a job. It ends when the task's version moves on, which it does
 * whenever the task is taken over.
 */
record Lease(String job, int lane, long version) {

  static Lease of(Execution execution) {
    String task = execution.getId();
    int colon = task.indexOf(':');
    return new Lease(
        task.substring(0, colon), Integer.parseInt(task.substring(colon + 1)), execution.version);
  }

  static String taskId(String job, int lane) {
    return job + ":" + lane;
  }
}
