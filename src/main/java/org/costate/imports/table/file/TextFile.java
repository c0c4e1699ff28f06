package org.costate.imports.table.file;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.FilterReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.costate.imports.table.cell.Cells;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;

/** Splits CSV, TSV and whitespace-separated text into cells. */
public final class TextFile {

  /** The characters at the start of a file from which its kind and its delimiter are told. */
  private static final int SAMPLE = 1 << 16;

  /** The parser holds a whole row in memory, at many times the size of its text. */
  private static final int LONGEST_ROW = 1 << 20;

  private static final Pattern SEP_LINE =
      Pattern.compile("\"?sep=([^\"\\r\\n])\"?[,;\\t ]*(?=[\\r\\n])", Pattern.CASE_INSENSITIVE);
  private static final Pattern NOT_A_TABLE =
      Pattern.compile(
          "\\s*(?:%PDF|<\\?xml|<!doctype|<html|<table|\\{\\s*\"|\\[\\s*[{\\[])",
          Pattern.CASE_INSENSITIVE);

  private TextFile() {}

  public static TableFile read(
      byte[] file, @Nullable String encoding, @Nullable String delimiter, Limits limits) {
    Charset charset = Encodings.of(file, encoding);
    Reader reader = new InputStreamReader(new ByteArrayInputStream(file), charset);
    return read(reader, charset.name(), delimiter, limits);
  }

  public static TableFile read(String text, @Nullable String delimiter, Limits limits) {
    return read(new StringReader(text), null, delimiter, limits);
  }

  private static TableFile read(
      Reader text, @Nullable String encoding, @Nullable String stated, Limits limits) {
    try (BufferedReader reader = new BufferedReader(text)) {
      String start = peek(reader);
      if (start.startsWith("\uFEFF")) {
        start = start.substring((int) reader.skip(1));
      }
      if (Cells.trim(start).indexOf('\0') >= 0 || NOT_A_TABLE.matcher(start).lookingAt()) {
        throw new TableFault(
            TableFault.FILE, "The file is not a table. Save it as CSV, TSV or XLSX.");
      }
      Matcher sep = SEP_LINE.matcher(start);
      String named = stated;
      if (sep.lookingAt()) {
        named = stated == null ? sep.group(1) : stated;
        start = start.substring((int) reader.skip(sep.end()));
      }
      Delimiter delimiter = named == null ? Delimiter.detect(start) : Delimiter.named(named);
      CellGrid grid = new CellGrid(limits);
      if (delimiter.equals(Delimiter.SPACES)) {
        splitAtSpaces(new RowLimit(reader), grid);
      } else {
        splitAtMarks(new RowLimit(reader), delimiter.mark(), grid);
      }
      boolean quoted = start.lines().allMatch(line -> line.isBlank() || line.startsWith("\""));
      return new TableFile(grid, delimiter, encoding, null, quoted);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String peek(BufferedReader reader) throws IOException {
    char[] start = new char[SAMPLE];
    reader.mark(SAMPLE + 1);
    int length = 0;
    for (int count = 0; count >= 0 && length < SAMPLE; ) {
      count = reader.read(start, length, SAMPLE - length);
      length += Math.max(count, 0);
    }
    reader.reset();
    return new String(start, 0, length);
  }

  private static void splitAtSpaces(RowLimit reader, CellGrid grid) throws IOException {
    BufferedReader lines = new BufferedReader(reader);
    long number = 0;
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      reader.startRow();
      for (String cell : Delimiter.SPACES.split(line)) {
        grid.add(cell, false);
      }
      grid.endRow(++number);
    }
  }

  private static void splitAtMarks(RowLimit reader, char mark, CellGrid grid) throws IOException {
    CSVFormat format =
        CSVFormat.RFC4180
            .builder()
            .setDelimiter(mark)
            .setIgnoreSurroundingSpaces(mark != '\t')
            .setTrailingData(true)
            .get();
    long line = 1;
    try (CSVParser parser = format.parse(reader)) {
      for (CSVRecord record : parser) {
        reader.startRow();
        for (String cell : record.values()) {
          if (swallowsRow(cell, mark, record.size())) {
            throw unclosedQuote(line);
          }
          grid.add(cell, false);
        }
        grid.endRow(line);
        line = parser.getCurrentLineNumber() + 1;
      }
    } catch (UncheckedIOException e) {
      throw unclosedQuote(line);
    }
  }

  /** Whether a cell of several lines holds what looks like a row of the table. */
  private static boolean swallowsRow(String cell, char mark, int width) {
    return (cell.indexOf('\n') >= 0 || cell.indexOf('\r') >= 0)
        && cell.lines()
            .skip(1)
            .map(new Delimiter(mark)::split)
            .anyMatch(
                cells ->
                    cells.size() >= Math.max(2, width) && cells.stream().anyMatch(Cells::isValue));
  }

  private static TableFault unclosedQuote(long line) {
    return new TableFault(
        TableFault.FILE,
        "Row " + line + " opens a quote (\") that it does not close. Close or remove it.");
  }

  /** Stops the parser before it has read more than the longest row allowed. */
  private static final class RowLimit extends FilterReader {
    private int inRow;

    RowLimit(Reader text) {
      super(text);
    }

    void startRow() {
      inRow = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      inRow += count;
      if (inRow > LONGEST_ROW) {
        throw new TableFault(
            TableFault.FILE,
            "A row is past the limit of "
                + LONGEST_ROW
                + " characters. Look for a quote (\") that is never closed.");
      }
      return count;
    }
  }
}
