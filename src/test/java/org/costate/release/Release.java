package org.costate.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The files that record what one release offered and stored. */
public record Release(String version) {
  /** Tests that damage a record use this one, because its layout never changes. */
  static final Release FIRST = new Release("1.0.0");

  private static final Path RECORDS = Path.of("src/test/resources/releases");

  static List<Release> all() throws IOException {
    try (Stream<Path> folders = Files.list(RECORDS)) {
      return folders
          .filter(Files::isDirectory)
          .sorted()
          .map(folder -> new Release(folder.getFileName().toString()))
          .toList();
    }
  }

  public Path folder() {
    return RECORDS.resolve(version);
  }

  public Path apiJar() {
    return folder().resolve("api.jar");
  }

  public Path openApi() {
    return folder().resolve("openapi.json");
  }

  public Path settings() {
    return folder().resolve("settings.json");
  }

  public Path database() {
    return folder().resolve("costate.mv.db.gz");
  }

  /** One {@link RecordedJob} a line. */
  public Path jobs() {
    return folder().resolve("jobs.jsonl");
  }
}
