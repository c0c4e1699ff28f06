package org.costate.job;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.function.Supplier;
import org.costate.job.store.JobRepository;
import org.costate.request.Limits;
import org.springframework.stereotype.Component;

/**
 * Refuses jobs beyond the limit on the queue. Counting the queue is a query, so this keeps an upper
 * bound and counts again only when that bound reaches the limit.
 */
@Component
class QueueLimiter {
  private final JobRepository jobs;
  private final Limits limits;

  /** The last count of the queue, plus every job that this node has admitted since. */
  private long atMost;

  /** The admitted jobs that a count may miss, because their transactions are still open. */
  private int uncommitted;

  private long admitted;

  QueueLimiter(JobRepository jobs, Limits limits, MeterRegistry meters) {
    this.jobs = jobs;
    this.limits = limits;
    for (JobStatus status : new JobStatus[] {JobStatus.QUEUED, JobStatus.RUNNING}) {
      Gauge.builder("costate.jobs." + status.label(), () -> jobs.countByStatus(status))
          .description("The jobs that are " + status.label() + ", on all nodes")
          .register(meters);
    }
  }

  /** Runs the insertion of a job, if the queue has room. */
  <T> T admit(Supplier<T> insertion) {
    reserve();
    try {
      return insertion.get();
    } finally {
      synchronized (this) {
        uncommitted--;
      }
    }
  }

  /** Learns of the jobs that other nodes have queued. */
  void recount() {
    long committed;
    synchronized (this) {
      committed = admitted - uncommitted;
    }
    long queued = jobs.countByStatus(JobStatus.QUEUED);
    synchronized (this) {
      atMost = queued + admitted - committed;
    }
  }

  private synchronized void reserve() {
    if (atMost >= limits.queuedJobs()) {
      atMost = jobs.countByStatus(JobStatus.QUEUED) + uncommitted;
    }
    if (atMost >= limits.queuedJobs()) {
      throw new JobRefusal(
          JobRefusal.Reason.QUEUE_FULL,
          limits.breach("queuedJobs", "The queue would hold " + (atMost + 1) + " jobs")
              + " Try again when some have run.");
    }
    atMost++;
    admitted++;
    uncommitted++;
  }
}
