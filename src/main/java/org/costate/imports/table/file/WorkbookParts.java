package org.costate.imports.table.file;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collections;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.costate.imports.archive.ZipArchive;
import org.costate.imports.table.report.TableFault;
import org.costate.request.Limits;

/**
 * The XML parts of an untrusted XLSX file, as streams. The sizes that a zip declares are not
 * trusted: what is unpacked is counted.
 */
final class WorkbookParts {
  /** Reads a part, from the start of its root element. */
  interface PartReader {
    void read(WorkbookXml xml) throws XMLStreamException;
  }

  /** This much is harmless, however well it was packed. */
  private static final long ALWAYS_UNPACKED = 16L << 20;

  /** Real sheets pack far less tightly than this, and zip bombs far more. */
  private static final int MAX_RATIO = 100;

  private final ZipFile zip;
  private final long maxUnpacked;
  private final Map<String, ZipArchiveEntry> parts = new HashMap<>();

  /** How far each part has been unpacked. A sheet may be read twice, and counts once. */
  private final Map<String, Long> reached = new HashMap<>();

  private long unpacked;

  WorkbookParts(byte[] file, Limits limits) throws IOException {
    maxUnpacked =
        Math.min(limits.unpackedBytes(), Math.max(ALWAYS_UNPACKED, (long) MAX_RATIO * file.length));
    require(
        ZipArchive.countEntries(file) <= ZipArchive.MAX_ENTRIES,
        "it has more than " + ZipArchive.MAX_ENTRIES + " parts");
    zip = ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(file)).get();
    double declared = 0;
    for (ZipArchiveEntry part : Collections.list(zip.getEntries())) {
      int method = part.getMethod();
      require(
          method == ZipArchiveEntry.STORED || method == ZipArchiveEntry.DEFLATED,
          "it is packed by a method that XLSX does not use");
      parts.put(key(part.getName()), part);
      declared += Math.max(0, part.getSize());
    }
    checkUnpacked((long) declared);
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new TableFault(
          TableFault.FILE,
          "The workbook is refused because " + otherwise + ". Save the sheet to fit as CSV.");
    }
  }

  boolean has(String path) {
    return parts.containsKey(key(path));
  }

  void read(String path, PartReader reader) throws IOException {
    ZipArchiveEntry part = parts.get(key(path));
    if (part == null) {
      throw new IOException("There is no part " + path);
    }
    try (var content = new Metered(key(path), zip.getInputStream(part))) {
      reader.read(new WorkbookXml(content));
    } catch (XMLStreamException e) {
      require(false, "its part " + TableFault.quote(part.getName()) + " is damaged");
    }
  }

  /** Names of parts ignore case (ECMA-376, part 2), and some writers use backslashes. */
  private static String key(String path) {
    String plain = path.replace('\\', '/').toLowerCase(Locale.ROOT);
    return plain.startsWith("/") ? plain.substring(1) : plain;
  }

  private void checkUnpacked(long bytes) {
    if (bytes > maxUnpacked) {
      require(
          false,
          "it unpacks past the limit of %d bytes, as a zip bomb does (%d times its size, and at most %s)"
              .formatted(maxUnpacked, MAX_RATIO, Limits.property("unpackedBytes")));
    }
  }

  private final class Metered extends FilterInputStream {
    private final String name;
    private long position;

    Metered(String name, InputStream content) {
      super(content);
      this.name = name;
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

    private void charge(int bytes) {
      position += bytes;
      unpacked += Math.max(0, position - reached.getOrDefault(name, 0L));
      reached.merge(name, position, Math::max);
      checkUnpacked(unpacked);
    }
  }
}
