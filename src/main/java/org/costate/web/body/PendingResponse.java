package org.costate.web.body;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.function.Consumer;
import org.costate.imports.table.CsvWriter;
import org.costate.web.io.ApiJson;
import org.costate.web.io.SpillBuffer;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.InputStreamResource;
import org.springframework.core.io.Resource;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/**
 * An answer that has yet to be written.
 *
 * @param fileName the name under which to save it; never a user's text
 */
public record PendingResponse(MediaType type, @Nullable String fileName, Body body) {
  public static final String CSV = "text/csv";
  public static final String TSV = "text/tab-separated-values";
  public static final String SVG = "image/svg+xml";

  public interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  public static PendingResponse json(Object value) {
    return new PendingResponse(
        MediaType.APPLICATION_JSON, null, out -> ApiJson.MAPPER.writeValue(out, value));
  }

  static PendingResponse csv(String fileName, Consumer<CsvWriter> rows) {
    return new PendingResponse(
        inUtf8(CSV),
        fileName,
        out -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          rows.accept(new CsvWriter(text));
          text.flush();
        });
  }

  public static PendingResponse text(String type, @Nullable String fileName, String text) {
    return new PendingResponse(inUtf8(type), fileName, out -> out.write(text.getBytes(UTF_8)));
  }

  private static MediaType inUtf8(String type) {
    return new MediaType(MediaType.valueOf(type), UTF_8);
  }

  /**
   * Writes the answer to a buffer now, so that its source can be freed before a client reads it.
   */
  public ResponseEntity<Resource> buffered() {
    HttpHeaders headers = new HttpHeaders();
    headers.setContentType(type);
    if (fileName != null) {
      headers.setContentDisposition(ContentDisposition.attachment().filename(fileName).build());
    }
    SpillBuffer buffer = new SpillBuffer();
    try {
      try {
        body.writeTo(buffer);
      } catch (IOException | RuntimeException e) {
        buffer.close();
        throw e;
      }
      headers.setContentLength(buffer.size());
      return ResponseEntity.ok().headers(headers).body(new InputStreamResource(buffer.open()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
