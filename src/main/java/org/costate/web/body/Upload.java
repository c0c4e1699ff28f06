package org.costate.web.body;

import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.impl.SizeException;
import org.apache.tomcat.util.http.fileupload.servlet.ServletRequestContext;
import org.costate.internal.CallBudget;
import org.costate.web.errors.ApiException;
import org.costate.web.io.SpillBuffer;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;

/** A request's body, read to its end within the size limit, as named parts. */
public final class Upload implements AutoCloseable {
  /** The size limit is checked after each chunk, so little is read beyond it. */
  private static final int CHUNK_BYTES = 8192;

  private final Map<String, SpillBuffer> parts = new LinkedHashMap<>();
  private final long limit;
  private long size;
  private long heap;

  private Upload(long limit) {
    this.limit = limit;
  }

  /**
   * Reads the body.
   *
   * @param names the parts that the route takes; a body that is not multipart is the first
   */
  static Upload read(HttpServletRequest request, long limit, List<String> names) {
    Upload upload = new Upload(limit);
    boolean complete = false;
    try {
      upload.checkSize(request.getContentLengthLong());
      if (isMultipart(request)) {
        upload.readParts(request, names);
      } else {
        upload.add(names.get(0), request.getInputStream());
      }
      complete = true;
      return upload;
    } catch (IOException e) {
      throw new ApiException(400, "The body could not be read to its end: " + reasonOf(e));
    } finally {
      if (!complete) {
        upload.close();
      }
    }
  }

  static boolean isMultipart(HttpServletRequest request) {
    return StringUtils.startsWithIgnoreCase(
        request.getContentType(), MediaType.MULTIPART_FORM_DATA_VALUE);
  }

  private void readParts(HttpServletRequest request, List<String> names) throws IOException {
    FileUpload parser = new FileUpload();
    // The parser's limit also counts the boundaries and headers between the parts.
    parser.setSizeMax(limit);
    try {
      FileItemIterator items = parser.getItemIterator(new ServletRequestContext(request));
      while (items.hasNext()) {
        FileItemStream item = items.next();
        String name = item.getFieldName();
        if (!names.contains(name)) {
          throw ApiException.ofParameter(name, "unknown part. This route takes " + names + ".");
        }
        if (parts.containsKey(name)) {
          throw ApiException.ofParameter(name, "the part is given twice.");
        }
        add(name, item.openStream());
        // A form also sends the fields that were left blank, and those count as absent.
        if (!StringUtils.hasLength(item.getName())) {
          parts.computeIfPresent(name, (key, part) -> part.size() == 0 ? null : part);
        }
      }
    } catch (IOException e) {
      checkSize(e);
      throw e;
    }
  }

  private void add(String name, InputStream content) throws IOException {
    SpillBuffer part = new SpillBuffer();
    parts.put(name, part);
    byte[] piece = new byte[CHUNK_BYTES];
    int length = content.readNBytes(piece, 0, piece.length);
    boolean zip = piece[0] == 'P' && piece[1] == 'K';
    for (; length > 0; length = content.read(piece)) {
      size += length;
      checkSize(size);
      try {
        part.write(piece, 0, length);
      } catch (IOException diskFault) {
        throw new UncheckedIOException(diskFault);
      }
    }
    heap += zip ? HeapEstimate.ofZip(part.size()) : HeapEstimate.ofText(part.size());
  }

  private void checkSize(IOException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof SizeException tooLarge) {
        checkSize(tooLarge.getActualSize());
      }
    }
  }

  private void checkSize(long bytes) {
    if (bytes > limit) {
      throw new ApiException(
          413,
          "The body is larger than the limit of " + limit + " bytes (costate.limits.body-bytes).");
    }
  }

  private static String reasonOf(IOException failure) {
    String message = failure.getMessage();
    return message == null || failure.getCause() != null
        ? "it broke off or is malformed."
        : message;
  }

  /** About the most heap that working on this body takes, in bytes. */
  public long heapNeeded() {
    return heap;
  }

  byte @Nullable [] part(String name) {
    SpillBuffer part = parts.get(name);
    CallBudget.require(part == null ? 0 : part.size());
    try {
      return part == null ? null : part.bytes();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The one file of an import. */
  public byte[] onlyPart() {
    byte[] file = parts.size() == 1 ? part(parts.keySet().iterator().next()) : null;
    if (file == null || file.length == 0) {
      throw new ApiException(400, "Send one file as the body, as with curl --data-binary @FILE.");
    }
    return file;
  }

  @Override
  public void close() {
    for (SpillBuffer part : parts.values()) {
      try {
        part.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
