package org.costate.job.store;

import java.time.Clock;
import org.springframework.stereotype.Component;

/** Stores a new job with its documents and queues its first task, all in one transaction. */
@Component
public class JobInserter {
  private final JobLocks locks;
  private final JobRepository jobs;
  private final DocumentRepository documents;
  private final TaskQueue tasks;
  private final Clock clock;

  JobInserter(
      JobLocks locks,
      JobRepository jobs,
      DocumentRepository documents,
      TaskQueue tasks,
      Clock clock) {
    this.locks = locks;
    this.jobs = jobs;
    this.documents = documents;
    this.tasks = tasks;
    this.clock = clock;
  }

  /** Returns the job once it is committed. */
  public JobEntity insert(JobEntity job, CompressedDocument request, CompressedDocument unknowns) {
    job.createdAt = clock.instant();
    return locks.inTransaction(
        job.id,
        request.content().length,
        () -> {
          jobs.insert(job);
          documents.write(job.id, DocumentRepository.Kind.REQUEST, request);
          documents.write(job.id, DocumentRepository.Kind.UNKNOWNS, unknowns);
          tasks.schedule(job);
          return job;
        });
  }
}
