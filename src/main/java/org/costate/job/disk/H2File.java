package org.costate.job.disk;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Properties;
import org.h2.engine.Constants;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.FileStore;
import org.h2.mvstore.MVStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An open H2 database that stores and compacts only when it is told to. H2's own background thread
 * would do both in the middle of transactions, and would not force what it wrote to the disk.
 *
 * <p>H2 writes the pages that have changed as one <i>chunk</i>, and reuses a chunk's space once all
 * its pages are obsolete. Compacting rewrites the few live pages that keep old chunks in use.
 */
final class H2File implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(H2File.class);

  /**
   * H2 must not close on exit, because Spring closes it after the workers have stored their points.
   * Nor may it move chunks as it closes, which a kill could interrupt.
   */
  private static final String OPTIONS =
      ";LOCK_TIMEOUT=10000;QUERY_CACHE_SIZE=64;DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0"
          + ";MAX_COMPACT_TIME=0";

  /** The share of the chunks, in percent, that compacting keeps live. */
  private static final int TARGET_FILL = 60;

  /** Less waste than this is not worth a write. */
  private static final long TOLERATED_WASTE = 1 << 20;

  /** One round of compacting holds up the writers for a few milliseconds. */
  private static final int REWRITTEN_BYTES = 512 << 10;

  /** A file is copied anew at start-up if it is this many times its contents. */
  private static final int SPARSE_RATIO = 3;

  private final Path folder;
  private final Connection keeper;
  private final QueuedFile file;
  private final MVStore store;
  private final FileStore<?> chunks;

  private H2File(Path folder, Properties login, QueuedFilePath.Opener opener) throws SQLException {
    this.folder = folder;
    var opened = QueuedFilePath.connect(url(folder) + ";REUSE_SPACE=FALSE", login, opener);
    keeper = opened.connection();
    file = opened.file();
    var session = (SessionLocal) keeper.unwrap(JdbcConnection.class).getSession();
    store = session.getDatabase().getStore().getMvStore();
    chunks = store.getFileStore();
    // A negative delay stops the background thread, without storing at every commit as 0 would.
    store.setAutoCommitDelay(-1);
    file.onHeader(this::requireHeaderAfterNextChunk);
    requireHeaderAfterNextChunk();
    reuseSpaceOnceTheHeaderIsCurrent();
    forgetOverwrittenChunks();
  }

  /**
   * After a crash the header may point at an obsolete chunk, which must stay until it no longer
   * does.
   */
  private void reuseSpaceOnceTheHeaderIsCurrent() {
    store.setRetentionTime(Integer.MAX_VALUE);
    storeEvenIfUnchanged();
    store.setReuseSpace(true);
    // H2 waits before it reuses space, in case the disk lags. Here each chunk is forced in turn.
    store.setRetentionTime(0);
  }

  /**
   * A write that a crash cut short may have damaged an obsolete chunk. If that one were still
   * listed at a clean shutdown, the next start would take it for a fault and go back to an older
   * state.
   */
  private void forgetOverwrittenChunks() {
    release();
    storeEvenIfUnchanged();
  }

  private void storeEvenIfUnchanged() {
    store.setStoreVersion(store.getStoreVersion());
    store.commit();
  }

  /**
   * H2 often leaves its header on an older chunk, and after a crash follows a chain from there.
   * Reused space can break that chain, and it then opens an older state without a word. It does
   * rewrite a header that still has the mark of a clean shutdown, and drops the mark as it does so.
   */
  private void requireHeaderAfterNextChunk() {
    store.getStoreHeader().put("clean", 1);
  }

  static H2File open(Path folder, Properties login, QueuedFilePath.Opener opener)
      throws SQLException {
    var opened = new H2File(folder, login, opener);
    if (!opened.isWorthCopying()) {
      return opened;
    }
    opened.close();
    copyLivePages(folder, login);
    return new H2File(folder, login, opener);
  }

  static String url(Path folder) {
    return "jdbc:h2:" + QueuedFilePath.SCHEME + ":" + folder.resolve("costate") + OPTIONS;
  }

  /** Queues one chunk with all that is committed. No transaction may be writing meanwhile. */
  void store() {
    store.commit();
  }

  /** H2 closes the store when a statement runs out of memory. */
  boolean isClosed() {
    return store.isClosed();
  }

  boolean hasChanges() {
    return store.hasUnsavedChanges();
  }

  boolean flush() {
    return file.flush();
  }

  @Nullable IOException failure() {
    return file.failure();
  }

  /** Whether compacting is worth a write, and has room for it. */
  boolean isWasteful() {
    return chunks.getChunksFillRate() < TARGET_FILL
        && usedBytes() - liveBytes() > TOLERATED_WASTE
        && room() > REWRITTEN_BYTES * 3L / 2;
  }

  /** Has the next chunk take over some pages of sparse ones. No transaction may be writing. */
  void compact() {
    store.compact(TARGET_FILL, REWRITTEN_BYTES);
  }

  /**
   * Frees obsolete chunks, which otherwise waits for the next change. No transaction may be
   * writing.
   */
  void release() {
    store.executeFilestoreOperation(chunks::dropUnusedChunks);
  }

  /**
   * The bytes that can still be stored. A chunk needs one whole gap, so the gaps in the file count
   * only beyond half of it, where large ones are certain.
   */
  long room() {
    return folder.toFile().getUsableSpace() + Math.max(0, chunks.size() / 2 - usedBytes());
  }

  @Override
  public void close() throws SQLException {
    keeper.close();
  }

  private long usedBytes() {
    return chunks.size() * chunks.getFillRate() / 100;
  }

  private long liveBytes() {
    return usedBytes() * chunks.getChunksFillRate() / 100;
  }

  private boolean isWorthCopying() {
    long live = liveBytes();
    return chunks.size() > SPARSE_RATIO * live + TOLERATED_WASTE
        && folder.toFile().getUsableSpace() > 2 * live + TOLERATED_WASTE
        && flush();
  }

  /** H2 writes a new file beside the old one, and renames it only when it is whole. */
  private static void copyLivePages(Path folder, Properties login) {
    Path file = folder.resolve("costate" + Constants.SUFFIX_MV_FILE);
    // The copy bypasses the queue, because a write that fails must stop it.
    String url = "jdbc:h2:file:" + folder.resolve("costate") + OPTIONS;
    try (Connection connection = DriverManager.getConnection(url, login);
        Statement sql = connection.createStatement()) {
      long before = Files.size(file);
      sql.execute("shutdown compact");
      LOG.info("Compacted {} from {} to {} bytes.", file, before, Files.size(file));
    } catch (SQLException | IOException e) {
      LOG.warn("{} could not be compacted, and stays as it is: {}", file, e.toString());
    }
  }
}
