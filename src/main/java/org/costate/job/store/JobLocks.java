package org.costate.job.store;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs the transactions that change a job, each under the lock of the job's row. */
@Component
class JobLocks {
  private final TransactionTemplate transactions;
  private final JdbcTemplate jdbc;
  private final JobRepository jobs;

  JobLocks(TransactionTemplate transactions, JdbcTemplate jdbc, JobRepository jobs) {
    this.transactions = transactions;
    this.jdbc = jdbc;
    this.jobs = jobs;
  }

  /**
   * Runs an action while the job's row is locked, and stores its changes. The answer is empty if
   * the job is gone.
   */
  <T> Optional<T> with(String id, Function<JobEntity, Optional<T>> action) {
    return Objects.requireNonNull(
        transactions.execute(
            transaction -> {
              // Hibernate's own locking query costs several times as much as these two queries.
              jdbc.queryForList("select revision from job where id = ? for update", Long.class, id);
              return jobs.findById(id).flatMap(action);
            }));
  }
}
