package org.costate.job.disk;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.channels.FileLock;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import org.h2.store.fs.FileBaseDefault;
import org.jspecify.annotations.Nullable;

/**
 * The file as H2 sees it. H2 closes the whole database if one write fails, or if a thread is
 * interrupted in a {@code FileChannel}. So writes wait here, in their order, until the disk takes
 * them, and reads see them meanwhile. The real file is always one that a kill could have left.
 */
final class QueuedFile extends FileBaseDefault {
  /** H2 stores a large transaction in several steps, and they must not pile up on the heap. */
  private static final long MOST_QUEUED_BYTES = 4 << 20;

  /** The JDK copies each read or write through a native buffer of its length. */
  private static final int SLICE = 256 << 10;

  /** Puts bytes at a position, or without bytes cuts the file there. */
  private record Change(long position, byte @Nullable [] bytes) {
    /** H2 begins a file with two copies of a header, which points at the newest chunk. */
    boolean isHeader() {
      return position == 0;
    }
  }

  private final RandomAccessFile file;
  private final Deque<Change> queue = new ArrayDeque<>();
  private final Object flushing = new Object();
  private long queuedBytes;
  private long size;

  private volatile @Nullable IOException failure;

  private volatile Runnable onHeader = () -> {};

  QueuedFile(RandomAccessFile file) throws IOException {
    this.file = file;
    this.size = file.length();
  }

  /** Sets what to do each time that H2 has written its header, on the thread that wrote it. */
  void onHeader(Runnable action) {
    onHeader = action;
  }

  /** Why the last flush failed, if it did. */
  @Nullable IOException failure() {
    return failure;
  }

  /**
   * Returns whether the disk took the whole queue. Each change is forced before the next is
   * written, since a header must not reach the disk before its chunk, nor a chunk before the one
   * that freed its space. A change that fails is written again in full: a kernel may drop what it
   * failed to force.
   */
  boolean flush() {
    synchronized (flushing) {
      try {
        while (writeFirst()) {
          file.getFD().sync();
          dropFirst();
        }
        failure = null;
        return true;
      } catch (IOException e) {
        failure = e;
        return false;
      }
    }
  }

  private synchronized void dropFirst() {
    byte[] bytes = queue.remove().bytes();
    queuedBytes -= bytes == null ? 0 : bytes.length;
  }

  /** Returns false if nothing is queued. */
  private synchronized boolean writeFirst() throws IOException {
    Change change = queue.peek();
    if (change == null) {
      return false;
    }
    byte[] bytes = change.bytes();
    if (bytes == null) {
      file.setLength(change.position());
      return true;
    }
    file.seek(change.position());
    for (int from = 0; from < bytes.length; from += SLICE) {
      file.write(bytes, from, Math.min(SLICE, bytes.length - from));
    }
    return true;
  }

  @Override
  @SuppressWarnings("UnsynchronizedOverridesSynchronized") // A flush must not hold up the readers.
  public int write(ByteBuffer source, long position) {
    byte[] bytes = new byte[source.remaining()];
    source.get(bytes);
    var change = new Change(position, bytes);
    if (change.isHeader()) {
      onHeader.run();
    }
    if (enqueue(change, bytes.length) > MOST_QUEUED_BYTES) {
      flush();
    }
    return bytes.length;
  }

  private synchronized long enqueue(Change change, int length) {
    queue.add(change);
    size = Math.max(size, change.position() + length);
    queuedBytes += length;
    return queuedBytes;
  }

  @Override
  protected synchronized void implTruncate(long length) {
    if (length < size) {
      queue.add(new Change(length, null));
      size = length;
    }
  }

  @Override
  public synchronized int read(ByteBuffer target, long position) throws IOException {
    if (position >= size) {
      return -1;
    }
    byte[] bytes = new byte[(int) Math.min(Math.min(SLICE, target.remaining()), size - position)];
    file.seek(position);
    file.readFully(bytes, 0, (int) Math.max(0, Math.min(bytes.length, file.length() - position)));
    queue.forEach(change -> overlay(change, bytes, position));
    target.put(bytes);
    return bytes.length;
  }

  private static void overlay(Change change, byte[] bytes, long position) {
    byte[] changed = change.bytes();
    long end = position + bytes.length;
    long from = Math.max(position, change.position());
    long to = changed == null ? end : Math.min(end, change.position() + changed.length);
    if (from >= to) {
      return;
    }
    int offset = (int) (from - position);
    if (changed == null) {
      Arrays.fill(bytes, offset, bytes.length, (byte) 0);
    } else {
      System.arraycopy(changed, (int) (from - change.position()), bytes, offset, (int) (to - from));
    }
  }

  @Override
  public synchronized long size() {
    return size;
  }

  @Override
  public @Nullable FileLock tryLock(long position, long length, boolean shared) throws IOException {
    return file.getChannel().tryLock(position, length, shared);
  }

  /** Never fails. H2 calls it before it shortens the file, and before it gives up its lock. */
  @Override
  public void force(boolean metaData) {
    flush();
  }

  @Override
  protected void implCloseChannel() throws IOException {
    flush();
    file.close();
  }
}
