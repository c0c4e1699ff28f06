package org.costate.job.store;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.zip.InflaterInputStream;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.stereotype.Component;

/** The large documents of a job. They are kept out of its row, so that polling stays cheap. */
@Component
public class DocumentRepository {
  /** A document is stored in parts, so that no database holds a large one in memory whole. */
  private static final int PART_BYTES = 256 << 10;

  /** The documents that a job can have. Their names are stored. */
  enum Kind {
    /** The request as JSON, with its seed. */
    REQUEST,
    /** The path of each unknown as JSON, in the order of the values of a {@link StoredPoint}. */
    UNKNOWNS,
    /** The result as JSON. */
    RESULT
  }

  /** Reads a document from its plain bytes. */
  interface Reader<T> {
    T read(InputStream in) throws IOException;
  }

  private final JdbcTemplate jdbc;

  DocumentRepository(JdbcTemplate jdbc) {
    this.jdbc = jdbc;
  }

  void write(String job, Kind kind, CompressedDocument document) {
    byte[] content = document.content();
    for (int from = 0; from < content.length; from += PART_BYTES) {
      jdbc.update(
          "insert into job_document (job_id, kind, part, content) values (?, ?, ?, ?)",
          job,
          kind.name(),
          from / PART_BYTES,
          Arrays.copyOfRange(content, from, Math.min(content.length, from + PART_BYTES)));
    }
  }

  /** The result as JSON, exactly as the release that finished the job wrote it. */
  public String result(String job) {
    return read(job, Kind.RESULT, in -> new String(in.readAllBytes(), StandardCharsets.UTF_8));
  }

  /** Throws {@link JobDeletedException} if the document is missing. */
  <T> T read(String job, Kind kind, Reader<T> reader) {
    List<InputStream> parts =
        jdbc.query(
            "select content from job_document where job_id = ? and kind = ? order by part",
            (row, index) -> new ByteArrayInputStream(row.getBytes(1)),
            job,
            kind.name());
    if (parts.isEmpty()) {
      throw new JobDeletedException(job);
    }
    try (var in =
        new InflaterInputStream(new SequenceInputStream(Collections.enumeration(parts)))) {
      return reader.read(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
