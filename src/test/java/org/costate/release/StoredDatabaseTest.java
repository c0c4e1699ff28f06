package org.costate.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.costate.Costate;
import org.costate.web.Client;
import org.costate.web.Service;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.SpringApplication;
import tools.jackson.databind.JsonNode;

/** Starts the service on the database that each release left behind when it was killed. */
class StoredDatabaseTest {
  @TempDir Path dataDir;

  @ParameterizedTest
  @MethodSource("org.costate.release.Release#all")
  void finalJobsReadAsTheyDidAndTheOthersFinish(Release release) throws IOException {
    List<RecordedJob> jobs = RecordedJob.allOf(release);
    assertThat(jobs)
        .extracting(RecordedJob::status)
        .contains("queued", "running", "succeeded", "failed", "cancelled");
    unpack(release);
    long unpacked = Files.size(dataDir.resolve("costate.mv.db"));
    try (Service service = start()) {
      Client client = service.client();
      if (release.equals(Release.FIRST)) {
        // That release only ever appended to its file.
        assertThat(Files.size(dataDir.resolve("costate.mv.db"))).isLessThan(unpacked / 2);
      }
      assertThat(losses(client, jobs))
          .as("what is lost of the database of %s; see docs/compatibility.md", release.version())
          .isEmpty();
      List<JsonNode> listed = client.get("/jobs").expect(200).get("items").valueStream().toList();
      assertThat(listed)
          .extracting(job -> job.get("id"))
          .containsExactlyInAnyOrderElementsOf(
              jobs.stream().map(one -> one.job().get("id")).toList());
      // The data of these two halve in each unit of time.
      assertThat(jobs)
          .filteredOn(one -> List.of("queued", "descending").contains(one.key()))
          .extracting(one -> client.get(one.path() + "/result").expect(200))
          .extracting(result -> result.at("/estimates/parameters/k").asDouble())
          .hasSize(2)
          .allSatisfy(rate -> assertThat(rate).isCloseTo(Math.log(2), within(0.002)));
    }
  }

  @Test
  void eachKindOfDamageIsReported() throws IOException, SQLException {
    unpack(Release.FIRST);
    try (Connection database =
            DriverManager.getConnection("jdbc:h2:file:" + dataDir.resolve("costate"));
        Statement sql = database.createStatement()) {
      sql.execute("delete from job_snapshots where job_id = " + idOf("succeeded"));
      sql.execute("update job_piece set last_point = null where job_id = " + idOf("descending"));
      sql.execute("update job set seed = 7 where id = " + idOf("cancelled"));
      sql.execute("update job set idempotency_key = null where id = " + idOf("queued"));
      sql.execute("delete from job where id = " + idOf("failed"));
    }

    try (Service service = start()) {
      assertThat(losses(service.client(), RecordedJob.allOf(Release.FIRST)))
          .anyMatch(one -> one.startsWith("succeeded: snapshots has 0 items"))
          .anyMatch(one -> one.startsWith("queued: id for its key is"))
          .contains(
              "descending: it did not go on from its checkpoint",
              "cancelled: job/seed is 7, not 1",
              "failed: job is gone",
              "failed: request is gone");
    }
  }

  private static String idOf(String key) {
    return "(select id from job where idempotency_key = '" + key + "')";
  }

  private static List<String> losses(Client client, List<RecordedJob> jobs) {
    return jobs.stream().flatMap(job -> StoredJobCheck.losses(client, job).stream()).toList();
  }

  private void unpack(Release release) throws IOException {
    try (InputStream file = new GZIPInputStream(Files.newInputStream(release.database()))) {
      Files.copy(file, dataDir.resolve("costate.mv.db"));
    }
  }

  /** The short heartbeat lets the service take over the dead worker's jobs at once. */
  private Service start() {
    return new Service(
        SpringApplication.run(
            Costate.class,
            "--server.port=0",
            "--costate.data-dir=" + dataDir,
            "--costate.heartbeat=200ms"));
  }
}
