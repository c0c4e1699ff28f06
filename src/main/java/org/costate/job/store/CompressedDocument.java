package org.costate.job.store;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * A document in the zlib format, ready to store. It is compressed before the transaction begins, so
 * that no lock is held meanwhile.
 *
 * @param plainBytes its size before compression
 */
public record CompressedDocument(byte[] content, long plainBytes) {

  /** Most documents are a few kilobytes, and pass through a buffer of this size in one call. */
  private static final int BUFFER_BYTES = 4096;

  public static CompressedDocument of(Consumer<OutputStream> writer) {
    var content = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      try (var out =
          new BufferedOutputStream(new DeflaterOutputStream(content, deflater, BUFFER_BYTES))) {
        writer.accept(out);
      }
      return new CompressedDocument(content.toByteArray(), deflater.getBytesRead());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
  }

  public static CompressedDocument json(Object value) {
    return of(out -> StorageJson.MAPPER.writeValue(out, value));
  }
}
