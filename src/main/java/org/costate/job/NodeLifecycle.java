package org.costate.job;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobRemover;
import org.costate.job.store.StoreSettings;
import org.costate.job.worker.DaemonThreads;
import org.costate.job.worker.WorkerPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** Starts and stops the workers and the node's regular chores. */
@Component
class NodeLifecycle implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(NodeLifecycle.class);
  private static final Duration TICK = Duration.ofMillis(100);

  private final WorkerPool workers;
  private final JobChangeNotifier changes;
  private final QueueLimiter queueLimiter;
  private final JobRemover remover;
  private final StoreSettings settings;

  /** A thread for each chore, because one that waits for the database must not hold up the rest. */
  private final ScheduledExecutorService chores =
      Executors.newScheduledThreadPool(5, DaemonThreads.named("chore"));

  private volatile boolean running;

  NodeLifecycle(
      WorkerPool workers,
      JobChangeNotifier changes,
      QueueLimiter queueLimiter,
      JobRemover remover,
      StoreSettings settings) {
    this.workers = workers;
    this.changes = changes;
    this.queueLimiter = queueLimiter;
    this.remover = remover;
    this.settings = settings;
  }

  @Override
  public void start() {
    every(TICK.dividedBy(2), "share the cores", workers::shareCores);
    every(TICK, "store progress", workers::storeProgress);
    every(TICK, "watch jobs", changes::poll);
    every(Duration.ofSeconds(1), "count the queue", queueLimiter::recount);
    Duration retention = settings.retention();
    if (retention != null) {
      Duration period = Collections.min(List.of(retention.dividedBy(2), Duration.ofMinutes(1)));
      every(period, "delete old jobs", () -> remover.expire(retention));
    }
    workers.start();
    running = true;
  }

  @Override
  public void stop() {
    running = false;
    workers.stop();
    // No interrupt: H2 closes its file when a thread that uses it gets one.
    chores.shutdown();
    try {
      if (!chores.awaitTermination(5, TimeUnit.SECONDS)) {
        LOG.warn("A chore was still running at shutdown.");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public boolean isRunning() {
    return running;
  }

  /** A scheduler cannot start twice, so the node runs on while a test context is paused. */
  @Override
  public boolean isPauseable() {
    return false;
  }

  /** Before the web server starts, and after it has stopped. */
  @Override
  public int getPhase() {
    return 0;
  }

  /** Repeats a chore whatever it throws, and logs only the first failure of a run of them. */
  private void every(Duration period, String purpose, Runnable chore) {
    var failing = new AtomicBoolean();
    Runnable guarded =
        () -> {
          try {
            chore.run();
            failing.set(false);
          } catch (RuntimeException | VirtualMachineError e) {
            if (!failing.getAndSet(true)) {
              Throwable cause = NestedExceptionUtils.getMostSpecificCause(e);
              LOG.warn("Cannot {} for now: {}", purpose, cause.toString());
            }
          }
        };
    var unused =
        chores.scheduleWithFixedDelay(guarded, 0, period.toMillis(), TimeUnit.MILLISECONDS);
  }
}
