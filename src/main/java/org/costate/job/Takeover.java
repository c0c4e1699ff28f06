package org.costate.job;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.kagkarlsson.scheduler.task.DeadExecutionHandler;
import com.github.kagkarlsson.scheduler.task.Execution;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts the lane of a dead worker back in the queue.
 *
 * <p>After an outage every heartbeat is old, and so is that of a node whose clock is behind. So a
 * lane is dead only when this node has itself watched its heartbeat stand still.
 */
final class Takeover implements DeadExecutionHandler<Ticket> {
  private static final Logger LOG = LoggerFactory.getLogger(Takeover.class);

  private record Sighting(Lease lease, Instant heartbeat) {}

  private final Duration watch;
  private final Predicate<Lease> runsHere;
  private final Cache<Sighting, Long> firstSeen;

  Takeover(Duration watch, Predicate<Lease> runsHere) {
    this.watch = watch;
    this.runsHere = runsHere;
    // A gap in the sightings is an outage, after which the watch begins again.
    this.firstSeen = Caffeine.newBuilder().expireAfterAccess(watch.multipliedBy(3)).build();
  }

  @Override
  public void deadExecution(ExecutionComplete dead, ExecutionOperations<Ticket> operations) {
    Execution execution = dead.getExecution();
    Lease lease = Lease.of(execution);
    long now = System.nanoTime();
    long since = firstSeen.get(new Sighting(lease, execution.lastHeartbeat), sighting -> now);
    if (now - since >= watch.toNanos() && !runsHere.test(lease)) {
      LOG.warn(
          "Job {} lost its worker on {}, and is queued again.", lease.job(), execution.pickedBy);
      Ticket ticket = ((Ticket) execution.taskInstance.getData()).killed("its process died");
      // Its old time puts it at the head of the queue.
      Workers.unlessTakenOver(() -> operations.reschedule(dead, execution.executionTime, ticket));
    }
  }
}
