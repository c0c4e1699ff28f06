package org.costate.imports.archive;

import static org.costate.imports.archive.Wording.quote;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.utils.SeekableInMemoryByteChannel;
import org.costate.internal.CallBudget;
import org.costate.request.InvalidRequest;
import org.costate.request.Limits;
import org.costate.request.RequestTooLarge;

/** An untrusted zip, read in memory. A file is unpacked only when it is asked for. */
public final class ZipArchive {
  /** The four bytes that begin each entry of a zip's central directory. */
  private static final int ENTRY_SIGNATURE = 0x504B0102;

  /** The library holds every entry in memory, and a problem has only a handful of files. */
  public static final int MAX_ENTRIES = 10_000;

  /** Far more than a problem needs, and it bounds the work on each path. */
  static final int MAX_FOLDER_DEPTH = 32;

  private final ZipFile zip;
  private final Limits limits;
  private final Map<String, ZipArchiveEntry> files = new TreeMap<>();
  private long unpacked;

  public ZipArchive(byte[] bytes, Limits limits) {
    this.limits = limits;
    this.zip = open(bytes);
    double declared = 0;
    for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
      String path = resolve("", entry.getName());
      declared += Math.max(0, entry.getSize());
      boolean clutter = path.contains("__MACOSX") || fileName(path).startsWith(".");
      if (!entry.isDirectory() && !clutter && files.put(path, entry) != null) {
        throw fault("The zip holds " + quote(path) + " twice.");
      }
    }
    checkUnpacked(declared);
  }

  /** Whether the bytes begin as a zip does. No XML file can. */
  public static boolean isZip(byte[] bytes) {
    return bytes.length >= 2 && bytes[0] == 'P' && bytes[1] == 'K';
  }

  public Set<String> paths() {
    return files.keySet();
  }

  public static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }

  /** The folder of a path with its last slash, or the empty string. */
  public static String folder(String path) {
    return path.substring(0, path.lastIndexOf('/') + 1);
  }

  /** The path that a reference means from a folder. It must stay inside the zip. */
  public static String resolve(String folder, String reference) {
    String path = Normalizer.normalize(reference, Normalizer.Form.NFC).replace('\\', '/');
    boolean outside = path.startsWith("/") || path.matches("(?s)[A-Za-z][\\w+.-]*+:.*");
    Deque<String> parts = new ArrayDeque<>();
    for (String part : (folder + path).split("/", -1)) {
      if (part.equals("..")) {
        outside |= parts.pollLast() == null;
      } else if (!part.isEmpty() && !part.equals(".")) {
        parts.add(part);
      }
    }
    if (outside) {
      throw fault(
          quote(reference) + " lies outside the zip. Put each file in it, and use relative paths.");
    }
    if (parts.size() > MAX_FOLDER_DEPTH) {
      throw fault(
          quote(reference) + " passes the nesting limit of " + MAX_FOLDER_DEPTH + " folders.");
    }
    return String.join("/", parts);
  }

  public byte[] bytes(String path) {
    ZipArchiveEntry entry = files.get(path);
    if (entry == null) {
      throw fault("The upload names an " + Wording.unknown("file", path, files.keySet()));
    }
    if (entry.getSize() > limits.bodyBytes()) {
      throw new RequestTooLarge(
          limits.breach("bodyBytes", quote(path) + " unpacks to " + entry.getSize() + " bytes"));
    }
    unpacked += entry.getSize();
    checkUnpacked((double) unpacked);
    // It is held twice while it is read, and as text it may take twice its bytes again.
    CallBudget.require(4 * entry.getSize());
    try (InputStream in = zip.getInputStream(entry)) {
      // An entry can lie about its size, so no more than that is unpacked.
      byte[] bytes = in.readNBytes((int) Math.min(entry.getSize(), Integer.MAX_VALUE));
      CRC32 checksum = new CRC32();
      checksum.update(bytes);
      if (in.read() >= 0 || checksum.getValue() != entry.getCrc()) {
        throw new IOException("It does not match its size or checksum.");
      }
      return bytes;
    } catch (IOException | IllegalArgumentException e) {
      throw fault(quote(path) + " cannot be unpacked. " + e.getMessage());
    }
  }

  /** A file as text. Ids and numbers are ASCII, so a wrong code page could spoil only a label. */
  public String text(String path) {
    byte[] bytes = bytes(path);
    if (bytes.length >= 2 && (bytes[0] & 0xFF) + (bytes[1] & 0xFF) == 0xFF + 0xFE) {
      return new String(bytes, StandardCharsets.UTF_16);
    }
    try {
      String text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\uFEFF") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  private void checkUnpacked(double size) {
    if (size > limits.unpackedBytes()) {
      throw new RequestTooLarge(
          limits.breach("unpackedBytes", "The zip unpacks to " + (long) size + " bytes"));
    }
  }

  /** The library builds every entry as it opens a zip, so they must be counted first. */
  public static int countEntries(byte[] bytes) {
    int entries = 0;
    ByteBuffer view = ByteBuffer.wrap(bytes);
    for (int at = 0; at + Integer.BYTES <= bytes.length; at++) {
      entries += view.getInt(at) == ENTRY_SIGNATURE ? 1 : 0;
    }
    return entries;
  }

  private static ZipFile open(byte[] bytes) {
    if (countEntries(bytes) > MAX_ENTRIES) {
      throw new RequestTooLarge("The zip passes the limit of " + MAX_ENTRIES + " entries.");
    }
    try {
      return ZipFile.builder().setSeekableByteChannel(new SeekableInMemoryByteChannel(bytes)).get();
    } catch (IOException | IllegalArgumentException e) {
      throw fault(
          "The upload is not a zip that can be read. Zip the model with the files that belong to it, such as a PEtab problem's YAML file and tables.");
    }
  }

  private static InvalidRequest fault(String detail) {
    return new InvalidRequest("", detail);
  }
}
