package org.costate.job.disk;

import java.util.Optional;
import java.util.function.Supplier;
import javax.sql.DataSource;

/**
 * Stands between a commit and the client that hears of it, so that nothing is shown that a crash
 * could take back.
 */
public interface Durability extends AutoCloseable {
  /** The size to give {@link #write} for a deletion, which may go ahead when space is short. */
  long FREES_SPACE = -1;

  /**
   * Runs a transaction that writes.
   *
   * @param bytes how much it adds, where that may be more than a few rows
   * @throws DiskFullException without running it, if the disk has no room
   */
  <T> T write(long bytes, Supplier<T> transaction);

  /** Must be called inside {@link #write}, by a transaction that may change the job. */
  default void noteChange(String job) {}

  /**
   * Waits until the disk has every change of a job that the caller can have read. Returns false if
   * the disk refuses them for now.
   */
  boolean settle(String job);

  /** Why nothing can be stored now, if that is so. The text is for the user. */
  Optional<String> trouble();

  /** Whether only a restart can end the trouble. */
  default boolean isBroken() {
    return false;
  }

  /** Does the upkeep that must be done a few times a second. */
  default void tend() {}

  /** The connections for a library that writes by itself. */
  default DataSource forQueue(DataSource pool) {
    return pool;
  }

  @Override
  default void close() {}
}
