package org.costate.job.store;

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

/** Reads and writes db-scheduler's table of tasks from inside a job's transaction. */
@Component
public class TaskQueue {
  /** The name of the one kind of task. It is stored with each task, so it must not change. */
  public static final String TASK_NAME = "lane";

  /** Stores task data as JSON, which stays readable when its class is renamed or moved. */
  public static final Serializer SERIALIZER =
      new Serializer() {
        @Override
        public byte[] serialize(Object data) {
          return StorageJson.MAPPER.writeValueAsBytes(data);
        }

        @Override
        public <T> T deserialize(Class<T> type, byte[] bytes) {
          return StorageJson.MAPPER.readValue(bytes, type);
        }
      };

  private final SchedulerClient client;
  private final JdbcTemplate jdbc;
  private final Clock clock;
  private volatile Runnable wake = () -> {};

  TaskQueue(DataSource dataSource, JdbcTemplate jdbc, Clock clock) {
    this.client =
        SchedulerClient.Builder.create(new TransactionAwareDataSourceProxy(dataSource))
            .serializer(SERIALIZER)
            .build();
    this.jdbc = jdbc;
    this.clock = clock;
  }

  /** Sets what to call once a new task is committed. */
  public void onScheduled(Runnable action) {
    wake = action;
  }

  /** Queues the job's newest task. */
  void schedule(JobEntity job) {
    int task = job.taskCount - 1;
    var taskData = new TaskData(job.requestBytes, task > 0, 0, 0, null);
    client.scheduleBatch(
        List.of(new TaskInstance<>(TASK_NAME, TaskLease.taskId(job.id, task), taskData)),
        clock.instant());
    TransactionSynchronizationManager.registerSynchronization(
        new TransactionSynchronization() {
          @Override
          public void afterCommit() {
            wake.run();
          }
        });
  }

  /** Removes a task, which saves the scheduler a commit of its own. */
  void remove(TaskLease lease) {
    jdbc.update(
        "delete from scheduled_tasks where task_name = ? and task_instance = ?",
        TASK_NAME,
        TaskLease.taskId(lease.job(), lease.task()));
  }

  /**
   * Whether a lease still holds. The answer stays valid while the job's row is locked, because a
   * worker that takes the task over needs that lock before it reads anything.
   */
  boolean holds(TaskLease lease) {
    return !jdbc.queryForList(
            "select version from scheduled_tasks"
                + " where task_name = ? and task_instance = ? and version = ?",
            Long.class,
            TASK_NAME,
            TaskLease.taskId(lease.job(), lease.task()),
            lease.version())
        .isEmpty();
  }
}
