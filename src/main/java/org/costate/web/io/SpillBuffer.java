package org.costate.web.io;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import org.jspecify.annotations.Nullable;

/**
 * Bytes on their way from or to a client. All but the smallest wait in a temporary file, so that a
 * slow client holds no heap.
 */
public final class SpillBuffer extends OutputStream {
  /** Ordinary bodies never touch the disk, and a thousand slow clients hold only 64 MiB. */
  private static final int MOST_IN_MEMORY = 64 << 10;

  /** The temporary file cannot be written. The message is for the user. */
  public static final class NoRoom extends IOException {
    private static final long serialVersionUID = 1;

    NoRoom(IOException failure) {
      super(
          "The disk of the service's temporary folder is full or failing, so it can pass no body of over 64 KiB. Free some space.");
      addSuppressed(failure);
    }
  }

  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();
  private @Nullable FileChannel file;
  private long size;

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    size += length;
    for (int done = 0; done < length; done += MOST_IN_MEMORY) {
      buffer.write(bytes, offset + done, Math.min(MOST_IN_MEMORY, length - done));
      if (buffer.size() > MOST_IN_MEMORY) {
        spill();
      }
    }
  }

  public long size() {
    return size;
  }

  /** Reads from the start, once all is written. Closing the stream closes this buffer. */
  public InputStream open() throws IOException {
    return file == null
        ? new ByteArrayInputStream(buffer.toByteArray())
        : Channels.newInputStream(spill().position(0));
  }

  public byte[] bytes() throws IOException {
    byte[] bytes = new byte[Math.toIntExact(size)];
    InputStream in = open();
    // The reads are small, because a channel keeps a native buffer as large as its largest.
    for (int done = 0; done < bytes.length; done += MOST_IN_MEMORY) {
      in.readNBytes(bytes, done, Math.min(MOST_IN_MEMORY, bytes.length - done));
    }
    return bytes;
  }

  private FileChannel spill() throws NoRoom {
    try {
      return moveToFile();
    } catch (IOException e) {
      throw new NoRoom(e);
    }
  }

  private FileChannel moveToFile() throws IOException {
    if (file == null) {
      file =
          FileChannel.open(
              Files.createTempFile("costate", null),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    ByteBuffer pending = ByteBuffer.wrap(buffer.toByteArray());
    while (pending.hasRemaining()) {
      file.write(pending);
    }
    buffer.reset();
    return file;
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
