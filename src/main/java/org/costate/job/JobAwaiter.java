package org.costate.job;

import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.costate.job.store.DatabaseOutage;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.worker.DaemonThreads;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.stereotype.Component;

/** Waits for the end of jobs without a thread for each. */
@Component
class JobAwaiter implements DisposableBean {
  /** A read takes milliseconds, and a second thread keeps one slow read from delaying all. */
  private static final int READER_THREADS = 2;

  /** How soon a read is repeated while the database is away, so as not to spin. */
  private static final Duration RETRY = Duration.ofMillis(500);

  private final JobChangeNotifier changes;
  private final ScheduledThreadPoolExecutor readers =
      new ScheduledThreadPoolExecutor(READER_THREADS, DaemonThreads.named("wait"));
  private final Set<Wait> open = ConcurrentHashMap.newKeySet();
  private volatile boolean closing;

  JobAwaiter(JobChangeNotifier changes) {
    this.changes = changes;
    readers.setRemoveOnCancelPolicy(true);
    readers.setExecuteExistingDelayedTasksAfterShutdownPolicy(false);
  }

  /** Gives the job once it is final, or as it is when the time is up. */
  CompletableFuture<Job> until(String id, Supplier<Job> reader, Duration time) {
    var wait = new Wait(reader);
    open.add(wait);
    JobChangeNotifier.Subscription watch = changes.watchEnd(id, wait::changed);
    Future<?> timer =
        readers.schedule(() -> wait.read(true), time.toMillis(), TimeUnit.MILLISECONDS);
    var unused =
        wait.answer.whenComplete(
            (job, failure) -> {
              watch.close();
              timer.cancel(false);
              open.remove(wait);
            });
    wait.read(closing);
    return wait.answer;
  }

  /** Answers every wait now, because the web server's shutdown waits for them. */
  @EventListener(ContextClosedEvent.class)
  void answerAll() {
    closing = true;
    open.forEach(wait -> readers.execute(() -> wait.read(true)));
  }

  @Override
  public void destroy() {
    // The threads are not interrupted, because H2 closes its file when a reading thread is.
    readers.shutdown();
  }

  private final class Wait {
    private final CompletableFuture<Job> answer = new CompletableFuture<>();
    private final AtomicBoolean stale = new AtomicBoolean();
    private final Supplier<Job> reader;

    Wait(Supplier<Job> reader) {
      this.reader = reader;
    }

    void changed() {
      if (!stale.getAndSet(true)) {
        readers.execute(() -> read(false));
      }
    }

    void read(boolean last) {
      stale.set(false);
      if (answer.isDone()) {
        return;
      }
      try {
        Job job = reader.get();
        if (last || job.status().isFinal()) {
          answer.complete(job);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        if (last || !DatabaseOutage.caused(e)) {
          answer.completeExceptionally(e);
        } else {
          var unused = readers.schedule(this::changed, RETRY.toMillis(), TimeUnit.MILLISECONDS);
        }
      }
    }
  }
}
