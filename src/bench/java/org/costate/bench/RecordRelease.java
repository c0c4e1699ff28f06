package org.costate.bench;

import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.costate.job.ServiceProcess;
import org.costate.release.ClassFiles;
import org.costate.release.Release;
import org.costate.release.Settings;
import org.costate.release.Signatures;
import org.springframework.util.FileSystemUtils;

/**
 * Records the signatures, routes, settings and a database of this build, for the tests of later
 * builds to hold: {@code RecordRelease VERSION}. It never replaces the record of a release.
 */
public final class RecordRelease {
  private RecordRelease() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    if (args.length != 1 || !args[0].matches("\\d[\\w.-]*")) {
      System.err.println("usage: ./bench RecordRelease VERSION, such as 1.1.0");
      System.exit(2);
    }
    var release = new Release(args[0]);
    if (Files.exists(release.folder())) {
      System.err.println(release.folder() + " exists, and a release is recorded only once.");
      System.exit(1);
    }
    Files.createDirectories(release.folder());
    try {
      record(release);
    } catch (IOException | InterruptedException | RuntimeException | Error failure) {
      // Half a record would fail the tests and refuse the next attempt.
      FileSystemUtils.deleteRecursively(release.folder());
      throw failure;
    }
    System.out.println("Recorded " + release.folder());
  }

  private static void record(Release release) throws IOException, InterruptedException {
    Files.write(release.apiJar(), Signatures.promisedBy(ClassFiles.ofProduct()).toJar());
    Files.writeString(
        release.settings(), JSON.valueToTree(Settings.ofProduct()).toPrettyString() + "\n");
    List<String> inMemory = List.of("--spring.datasource.url=jdbc:h2:mem:release");
    try (var service = new ServiceProcess(List.of(), inMemory)) {
      Files.writeString(release.openApi(), service.awaitReady().text("/v3/api-docs") + "\n");
    }
    DatabaseRecorder.record(release);
  }
}
