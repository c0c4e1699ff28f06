package org.costate.job.store;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.costate.job.disk.Durability;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs the transactions that change a job, each under the lock of the job's row. */
@Component
class JobLocks {
  private final TransactionTemplate transactions;
  private final Durability durability;
  private final JobRepository jobs;

  JobLocks(TransactionTemplate transactions, Durability durability, JobRepository jobs) {
    this.transactions = transactions;
    this.durability = durability;
    this.jobs = jobs;
  }

  /**
   * Runs an action while the job's row is locked, and stores its changes. The answer is empty if
   * the job is gone.
   */
  <T> Optional<T> with(String id, Function<JobEntity, Optional<T>> action) {
    return write(0, () -> jobs.lock(id).flatMap(job -> change(job, action)));
  }

  void delete(String id) {
    inTransaction(
        id,
        Durability.FREES_SPACE,
        () -> {
          jobs.lock(id).ifPresent(jobs::delete);
          return id;
        });
  }

  /** Runs a transaction that inserts or deletes a job, and adds about so many bytes. */
  <T> T inTransaction(String id, long bytes, Supplier<T> work) {
    return write(
        bytes,
        () -> {
          durability.noteChange(id);
          return work.get();
        });
  }

  private <T> T write(long bytes, Supplier<T> work) {
    return durability.write(
        bytes, () -> Objects.requireNonNull(transactions.execute(transaction -> work.get())));
  }

  private <T> Optional<T> change(JobEntity job, Function<JobEntity, Optional<T>> action) {
    // A final job never changes, and must not seem to wait for the disk.
    if (!job.status.isFinal()) {
      durability.noteChange(job.id);
    }
    List<@Nullable Object> before = JobColumns.changing(job);
    Optional<T> answer = action.apply(job);
    if (!JobColumns.changing(job).equals(before)) {
      jobs.update(job);
    }
    return answer;
  }
}
