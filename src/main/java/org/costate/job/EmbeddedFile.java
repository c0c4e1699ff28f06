package org.costate.job;

import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import org.h2.engine.SessionLocal;
import org.h2.jdbc.JdbcConnection;
import org.h2.mvstore.MVStore;
import org.springframework.jdbc.core.ConnectionCallback;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/**
 * The H2 file.
 *
 * <p>WRITE_DELAY=0 has H2 write each commit at once, so that a kill loses none. It also turns off
 * the thread that compacts the file, which then grows by some 60 KB a job. So that is done here.
 */
@Component
class EmbeddedFile {
  /** Space is reused after RETENTION_TIME, by when what replaced it must be on the disk. */
  private static final String OPTIONS =
      ";WRITE_DELAY=0;RETENTION_TIME=5000;LOCK_TIMEOUT=10000;QUERY_CACHE_SIZE=64"
          + ";DB_CLOSE_ON_EXIT=FALSE;TRACE_LEVEL_FILE=0";

  private static final int TARGET_FILL_PERCENT = 50;
  private static final int REWRITE_BYTES = 2 << 20;

  private final JdbcTemplate jdbc;
  private long tendedVersion = -1;

  EmbeddedFile(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  static String url(String folder) {
    Path file = Path.of(folder).toAbsolutePath().resolve("costate");
    if (file.toString().contains(";")) {
      throw new IllegalArgumentException("costate.data-dir cannot hold a semicolon: " + folder);
    }
    return "jdbc:h2:file:" + file + OPTIONS;
  }

  /** Frees sparse parts of the file and forces it to the disk. Another database is left alone. */
  void tend() {
    jdbc.execute((ConnectionCallback<Boolean>) this::tend);
  }

  private boolean tend(Connection connection) throws SQLException {
    if (!connection.isWrapperFor(JdbcConnection.class)
        || !(connection.unwrap(JdbcConnection.class).getSession()
            instanceof SessionLocal session)) {
      return false;
    }
    MVStore store = session.getDatabase().getStore().getMvStore();
    long version = store.getCurrentVersion();
    if (!store.isPersistent() || version == tendedVersion) {
      return false;
    }
    // The next commit writes the pages that this moves, so an idle service stays idle.
    store.compact(TARGET_FILL_PERCENT, REWRITE_BYTES);
    store.sync();
    tendedVersion = version;
    return true;
  }
}
