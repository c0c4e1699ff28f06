package org.costate.job.worker;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.kagkarlsson.scheduler.task.DeadExecutionHandler;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.costate.job.store.TaskData;
import org.costate.job.store.TaskLease;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts the task of a dead worker back in the queue.
 *
 * <p>After an outage every heartbeat is old, and so is that of a node whose clock is behind. So a
 * worker counts as dead only when this node has itself watched its heartbeat stand still.
 */
final class TakeoverHandler implements DeadExecutionHandler<TaskData> {
  private static final Logger LOG = LoggerFactory.getLogger(TakeoverHandler.class);

  /**
   * A heartbeat that has not been reported for this many watch periods means an outage, after which
   * the watch must begin again.
   */
  private static final int WATCHES_UNTIL_FORGOTTEN = 3;

  private record Observation(TaskLease lease, Instant heartbeat) {}

  private final Duration watch;
  private final Predicate<TaskLease> runsHere;
  private final Cache<Observation, Long> firstSeen;

  TakeoverHandler(Duration watch, Predicate<TaskLease> runsHere) {
    this.watch = watch;
    this.runsHere = runsHere;
    this.firstSeen =
        Caffeine.newBuilder()
            .expireAfterAccess(watch.multipliedBy(WATCHES_UNTIL_FORGOTTEN))
            .build();
  }

  @Override
  public void deadExecution(ExecutionComplete dead, ExecutionOperations<TaskData> operations) {
    Execution execution = dead.getExecution();
    TaskLease lease = TaskLease.of(execution);
    long now = System.nanoTime();
    long since = firstSeen.get(new Observation(lease, execution.lastHeartbeat), observation -> now);
    if (now - since >= watch.toNanos() && !runsHere.test(lease)) {
      LOG.warn(
          "Job {} lost its worker on {}, and is queued again.", lease.job(), execution.pickedBy);
      TaskData taskData = ((TaskData) execution.taskInstance.getData()).killed("its process died");
      // Keeping its old execution time puts the task at the head of the queue.
      WorkerPool.unlessTakenOver(
          () -> operations.reschedule(dead, execution.executionTime, taskData));
    }
  }
}
