package org.costate.imports.table;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.apache.commons.csv.CSVFormat;

/** Writes rows in which a spreadsheet takes text for text, and numbers for numbers. */
public final class CsvWriter {
  /** Below this a double holds every whole number exactly. */
  private static final double LARGEST_WHOLE = 1e15;

  private static final String FORMULA_STARTS = "=+-@\t\r\n＝＋－＠";

  private final Appendable out;
  private final CSVFormat format;
  private boolean atRowStart = true;

  /** Separates cells with commas. */
  public CsvWriter(Appendable out) {
    this(out, ',');
  }

  private CsvWriter(Appendable out, char delimiter) {
    this.out = out;
    this.format = CSVFormat.RFC4180.builder().setDelimiter(delimiter).get();
  }

  /** Separates cells with tabs. */
  public static CsvWriter tabs(Appendable out) {
    return new CsvWriter(out, '\t');
  }

  /** Adds a cell of text, behind an apostrophe if a spreadsheet would run it as a formula. */
  public CsvWriter text(String text) {
    String safe = startsFormula(text) || startsFormula(text.stripLeading()) ? "'" + text : text;
    // A spreadsheet that splits at semicolons or tabs would find a new cell inside this one.
    safe = safe.replaceAll("([;\t])(?=[ \"]{0,20}[=+@-])", "$1'");
    try {
      format.print(safe, out, atRowStart);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    atRowStart = false;
    return this;
  }

  /** Adds a number with all its digits. NaN leaves the cell empty. */
  public CsvWriter number(double value) {
    append(atRowStart ? "" : format.getDelimiterString());
    atRowStart = false;
    if (value == Math.rint(value) && Math.abs(value) < LARGEST_WHOLE) {
      append(Long.toString((long) value));
    } else if (Double.isInfinite(value)) {
      append(value > 0 ? "inf" : "-inf");
    } else if (!Double.isNaN(value)) {
      append(Double.toString(value));
    }
    return this;
  }

  public CsvWriter endRow() {
    append("\n");
    atRowStart = true;
    return this;
  }

  private void append(String text) {
    try {
      out.append(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static boolean startsFormula(String text) {
    return !text.isEmpty() && FORMULA_STARTS.indexOf(text.charAt(0)) >= 0;
  }
}
