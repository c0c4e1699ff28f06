package org.costate.job.worker;

import com.github.kagkarlsson.scheduler.Scheduler;
import com.github.kagkarlsson.scheduler.exceptions.ExecutionException;
import com.github.kagkarlsson.scheduler.task.CompletionHandler;
import com.github.kagkarlsson.scheduler.task.ExecutionComplete;
import com.github.kagkarlsson.scheduler.task.ExecutionContext;
import com.github.kagkarlsson.scheduler.task.ExecutionOperations;
import com.github.kagkarlsson.scheduler.task.Task;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import com.github.kagkarlsson.scheduler.task.helper.Tasks;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.sql.DataSource;
import org.costate.job.disk.Durability;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.store.HaltReason;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobRepository;
import org.costate.job.store.JobWriter;
import org.costate.job.store.PieceRepository;
import org.costate.job.store.StoredProblems;
import org.costate.job.store.TaskData;
import org.costate.job.store.TaskLease;
import org.costate.job.store.TaskQueue;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** Runs this node's db-scheduler, and a {@link JobExecution} for each task that it takes. */
@Component
@EnableConfigurationProperties(WorkerSettings.class)
public class WorkerPool {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerPool.class);

  /** Bounds how long a task that another node queued waits for an idle worker on this one. */
  private static final Duration POLL = Duration.ofMillis(100);

  /** The most tasks that one poll fetches for each worker, so short jobs need few polls. */
  private static final int FETCHED_PER_WORKER = 4;

  /** A task that goes back to the queue waits this long, so that others get their turn. */
  private static final Duration RETRY = Duration.ofSeconds(1);

  /** A task that keeps finding no slot doubles its wait this many times, up to 16 s. */
  private static final int MOST_DOUBLINGS = 4;

  /** The fewest missed heartbeats after which db-scheduler lets a worker be suspected dead. */
  private static final int MISSED_HEARTBEATS = 4;

  /** A suspected worker gets this many more heartbeats to show that it only lost the database. */
  private static final int WATCHED_HEARTBEATS = 3;

  /** Time for executions to store their points, within Spring's 15 s for a phase of shutdown. */
  private static final Duration SHUTDOWN_WAIT = Duration.ofSeconds(10);

  /** Executions share half the heap. The other half is for the calls on request threads. */
  private static final long HEAP_BUDGET = Runtime.getRuntime().maxMemory() / 2;

  private final WorkerSettings settings;
  private final DataSource dataSource;
  private final TaskQueue tasks;
  private final JobRepository jobs;
  private final JobChangeNotifier changes;
  private final Clock clock;
  private final WorkerSlots slots;
  private final JobExecution.Services services;
  private final Map<TaskLease, ProgressSync> running = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), DaemonThreads.named("worker"));
  private @Nullable Scheduler scheduler;
  private volatile boolean stopping;

  WorkerPool(
      WorkerSettings settings,
      DataSource dataSource,
      Durability durability,
      TaskQueue tasks,
      JobRepository jobs,
      JobChangeNotifier changes,
      JobWriter writer,
      PieceRepository pieces,
      StoredProblems problems,
      JobConcluder concluder,
      FitRunner runner,
      MeterRegistry meters,
      Clock clock) {
    this.settings = settings;
    this.dataSource = durability.forQueue(dataSource);
    this.tasks = tasks;
    this.jobs = jobs;
    this.changes = changes;
    this.clock = clock;
    this.slots =
        new WorkerSlots(settings.workerCount(), settings.attempts(), HEAP_BUDGET, this::resize);
    var gradients = meters.counter("costate.gradients");
    this.services =
        new JobExecution.Services(
            writer, pieces, problems, concluder, runner, slots, gradients, settings.attempts());
    meters.gaugeMapSize("costate.lanes", List.of(), running);
  }

  /** Runs an operation on a task, and ignores its failure if another node has taken the task. */
  static void unlessTakenOver(Runnable operation) {
    try {
      operation.run();
    } catch (ExecutionException e) {
      LOG.debug("Another node has the task.", e);
    }
  }

  public void start() {
    int workers = settings.workerCount();
    if (workers == 0) {
      return;
    }
    resize(workers);
    Task<TaskData> task =
        Tasks.custom(TaskQueue.TASK_NAME, TaskData.class)
            .onFailure(this::died)
            .onDeadExecution(
                new TakeoverHandler(
                    settings.heartbeat().multipliedBy(WATCHED_HEARTBEATS), running::containsKey))
            .execute(this::execute);
    Scheduler started =
        Scheduler.create(dataSource, task)
            .serializer(TaskQueue.SERIALIZER)
            .threads(workers)
            .executorService(pool)
            .pollingInterval(POLL)
            .pollUsingFetchAndLockOnExecute(1, FETCHED_PER_WORKER)
            .heartbeatInterval(settings.heartbeat())
            .missedHeartbeatsLimit(MISSED_HEARTBEATS)
            .shutdownMaxWait(SHUTDOWN_WAIT)
            .build();
    tasks.onScheduled(started::triggerCheckForDueExecutions);
    started.start();
    scheduler = started;
  }

  /** Has every execution store its point and put its task back in the queue. */
  public void stop() {
    stopping = true;
    running.values().forEach(progress -> progress.slot().leave(WorkerSlot.Exit.SHUTDOWN));
    if (scheduler != null) {
      scheduler.stop();
    }
  }

  /** Tells this node's executions of a halt sooner than the database would. */
  public void halt(String job, HaltReason halt) {
    running.values().stream()
        .filter(progress -> progress.lease().job().equals(job))
        .forEach(progress -> progress.slot().halt(halt));
  }

  public void shareCores() {
    slots.tick();
  }

  public void storeProgress() {
    for (ProgressSync progress : running.values()) {
      try {
        progress.sync();
      } catch (RuntimeException e) {
        if (DatabaseOutage.caused(e)) {
          throw e;
        }
        LOG.error("The progress of job {} could not be stored.", progress.lease().job(), e);
      }
    }
  }

  private CompletionHandler<TaskData> execute(
      TaskInstance<TaskData> task, ExecutionContext context) {
    TaskData taskData = task.getData();
    WorkerSlot slot = slots.take(taskData).orElse(null);
    if (slot == null) {
      int doublings = taskData.helper() ? 0 : Math.min(MOST_DOUBLINGS, taskData.deferrals());
      return requeue(taskData.deferred(), RETRY.multipliedBy(1L << doublings));
    }
    TaskLease lease = TaskLease.of(context.getExecution());
    try {
      var progress = new ProgressSync(lease, slot, services.writer(), jobs, changes);
      running.put(lease, progress);
      if (stopping) {
        slot.leave(WorkerSlot.Exit.SHUTDOWN);
      }
      var execution = new JobExecution(services, progress, taskData);
      Optional<TaskData> again = execution.run();
      if (execution.isRemoved()) {
        return (complete, operations) -> {};
      }
      return again.isPresent()
          ? requeue(again.get(), stopping ? Duration.ZERO : RETRY)
          : (complete, operations) -> unlessTakenOver(operations::remove);
    } finally {
      running.remove(lease);
      slots.vacate(slot);
    }
  }

  private CompletionHandler<TaskData> requeue(TaskData taskData, Duration delay) {
    return (complete, operations) ->
        unlessTakenOver(
            () -> operations.reschedule(complete, clock.instant().plus(delay), taskData));
  }

  private void died(ExecutionComplete complete, ExecutionOperations<TaskData> operations) {
    TaskData taskData = (TaskData) complete.getExecution().taskInstance.getData();
    if (stopping && complete.getCause().filter(DatabaseOutage::caused).isPresent()) {
      // It could not store its point, and goes on from the last one that it did.
      requeue(taskData.released(), Duration.ZERO).complete(complete, operations);
      return;
    }
    Throwable cause =
        complete.getCause().map(NestedExceptionUtils::getMostSpecificCause).orElse(null);
    String how =
        cause instanceof OutOfMemoryError
            ? "it ran out of memory"
            : cause instanceof StackOverflowError ? "it ran out of stack" : "it crashed";
    LOG.warn("The worker of job {} died.", TaskLease.of(complete.getExecution()).job(), cause);
    requeue(taskData.killed(how), RETRY).complete(complete, operations);
  }

  private void resize(int executions) {
    int threads = Math.max(1, executions);
    if (threads > pool.getMaximumPoolSize()) {
      pool.setMaximumPoolSize(threads);
      pool.setCorePoolSize(threads);
    } else if (threads < pool.getMaximumPoolSize()) {
      pool.setCorePoolSize(threads);
      pool.setMaximumPoolSize(threads);
    }
  }
}
