package org.costate.job;

import java.time.Duration;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.costate.job.store.HaltReason;
import org.costate.job.store.JobChangeNotifier;
import org.costate.job.store.JobDeletedException;
import org.costate.job.store.JobEntity;
import org.costate.job.store.JobFinalizer;
import org.costate.job.store.JobRepository;
import org.costate.job.store.StoredProblems;
import org.costate.job.worker.JobConcluder;
import org.costate.job.worker.WorkerPool;
import org.springframework.stereotype.Component;

/**
 * Cancels a job from any node. Its workers get a moment to end it at their best points. If they are
 * dead or slow, the job ends at its stored points, and their later writes are ignored.
 */
@Component
class JobCanceller {
  /** Time for a worker on another node to notice and conclude, within an answer of a second. */
  private static final Duration WAIT_FOR_WORKERS = Duration.ofMillis(700);

  private final JobFinalizer finalizer;
  private final JobRepository jobs;
  private final StoredProblems problems;
  private final JobConcluder concluder;
  private final JobChangeNotifier changes;
  private final WorkerPool workers;

  JobCanceller(
      JobFinalizer finalizer,
      JobRepository jobs,
      StoredProblems problems,
      JobConcluder concluder,
      JobChangeNotifier changes,
      WorkerPool workers) {
    this.finalizer = finalizer;
    this.jobs = jobs;
    this.problems = problems;
    this.concluder = concluder;
    this.changes = changes;
    this.workers = workers;
  }

  void cancel(String id) {
    finalizer.requestHalt(id, HaltReason.CANCEL);
    workers.halt(id, HaltReason.CANCEL);
    JobEntity job = awaitWorkers(id);
    if (!job.status().isFinal()) {
      try {
        finalizer.end(id, concluder.concludeCancelled(job, problems.of(job)));
      } catch (JobDeletedException deleted) {
        throw JobRefusal.noSuchJob();
      }
    }
  }

  private JobEntity awaitWorkers(String id) {
    long deadline = System.nanoTime() + WAIT_FOR_WORKERS.toNanos();
    var changed = new Semaphore(0);
    JobChangeNotifier.Subscription watch = changes.watchEnd(id, changed::release);
    try {
      JobEntity job = read(id);
      while (job.status() == JobStatus.RUNNING && System.nanoTime() < deadline) {
        boolean unused = changed.tryAcquire(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
        job = read(id);
      }
      return job;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("Interrupted while cancelling job " + id, e);
    } finally {
      watch.close();
    }
  }

  private JobEntity read(String id) {
    return jobs.findById(id).orElseThrow(JobRefusal::noSuchJob);
  }
}
