package org.costate.job.store;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import org.springframework.stereotype.Component;

/** Deletes jobs. A deleted job's task leaves the queue when a worker next takes it. */
@Component
public class JobRemover {
  /** Old jobs are read in batches, so that a long backlog of them is never in memory at once. */
  private static final int BATCH = 100;

  private final JobLocks locks;
  private final JobRepository jobs;
  private final StoredProblems problems;
  private final JobChangeNotifier changes;
  private final Clock clock;

  JobRemover(
      JobLocks locks,
      JobRepository jobs,
      StoredProblems problems,
      JobChangeNotifier changes,
      Clock clock) {
    this.locks = locks;
    this.jobs = jobs;
    this.problems = problems;
    this.changes = changes;
    this.clock = clock;
  }

  public void delete(String id) {
    locks.delete(id);
    problems.forget(id);
    changes.announce(id, true);
  }

  /** Deletes the jobs that have been final for longer than the retention time. */
  public void expire(Duration retention) {
    List<String> old;
    do {
      old = jobs.finishedBefore(clock.instant().minus(retention), BATCH);
      old.forEach(this::delete);
    } while (old.size() == BATCH);
  }
}
