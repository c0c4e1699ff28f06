package org.costate.web.body;

/** Estimates the peak heap, in bytes, of reading, checking and solving a body of a given size. */
public final class HeapEstimate {
  /** The worst case sets this: rows of ten bytes, each of which becomes a cell with a density. */
  private static final int HEAP_PER_TEXT_BYTE = 30;

  /** Tables and XML shrink about tenfold in a zip. */
  private static final int TEXT_PER_ZIP_BYTE = 10;

  private HeapEstimate() {}

  /** For a request or a table as text. */
  public static long ofText(long bytes) {
    return HEAP_PER_TEXT_BYTE * bytes;
  }

  /** For a zip, such as an XLSX file or a PEtab problem. */
  static long ofZip(long bytes) {
    return ofText(TEXT_PER_ZIP_BYTE * bytes);
  }
}
