package org.costate.job;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/**
 * Cancels a job from any node. Its workers get a moment to hand in their best points. If they are
 * dead or slow, the job ends on its stored points, and they find it final.
 */
@Component
class Canceller {
  private static final Duration PATIENCE = Duration.ofMillis(700);

  private final Locks locks;
  private final JobRows jobs;
  private final Pieces pieces;
  private final Problems problems;
  private final Endings endings;
  private final Changes changes;
  private final Workers workers;

  Canceller(
      Locks locks,
      JobRows jobs,
      Pieces pieces,
      Problems problems,
      Endings endings,
      Changes changes,
      Workers workers) {
    this.locks = locks;
    this.jobs = jobs;
    this.pieces = pieces;
    this.problems = problems;
    this.endings = endings;
    this.changes = changes;
    this.workers = workers;
  }

  void cancel(String id) {
    unlessFinal(id, job -> job.halt = Halt.CANCEL);
    workers.halt(id, Halt.CANCEL);
    JobRow job = awaitWorkers(id);
    if (!job.status.isFinal()) {
      Ending ending =
          endings.conclude(
              problems.of(job),
              endings.storedStarts(job),
              pieces.profiles(job),
              Halt.CANCEL,
              () -> true);
      unlessFinal(id, locked -> endings.store(locked, ending, List.of()));
    }
  }

  private JobRow awaitWorkers(String id) {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    var changed = new Semaphore(0);
    Jobs.Watch watch = changes.watchEnd(id, changed::release);
    try {
      JobRow job = read(id);
      while (job.status == JobStatus.RUNNING && System.nanoTime() < deadline) {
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

  private JobRow read(String id) {
    return jobs.findById(id).orElseThrow(JobRefusal::noSuchJob);
  }

  private void unlessFinal(String id, Function<JobRow, Object> action) {
    locks.with(id, job -> job.status.isFinal() ? Optional.empty() : Optional.of(action.apply(job)));
  }
}
