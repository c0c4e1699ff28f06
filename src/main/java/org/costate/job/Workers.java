package org.costate.job;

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
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.stereotype.Component;

/** This node's share of the work: db-scheduler takes lanes from the queue, and they run here. */
@Component
class Workers {
  private static final Logger LOG = LoggerFactory.getLogger(Workers.class);
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration RETRY = Duration.ofSeconds(1);
  private static final int MISSED_HEARTBEATS = 4;

  private final JobSettings settings;
  private final DataSource dataSource;
  private final TaskTable tasks;
  private final JobRows jobs;
  private final Changes changes;
  private final Clock clock;
  private final Seats seats;
  private final Lane.Tools tools;
  private final Map<Lease, Journal> running = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor pool =
      new ThreadPoolExecutor(
          1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Threads.named("worker"));
  private @Nullable Scheduler scheduler;
  private volatile boolean stopping;

  Workers(
      JobSettings settings,
      DataSource dataSource,
      TaskTable tasks,
      JobRows jobs,
      Changes changes,
      Ledger ledger,
      Pieces pieces,
      Problems problems,
      Endings endings,
      Fitter fitter,
      MeterRegistry meters,
      Clock clock) {
    this.settings = settings;
    this.dataSource = dataSource;
    this.tasks = tasks;
    this.jobs = jobs;
    this.changes = changes;
    this.clock = clock;
    long heap = Runtime.getRuntime().maxMemory();
    this.seats = new Seats(settings.workerCount(), settings.attempts(), heap / 2, this::resize);
    var gradients = meters.counter("costate.gradients");
    this.tools =
        new Lane.Tools(
            ledger, pieces, problems, endings, fitter, seats, gradients, settings.attempts());
    meters.gaugeMapSize("costate.lanes", List.of(), running);
  }

  /** Runs an operation on a task, which fails if another node has taken the task meanwhile. */
  static void unlessTakenOver(Runnable operation) {
    try {
      operation.run();
    } catch (ExecutionException e) {
      LOG.debug("Another node has the task.", e);
    }
  }

  void start() {
    int workers = settings.workerCount();
    if (workers == 0) {
      return;
    }
    resize(workers);
    Task<Ticket> lane =
        Tasks.custom(TaskTable.LANE, Ticket.class)
            .onFailure(this::died)
            .onDeadExecution(
                new Takeover(settings.heartbeat().multipliedBy(3), running::containsKey))
            .execute(this::execute);
    Scheduler started =
        Scheduler.create(dataSource, lane)
            .serializer(TaskTable.SERIALIZER)
            .threads(workers)
            .executorService(pool)
            .pollingInterval(POLL)
            .pollUsingFetchAndLockOnExecute(1, 4)
            .heartbeatInterval(settings.heartbeat())
            .missedHeartbeatsLimit(MISSED_HEARTBEATS)
            .shutdownMaxWait(Duration.ofSeconds(10))
            .build();
    tasks.onScheduled(started::triggerCheckForDueExecutions);
    started.start();
    scheduler = started;
  }

  /** Has every lane store its point and go back to the queue. */
  void stop() {
    stopping = true;
    running.values().forEach(journal -> journal.seat().leave(Seat.Exit.SHUTDOWN));
    if (scheduler != null) {
      scheduler.stop();
    }
  }

  /** Tells this node's lanes of a halt sooner than the database would. */
  void halt(String job, Halt halt) {
    running.values().stream()
        .filter(journal -> journal.lease().job().equals(job))
        .forEach(journal -> journal.seat().halt(halt));
  }

  void shareCores() {
    seats.tick();
  }

  void storeProgress() {
    for (Journal journal : running.values()) {
      try {
        journal.sync();
      } catch (RuntimeException e) {
        if (Outage.caused(e)) {
          throw e;
        }
        LOG.error("The progress of job {} could not be stored.", journal.lease().job(), e);
      }
    }
  }

  private CompletionHandler<Ticket> execute(TaskInstance<Ticket> task, ExecutionContext context) {
    Ticket ticket = task.getData();
    Seat seat = seats.take(ticket).orElse(null);
    if (seat == null) {
      // A lane that keeps finding no seat asks less often, up to every 16 s.
      int doublings = ticket.helper() ? 0 : Math.min(4, ticket.deferrals());
      return requeue(ticket.deferred(), RETRY.multipliedBy(1L << doublings));
    }
    Lease lease = Lease.of(context.getExecution());
    try {
      var journal = new Journal(lease, seat, tools.ledger(), jobs, changes);
      running.put(lease, journal);
      if (stopping) {
        seat.leave(Seat.Exit.SHUTDOWN);
      }
      var lane = new Lane(tools, journal, ticket);
      Optional<Ticket> again = lane.run();
      if (lane.isRemoved()) {
        return (complete, operations) -> {};
      }
      return again.isPresent()
          ? requeue(again.get(), stopping ? Duration.ZERO : RETRY)
          : (complete, operations) -> unlessTakenOver(operations::remove);
    } finally {
      running.remove(lease);
      seats.vacate(seat);
    }
  }

  private CompletionHandler<Ticket> requeue(Ticket ticket, Duration delay) {
    return (complete, operations) ->
        unlessTakenOver(() -> operations.reschedule(complete, clock.instant().plus(delay), ticket));
  }

  private void died(ExecutionComplete complete, ExecutionOperations<Ticket> operations) {
    Throwable cause =
        complete.getCause().map(NestedExceptionUtils::getMostSpecificCause).orElse(null);
    String how =
        cause instanceof OutOfMemoryError
            ? "it ran out of memory"
            : cause instanceof StackOverflowError ? "it ran out of stack" : "it crashed";
    LOG.warn("The worker of job {} died.", Lease.of(complete.getExecution()).job(), cause);
    Ticket ticket = (Ticket) complete.getExecution().taskInstance.getData();
    requeue(ticket.killed(how), RETRY).complete(complete, operations);
  }

  private void resize(int lanes) {
    int threads = Math.max(1, lanes);
    if (threads > pool.getMaximumPoolSize()) {
      pool.setMaximumPoolSize(threads);
      pool.setCorePoolSize(threads);
    } else if (threads < pool.getMaximumPoolSize()) {
      pool.setCorePoolSize(threads);
      pool.setMaximumPoolSize(threads);
    }
  }
}
