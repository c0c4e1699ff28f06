package org.costate.imports.table.file;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import org.costate.imports.table.report.TableFault;
import org.jspecify.annotations.Nullable;

/** Finds the encoding of a text file. */
final class Encodings {
  /** Text is UTF-16 if more than half of its two-byte units have a zero on the same side. */
  private static final int BYTES_PER_ZERO = 4;

  /** The bytes that are searched for the zeros of UTF-16, and the size of the decoding buffer. */
  private static final int SAMPLE = 4096;

  private Encodings() {}

  static Charset of(byte[] file, @Nullable String stated) {
    if (stated != null) {
      try {
        return Charset.forName(stated);
      } catch (IllegalArgumentException e) {
        throw new TableFault(
            "encoding",
            TableFault.quote(stated)
                + " is not a known encoding. Use a name such as UTF-8, windows-1250 or Shift_JIS.");
      }
    }
    if (startsWith(file, 0xFF, 0xFE, 0, 0) || startsWith(file, 0, 0, 0xFE, 0xFF)) {
      return Charset.forName("UTF-32");
    }
    if (startsWith(file, 0xFF, 0xFE) || startsWith(file, 0xFE, 0xFF)) {
      return StandardCharsets.UTF_16;
    }
    // Digits and separators in UTF-16 have a zero in every other byte.
    int length = Math.min(file.length, SAMPLE);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += file[i] == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) > length / BYTES_PER_ZERO) {
      return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return isUtf8(file) ? StandardCharsets.UTF_8 : Charset.forName("windows-1252");
  }

  static boolean startsWith(byte[] file, int... start) {
    for (int i = 0; i < start.length; i++) {
      if (i >= file.length || file[i] != (byte) start[i]) {
        return false;
      }
    }
    return true;
  }

  /** Text in a code page is almost never valid UTF-8 by chance, so a few stray bytes may pass. */
  private static boolean isUtf8(byte[] file) {
    CharsetDecoder decoder = StandardCharsets.UTF_8.newDecoder();
    ByteBuffer bytes = ByteBuffer.wrap(file);
    CharBuffer text = CharBuffer.allocate(SAMPLE);
    long balance = 0;
    while (bytes.hasRemaining()) {
      CoderResult result = decoder.decode(bytes, text.clear(), true);
      for (int i = 0; i < text.position(); i++) {
        balance += text.get(i) > 127 ? 1 : 0;
      }
      if (result.isError()) {
        bytes.position(bytes.position() + result.length());
        balance--;
      }
    }
    return balance >= 0 || startsWith(file, 0xEF, 0xBB, 0xBF);
  }
}
