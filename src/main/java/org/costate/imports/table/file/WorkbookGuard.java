package org.costate.imports.table.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.List;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Limits;
import org.jspecify.annotations.Nullable;

/**
 * Unpacks a workbook once, keeping nothing, and refuses it if reading it would take the heap or the
 * processor. The sizes that a zip declares are not trusted.
 */
final class WorkbookGuard {
  /** The steps that it takes to test one cell against one array formula. */
  private static final double ARRAY_LOOKUP_WORK = 20;

  /** Rewriting a shared formula copies its text for each reference, which is about this long. */
  private static final double CHARACTERS_PER_REFERENCE = 4;

  /** This much is harmless, however well it was packed. */
  private static final long ALWAYS_UNPACKED = 16L << 20;

  /** Real sheets pack far less tightly than this, and zip bombs far more. */
  private static final int MAX_RATIO = 100;

  /** The reader keeps what lies outside the rows, such as shared strings, in memory. */
  private static final long MAX_OUTSIDE_ROWS = 64L << 20;

  /** The reader holds a whole row or shared string in memory. */
  private static final long MAX_ELEMENT = 4L << 20;

  /**
   * This limit and the next are far above what a real workbook has, and bound the parser's memory.
   */
  private static final int MAX_PARTS = 10_000;

  private static final int MAX_DEPTH = 64;

  /** Bounds the cells, empty ones included, for which the reader makes room. */
  private static final long MAX_SLOTS = 10L * CellGrid.MAX_CELLS;

  /** Bounds the reader's work on formulas, counted in steps of about one character. */
  private static final double MAX_FORMULA_WORK = 1e10;

  private final long maxUnpacked;
  private long unpacked;
  private long outsideRows;
  private long inElement;
  private boolean inRow;
  private long cells;
  private long slots;
  private int widest;
  private long arrayFormulas;
  private long sharedFormulas;
  private long longestFormula;

  private WorkbookGuard(int packedSize, Limits limits) {
    maxUnpacked =
        Math.min(limits.unpackedBytes(), Math.max(ALWAYS_UNPACKED, (long) MAX_RATIO * packedSize));
  }

  static void check(byte[] file, Limits limits) throws IOException {
    WorkbookGuard guard = new WorkbookGuard(file.length, limits);
    try (ZipFile zip =
        ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(file)).get()) {
      List<ZipArchiveEntry> parts = Collections.list(zip.getEntries());
      require(parts.size() <= MAX_PARTS, "it has more than " + MAX_PARTS + " parts");
      for (ZipArchiveEntry part : parts) {
        int method = part.getMethod();
        require(
            method == ZipArchiveEntry.STORED || method == ZipArchiveEntry.DEFLATED,
            "it is packed by a method that XLSX does not use");
        try (InputStream content = zip.getInputStream(part)) {
          guard.scan(guard.new Metered(content), part.getName());
        }
      }
    }
  }

  private void scan(InputStream content, String name) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    inElement = 0;
    inRow = false;
    widest = 0;
    boolean begun = false;
    try {
      XMLStreamReader xml = factory.createXMLStreamReader(content);
      int depth = 0;
      int heldFrom = 0;
      while (xml.hasNext()) {
        int event = xml.next();
        require(event != XMLStreamConstants.DTD, "it declares XML entities");
        if (event == XMLStreamConstants.START_ELEMENT) {
          begun = true;
          require(++depth <= MAX_DEPTH, "its XML nests more than " + MAX_DEPTH + " deep");
          // The reader holds a row or a shared string in memory until it ends.
          if (heldFrom == 0 && List.of("row", "si").contains(xml.getLocalName())) {
            heldFrom = depth;
            inRow = xml.getLocalName().equals("row");
          }
          count(xml);
          depth -= xml.isEndElement() ? 1 : 0;
        } else if (event == XMLStreamConstants.END_ELEMENT && depth-- >= heldFrom) {
          if (heldFrom == 0 || depth < heldFrom) {
            heldFrom = 0;
            inElement = 0;
            inRow = false;
          }
        }
      }
    } catch (XMLStreamException e) {
      // Pictures and drawings need not be XML. What is not XML, the reader cannot expand either.
      require(
          !begun || !name.endsWith(".xml"), "its part " + TableFault.quote(name) + " is damaged");
      inElement = Long.MIN_VALUE;
      content.transferTo(OutputStream.nullOutputStream());
    }
  }

  private void count(XMLStreamReader xml) throws XMLStreamException {
    switch (xml.getLocalName()) {
      case "row" -> {
        // The reader gives each row room for the widest one so far.
        slots += widest;
        require(slots <= MAX_SLOTS, "a sheet spans more than " + MAX_SLOTS + " cells");
      }
      case "c" -> {
        require(++cells <= 2L * CellGrid.MAX_CELLS, "it has too many cells");
        widest = Math.max(widest, column(xml.getAttributeValue(null, "r")));
      }
      case "f" -> {
        String type = xml.getAttributeValue(null, "t");
        arrayFormulas += "array".equals(type) ? 1 : 0;
        if ("shared".equals(type)) {
          sharedFormulas++;
          longestFormula = Math.max(longestFormula, xml.getElementText().length());
        }
      }
      default -> {
        return;
      }
    }
    // The reader looks each cell up among the array formulas, and rewrites each shared one.
    double work =
        ARRAY_LOOKUP_WORK * cells * arrayFormulas
            + (double) sharedFormulas * longestFormula * longestFormula / CHARACTERS_PER_REFERENCE;
    require(work <= MAX_FORMULA_WORK, "it has too many formulas; paste them as values");
  }

  private static int column(@Nullable String address) {
    int column = 0;
    for (int i = 0; address != null && i < address.length(); i++) {
      char c = Character.toUpperCase(address.charAt(i));
      if (c != '$' && (c < '0' || c > '9')) {
        column = 26 * column + c - 'A' + 1;
        require(c >= 'A' && column <= CellGrid.MAX_COLUMNS, "a cell lies outside its sheet");
      }
    }
    return column;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw refusal(otherwise);
    }
  }

  private static TableFault refusal(String cause) {
    return new TableFault(
        TableFault.FILE,
        "The workbook is refused because " + cause + ". Save the sheet to fit as CSV.");
  }

  private final class Metered extends FilterInputStream {
    Metered(InputStream content) {
      super(content);
    }

    @Override
    public int read() throws IOException {
      charge(1);
      return super.read();
    }

    @Override
    public int read(byte[] buffer, int offset, int length) throws IOException {
      int count = super.read(buffer, offset, length);
      charge(Math.max(count, 0));
      return count;
    }

    @Override
    public void close() {
      // A parser that gives up closes its stream, but the rest must still be counted.
    }

    private void charge(int bytes) {
      unpacked += bytes;
      inElement += bytes;
      outsideRows += inRow || inElement < 0 ? 0 : bytes;
      if (unpacked > maxUnpacked) {
        throw refusal(
            "it unpacks past the limit of %d bytes, as a zip bomb does (%d times its size, and at most %s)"
                .formatted(maxUnpacked, MAX_RATIO, Limits.property("unpackedBytes")));
      }
      require(
          inElement <= MAX_ELEMENT && outsideRows <= MAX_OUTSIDE_ROWS,
          "a row or its text unpacks past the limit on size, as in a zip bomb");
    }
  }
}
