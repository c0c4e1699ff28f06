package org.costate.job.disk;

import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.springframework.core.NestedExceptionUtils;

/** A database server shows a commit only once its disk has it, so nobody has to wait. */
public final class ServerDurability implements Durability {
  /** PostgreSQL's SQLSTATE disk_full. */
  private static final String DISK_FULL = "53100";

  /** Only a write reveals the server's disk, and a node that is not ready may be sent none. */
  private static final Duration REMEMBERED = Duration.ofSeconds(5);

  private static final String FULL = "The disk of the database server is full.";

  private volatile long fullUntil = System.nanoTime();

  @Override
  public <T> T write(long bytes, Supplier<T> transaction) {
    try {
      return transaction.get();
    } catch (RuntimeException e) {
      if (NestedExceptionUtils.getMostSpecificCause(e) instanceof SQLException cause
          && DISK_FULL.equals(cause.getSQLState())) {
        fullUntil = System.nanoTime() + REMEMBERED.toNanos();
        throw new DiskFullException(FULL);
      }
      throw e;
    }
  }

  @Override
  public boolean settle(String job) {
    return true;
  }

  @Override
  public Optional<String> trouble() {
    return System.nanoTime() - fullUntil < 0 ? Optional.of(FULL) : Optional.empty();
  }
}
