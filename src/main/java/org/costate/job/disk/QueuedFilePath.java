package org.costate.job.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Properties;
import org.h2.engine.Constants;
import org.h2.store.fs.FilePath;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/** Has H2 open a database as a {@link QueuedFile}. H2 makes its instances by reflection. */
public final class QueuedFilePath extends FilePathWrapper {
  static final String SCHEME = "queued";

  /** Opens the real file. */
  interface Opener {
    RandomAccessFile open(String path) throws IOException;
  }

  /** The first connection to a database, and the file that it opened. */
  record Opened(Connection connection, QueuedFile file) {}

  /** H2 opens the file on the thread that first connects, and offers no other way to get at it. */
  private static final ThreadLocal<@Nullable Opener> OPENER = new ThreadLocal<>();

  private static final ThreadLocal<@Nullable QueuedFile> FILE = new ThreadLocal<>();

  static Opened connect(String url, Properties login, Opener opener) throws SQLException {
    FilePath.register(new QueuedFilePath());
    OPENER.set(opener);
    try {
      Connection connection = DriverManager.getConnection(url, login);
      QueuedFile file = FILE.get();
      if (file == null) {
        connection.close();
        throw new SQLException("The database file cannot be written.");
      }
      return new Opened(connection, file);
    } finally {
      OPENER.remove();
      FILE.remove();
    }
  }

  @Override
  public String getScheme() {
    return SCHEME;
  }

  @Override
  public FileChannel open(String mode) throws IOException {
    if (!mode.equals("rw") || !name.endsWith(Constants.SUFFIX_MV_FILE)) {
      return super.open(mode);
    }
    Opener opener = OPENER.get();
    if (opener == null) {
      // H2 would open it again for any connection, and then nothing would store its commits.
      throw new IOException("The database has been closed.");
    }
    var file = new QueuedFile(opener.open(getBase().toString()));
    FILE.set(file);
    return file;
  }
}
