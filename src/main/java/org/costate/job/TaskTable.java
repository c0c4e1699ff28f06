package org.costate.job;

import com.github.kagkarlsson.scheduler.SchedulerClient;
import com.github.kagkarlsson.scheduler.serializer.Serializer;
import com.github.kagkarlsson.scheduler.task.TaskInstance;
import java.time.Clock;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** db-scheduler's table, as seen from inside a job's transaction. */
@Component
class TaskTable {
  /** The name of the one kind of task. */
  static final String LANE = "lane";

  /** Task data as JSON, which outlives a change of class. */
  static final Serializer SERIALIZER =
      new Serializer() {
        @Override
        public byte[] serialize(Object data) {
          return Json.MAPPER.writeValueAsBytes(data);
        }

        @Override
        public <T> T deserialize(Class<T> type, byte[] bytes) {
          return Json.MAPPER.readValue(bytes, type);
        }
      };

  private final SchedulerClient client;
  private final JdbcTemplate jdbc;
  private final Clock clock;
  private volatile Runnable wake = () -> {};

  TaskTable(DataSource dataSource, JdbcTemplate jdbc, Clock clock) {
    this.client =
        SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(dataSource))
            .serializer(SERIALIZER)
            .build();
    this.jdbc = jdbc;
    this.clock = clock;
  }

  /** Sets what to call once a new task is committed. */
  void onScheduled(Runnable action) {
    wake = action;
  }

  /** Queues the job's newest lane. */
  void schedule(JobRow job) {
    int lane = job.lanes - 1;
    var ticket = new Ticket(job.requestBytes, lane > 0, 0, 0, null);
    client.scheduleBatch(
        List.of(new TaskInstance<>(LANE, Lease.taskId(job.id, lane), ticket)), clock.instant());
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            wake.run();
          }
        });
  }

  /** Removes a lane's task, which saves the scheduler a commit of its own. */
  void remove(Lease lease) {
    jdbc.update(
        "delete from scheduled_tasks where task_name = ? and task_instance = ?",
        LANE,
        Lease.taskId(lease.job(), lease.lane()));
  }

  /**
   * Whether a lease still holds. The answer is good while the job's row is locked, because a
   * successor takes that lock before it reads anything.
   */
  boolean holds(Lease lease) {
    return !jdbc.queryForList(
            "select version from scheduled_tasks"
                + " where task_name = ? and task_instance = ? and version = ?",
            Long.class,
            LANE,
            Lease.taskId(lease.job(), lease.lane()),
            lease.version())
        .isEmpty();
  }
}
