package org.costate.job.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.channels.FileChannel;
import java.util.Objects;
import org.h2.engine.Constants;
import org.h2.store.fs.FilePathWrapper;
import org.jspecify.annotations.Nullable;

/** Has H2 open a database as a {@link QueuedFile}. H2 makes its instances by reflection. */
public final class QueuedFilePath extends FilePathWrapper {
  static final String SCHEME = "queued";

  /** H2 opens the file on the thread that first connects, and offers no way to get at it. */
  private static final ThreadLocal<@Nullable QueuedFile> OPENED = new ThreadLocal<>();

  /** The file that this thread has just had H2 open. */
  static QueuedFile takeOpened() {
    QueuedFile file = OPENED.get();
    OPENED.remove();
    return Objects.requireNonNull(file, "The folder's database is read-only or already open.");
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
    var file = new QueuedFile(new RandomAccessFile(getBase().toString(), mode));
    OPENED.set(file);
    return file;
  }
}
