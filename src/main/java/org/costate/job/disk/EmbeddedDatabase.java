package org.costate.job.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The H2 database in a folder. A commit changes only memory, and goes to the disk when a client is
 * to hear of it, or at the next {@link #tend}.
 *
 * <p>Transactions write one at a time, and the state is stored between two of them, so each stored
 * state is whole. Readers take no lock.
 */
public final class EmbeddedDatabase implements Durability {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedDatabase.class);

  /** Writing stops this far short of a full disk, so that what is committed can still be stored. */
  private static final long RESERVE_BYTES = 1 << 20;

  /** Compacting once in this many syncs keeps up with the busiest node. */
  private static final int SYNCS_PER_COMPACTION = 16;

  /** Nodes in one JVM share a database, as H2's connections do. */
  private static final Map<Path, EmbeddedDatabase> OPEN = new HashMap<>();

  private final Path folder;
  private final H2File file;
  private final Lock writing = new ReentrantLock();
  private final GroupSync syncs = new GroupSync(this::sync);
  private int users;
  private long changes;
  private int syncsSinceCompaction;
  private volatile boolean cramped;
  private boolean reported;

  private EmbeddedDatabase(Path folder, Properties login, QueuedFilePath.Opener opener) {
    this.folder = folder;
    try {
      file = H2File.open(folder, login, opener);
    } catch (SQLException e) {
      throw new IllegalStateException(
          "The database in %s cannot be opened. Does another process use it?".formatted(folder), e);
    }
  }

  public static EmbeddedDatabase open(
      String dataDir, @Nullable String user, @Nullable String password) {
    Path folder = Path.of(dataDir).toAbsolutePath().normalize();
    if (folder.toString().contains(";")) {
      throw new IllegalArgumentException("costate.data-dir cannot hold a semicolon: " + dataDir);
    }
    var login = new Properties();
    login.setProperty("user", Objects.requireNonNullElse(user, ""));
    login.setProperty("password", Objects.requireNonNullElse(password, ""));
    return open(folder, login, path -> new RandomAccessFile(path, "rw"));
  }

  static EmbeddedDatabase open(Path folder, Properties login, QueuedFilePath.Opener opener) {
    synchronized (OPEN) {
      EmbeddedDatabase database =
          OPEN.computeIfAbsent(folder, key -> new EmbeddedDatabase(key, login, opener));
      database.users++;
      return database;
    }
  }

  public String url() {
    return H2File.url(folder);
  }

  @Override
  public <T> T write(long bytes, Supplier<T> transaction) {
    requireRoom(bytes);
    writing.lock();
    try {
      return transaction.get();
    } finally {
      writing.unlock();
    }
  }

  @Override
  public void noteChange(String job) {
    syncs.note(job, ++changes);
  }

  @Override
  public boolean isBroken() {
    return file.isClosed();
  }

  @Override
  public boolean settle(String job) {
    // Only the upkeep tries a disk again that has refused, so that polls add nothing to the queue.
    return file.failure() == null ? syncs.await(job) : syncs.isSynced(job);
  }

  @Override
  public Optional<String> trouble() {
    if (isBroken()) {
      return Optional.of(
          "The database has closed itself, as it does when memory runs out. Restart the service.");
    }
    IOException failure = file.failure();
    if (failure != null) {
      return Optional.of(
          "The disk that holds costate.data-dir is full or failing (%s)."
              .formatted(failure.getMessage()));
    }
    return cramped
        ? Optional.of("The disk that holds costate.data-dir is full.")
        : Optional.empty();
  }

  @Override
  public synchronized void tend() {
    boolean refused = file.failure() != null;
    if (!isBroken() && file.flush()) {
      // Twice the reserve is needed to go on, so that the state does not flicker.
      cramped = file.room() < (cramped ? 2 : 1) * RESERVE_BYTES;
      if (file.isWasteful()) {
        alone(
            () -> {
              file.compact();
              file.release();
            });
        syncs.run();
      } else if (refused || file.hasChanges()) {
        syncs.run();
      }
    }
    report();
  }

  @Override
  public DataSource forQueue(DataSource pool) {
    return new LockingDataSource(pool, writing);
  }

  @Override
  public void close() {
    synchronized (OPEN) {
      if (--users == 0) {
        OPEN.remove(folder);
        try {
          file.close();
        } catch (SQLException e) {
          LOG.warn("The database did not close cleanly. The next start recovers it.", e);
        }
      }
    }
  }

  private void requireRoom(long bytes) {
    long room = file.room();
    if (room < RESERVE_BYTES) {
      cramped = true;
    }
    if (file.failure() != null || isBroken() || (cramped && bytes != FREES_SPACE)) {
      throw new DiskFullException(trouble().orElse("The disk was full a moment ago."));
    }
    // H2 may store a large transaction twice: before its commit, and after.
    if (bytes > 0 && room < 2 * bytes + RESERVE_BYTES) {
      throw new DiskFullException(
          "The disk that holds costate.data-dir is too full for a request of this size.");
    }
  }

  private long sync() {
    if (isBroken()) {
      return 0;
    }
    long stored;
    writing.lock();
    try {
      if (++syncsSinceCompaction >= SYNCS_PER_COMPACTION && file.isWasteful()) {
        syncsSinceCompaction = 0;
        file.compact();
      }
      file.store();
      stored = changes;
    } finally {
      writing.unlock();
    }
    // A store that has closed ignores the call to store.
    return file.flush() && !isBroken() ? stored : 0;
  }

  private void alone(Runnable action) {
    writing.lock();
    try {
      action.run();
    } finally {
      writing.unlock();
    }
  }

  private void report() {
    Optional<String> trouble = trouble();
    if (trouble.isPresent() && !reported) {
      LOG.error("{} New jobs are refused for now. The folder is {}.", trouble.get(), folder);
    } else if (trouble.isEmpty() && reported) {
      LOG.info("The disk has room again, and jobs go on.");
    }
    reported = trouble.isPresent();
  }
}
