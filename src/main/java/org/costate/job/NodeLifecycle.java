package org.costate.job;

import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.costate.job.disk.Durability;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobRemover;
import org.costate.job.store.StoreSettings;
import org.costate.job.worker.DaemonThreads;
import org.costate.job.worker.WorkerPool;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.LivenessState;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** Starts and stops the workers and the node's periodic background work. */
@Component
class NodeLifecycle implements SmartLifecycle {
  private static final Logger LOG = LoggerFactory.getLogger(NodeLifecycle.class);

  /** Bounds how late a node sees another's changes, at ten small queries a second. */
  private static final Duration TICK = Duration.ofMillis(100);

  /** Several checks fall in each time slice of a worker, so that a slice ends nearly on time. */
  private static final Duration SHARE_CORES = Duration.ofMillis(50);

  /** Other nodes can overfill the queue only by what they accept in this time. */
  private static final Duration COUNT_QUEUE = Duration.ofSeconds(1);

  /** A crash loses at most this much of the progress that no client has seen. */
  private static final Duration TEND_DISK = Duration.ofMillis(500);

  /** However long the retention time is, a job outlives it by at most this. */
  private static final Duration LONGEST_EXPIRY_PERIOD = Duration.ofMinutes(1);

  /** Each periodic action has a thread, so that one that waits for the database delays no other. */
  private static final int THREADS = 6;

  /** A write in progress may finish, but a database that is away must not hold up a shutdown. */
  private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(5);

  private final WorkerPool workers;
  private final JobChangeNotifier changes;
  private final QueueLimiter queueLimiter;
  private final JobRemover remover;
  private final StoreSettings settings;
  private final Durability durability;
  private final ApplicationEventPublisher events;

  private final ScheduledExecutorService chores =
      Executors.newScheduledThreadPool(THREADS, DaemonThreads.named("chore"));

  private volatile boolean running;
  private boolean diskWasFull;

  NodeLifecycle(
      WorkerPool workers,
      JobChangeNotifier changes,
      QueueLimiter queueLimiter,
      JobRemover remover,
      StoreSettings settings,
      Durability durability,
      ApplicationEventPublisher events) {
    this.workers = workers;
    this.changes = changes;
    this.queueLimiter = queueLimiter;
    this.remover = remover;
    this.settings = settings;
    this.durability = durability;
    this.events = events;
  }

  @Override
  public void start() {
    every(SHARE_CORES, "share the cores", workers::shareCores);
    every(TICK, "store progress", workers::storeProgress);
    every(TICK, "watch jobs", changes::poll);
    every(COUNT_QUEUE, "count the queue", queueLimiter::recount);
    every(TEND_DISK, "tend the disk", this::tendDisk);
    Duration retention = settings.retention();
    if (retention != null) {
      Duration period = Collections.min(List.of(retention.dividedBy(2), LONGEST_EXPIRY_PERIOD));
      every(period, "delete old jobs", () -> remover.expire(retention));
    }
    workers.start();
    running = true;
  }

  @Override
  public void stop() {
    running = false;
    workers.stop();
    // The threads are not interrupted, because H2 closes its file when a thread using it is.
    chores.shutdown();
    try {
      if (!chores.awaitTermination(SHUTDOWN_WAIT.toMillis(), TimeUnit.MILLISECONDS)) {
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

  /** This phase starts the node before the web server, and stops it after the web server. */
  @Override
  public int getPhase() {
    return 0;
  }

  private void tendDisk() {
    diskWasFull |= durability.trouble().isPresent();
    durability.tend();
    if (durability.isBroken()) {
      AvailabilityChangeEvent.publish(events, this, LivenessState.BROKEN);
    }
    if (diskWasFull && durability.trouble().isEmpty()) {
      diskWasFull = false;
      // The ends that could not be stored were hidden from those who wait for them.
      changes.announceAll();
    }
  }

  /** Repeats an action even if it throws. Of consecutive failures, only the first is logged. */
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
