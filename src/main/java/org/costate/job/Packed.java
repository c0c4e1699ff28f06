package org.costate.job;

import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * A document in the zlib format, ready to store. Packing is done before a transaction begins.
 *
 * @param plainBytes its size when unpacked
 */
record Packed(byte[] content, long plainBytes) {

  static Packed of(Consumer<OutputStream> writer) {
    var content = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try {
      try (var out = new BufferedOutputStream(new DeflaterOutputStream(content, deflater, 4096))) {
        writer.accept(out);
      }
      return new Packed(content.toByteArray(), deflater.getBytesRead());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
  }

  static Packed json(Object value) {
    return of(out -> Json.MAPPER.writeValue(out, value));
  }
}
