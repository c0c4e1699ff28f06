package org.costate.job.disk;

import java.io.IOException;
import java.io.RandomAccessFile;

/** A real file that can run out of room, and that tells a test of each write. */
final class FaultyFile extends RandomAccessFile {
  /** A write is cut short here, as on a full disk. */
  volatile long limit = Long.MAX_VALUE;

  /** Runs halfway through each write and after it: at the moments when a kill may strike. */
  volatile Runnable onWrite = () -> {};

  FaultyFile(String path) throws IOException {
    super(path, "rw");
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    long room = Math.max(0, limit - getFilePointer());
    if (room < length) {
      super.write(bytes, offset, (int) room);
      throw new IOException("No space left on device");
    }
    // A kernel writes whole pages.
    int half = length / 2 / 4096 * 4096;
    super.write(bytes, offset, half);
    onWrite.run();
    super.write(bytes, offset + half, length - half);
    onWrite.run();
  }
}
