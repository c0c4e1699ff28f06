package org.costate.job;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.springframework.data.domain.Limit;
import org.springframework.stereotype.Component;

/** Deletes jobs. A deleted job's task leaves the queue when a worker next takes it. */
@Component
class Remover {
  private static final int BATCH = 100;

  private final Locks locks;
  private final JobRows jobs;
  private final Problems problems;
  private final Changes changes;
  private final Clock clock;

  Remover(Locks locks, JobRows jobs, Problems problems, Changes changes, Clock clock) {
    this.locks = locks;
    this.jobs = jobs;
    this.problems = problems;
    this.changes = changes;
    this.clock = clock;
  }

  void delete(String id) {
    locks.with(
        id,
        job -> {
          jobs.delete(job);
          return Optional.empty();
        });
    problems.forget(id);
    changes.announce(id, true);
  }

  /** Deletes the jobs that have been final for longer than the retention time. */
  void expire(Duration retention) {
    List<JobRow> old;
    do {
      old = jobs.findByFinishedAtBefore(clock.instant().minus(retention), Limit.of(BATCH));
      old.forEach(job -> delete(job.id));
    } while (old.size() == BATCH);
  }
}
