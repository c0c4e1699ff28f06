package org.costate.web.body;

/** Estimates the peak heap, in bytes, of reading, checking and solving a body of a given size. */
public final class HeapEstimate {
  /** The worst case sets this: rows of ten bytes, each of which becomes a cell with a density. */
  private static final int HEAP_PER_TEXT_BYTE = 30;

  /** Tables and XML shrink about tenfold in a zip. */
  private static final int TEXT_PER_ZIP_BYTE = 10;

  /** The parser holds a string as characters, in a builder and as itself. */
  private static final long HEAP_PER_CHARACTER = 4;

  /** One character beyond Latin-1 has the builder copied, and doubles it and the string. */
  private static final long HEAP_PER_WIDE_CHARACTER = 7;

  private HeapEstimate() {}

  /** For a request or a table as text. */
  public static long ofText(long bytes) {
    return HEAP_PER_TEXT_BYTE * bytes;
  }

  /** For a zip, such as an XLSX file or a PEtab problem. */
  static long ofZip(long bytes) {
    return ofText(TEXT_PER_ZIP_BYTE * bytes);
  }

  /** For the longest string in a JSON text, such as a table, while the parser assembles it. */
  static long ofLongestString(byte[] json) {
    long most = 0;
    int start = -1;
    boolean wide = false;
    for (int i = 0; i < json.length; i++) {
      if (json[i] == '"') {
        most =
            start < 0
                ? most
                : Math.max(
                    most, (wide ? HEAP_PER_WIDE_CHARACTER : HEAP_PER_CHARACTER) * (i - start));
        start = start < 0 ? i : -1;
        wide = false;
      } else if (json[i] == '\\' && ++i < json.length) {
        wide |= json[i] == 'u';
      } else if (i < json.length) {
        wide |= json[i] < 0;
      }
    }
    // A string that is never closed is assembled all the same.
    return start < 0 ? most : Math.max(most, HEAP_PER_CHARACTER * (json.length - start));
  }
}
