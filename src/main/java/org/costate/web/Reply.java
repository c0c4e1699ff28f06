package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.function.Consumer;
import org.costate.imports.table.CsvWriter;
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
record Reply(MediaType type, @Nullable String fileName, Body body) {
  static final String CSV = "text/csv";
  static final String TSV = "text/tab-separated-values";
  static final String SVG = "image/svg+xml";

  interface Body {
    void writeTo(OutputStream out) throws IOException;
  }

  static Reply json(Object value) {
    return new Reply(MediaType.APPLICATION_JSON, null, out -> Json.MAPPER.writeValue(out, value));
  }

  static Reply csv(String fileName, Consumer<CsvWriter> rows) {
    return new Reply(
        inUtf8(CSV),
        fileName,
        out -> {
          Writer text = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
          rows.accept(new CsvWriter(text));
          text.flush();
        });
  }

  static Reply text(String type, @Nullable String fileName, String text) {
    return new Reply(inUtf8(type), fileName, out -> out.write(text.getBytes(UTF_8)));
  }

  private static MediaType inUtf8(String type) {
    return new MediaType(MediaType.valueOf(type), UTF_8);
  }

  /** Writes the answer out now, so that what it was made from is free before a client reads it. */
  ResponseEntity<Resource> spooled() {
    HttpHeaders headers = new HttpHeaders();
    headers.setContentType(type);
    if (fileName != null) {
      headers.setContentDisposition(ContentDisposition.attachment().filename(fileName).build());
    }
    Spool spool = new Spool();
    try {
      try {
        body.writeTo(spool);
      } catch (IOException | RuntimeException e) {
        spool.close();
        throw e;
      }
      headers.setContentLength(spool.size());
      return ResponseEntity.ok().headers(headers).body(new InputStreamResource(spool.open()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
