package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.job.TestNode.until;
import static org.costate.web.Problems.assertProblem;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.web.Client;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Real processes, killed or paused in the middle of a fit. */
class KillIT {
  /** An oscillator over 300 periods, whose million steps take far longer than the test. */
  static final String LONG_FIT =
      """
      {"model": {"equations": {"x": "v", "v": "-x"}},
       "initial": {"x": {"guess": 2}, "v": 0}, "t0": 0,
       "measurements": {"times": [1885], "values": {"x": [1]}},
       "optimizer": {"method": "gradient-descent", "learningRate": 1e-6, "tolerance": 0, "steps": 1000000}}
      """;

  @Test
  void aSecondNodeTakesOverFromTheLastStoredPoint() throws Exception {
    List<String> database = Postgres.create().arguments();
    try (var one = start(database);
        var two = start(database)) {
      one.awaitReady();
      two.awaitReady();
      String job = "/jobs/" + one.post("/jobs", LONG_FIT, "long").get("id").asString();
      until(() -> step(one, job) > 50);
      boolean onFirst = one.text("/actuator/prometheus").contains("costate_lanes 1.0");
      ServiceProcess other = onFirst ? two : one;
      JsonNode before = other.get(job + "/snapshots").get("items");

      (onFirst ? one : two).kill();

      assertGoesOn(other, job, before);
    }
  }

  @Test
  void aRestartOnTheSameFolderRunsWhatWasAcceptedAndResumesWhatRan(@TempDir Path folder)
      throws Exception {
    try (var service = start(List.of("--costate.data-dir=" + folder)).awaitReady()) {
      String job = "/jobs/" + service.post("/jobs", LONG_FIT, "long").get("id").asString();
      until(() -> step(service, job) > 50);
      JsonNode before = service.get(job + "/snapshots").get("items");
      String quick = Decay.json("", "");
      String justAccepted = service.post("/jobs", quick, "quick").get("id").asString();

      service.kill();
      service.start();
      service.awaitReady();

      JsonNode again = service.post("/jobs?wait=90", quick, "quick");
      assertThat(again.get("id").asString()).isEqualTo(justAccepted);
      assertThat(again.get("status").asString()).isEqualTo("succeeded");
      assertGoesOn(service, job, before);
      assertThat(service.text("/actuator/prometheus"))
          .contains(
              "costate_jobs_queued", "costate_job_time_seconds_count", "costate_gradients_total");
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aNodeThatWakesFromAPauseChangesNothingThatItsSuccessorEnded() throws Exception {
    List<String> database = Postgres.create().arguments();
    try (var one = start(database).awaitReady()) {
      String job = "/jobs/" + one.post("/jobs", LONG_FIT, "long").get("id").asString();
      until(() -> step(one, job) > 50);
      JsonNode before = one.get(job + "/snapshots").get("items");
      one.signal("STOP");
      JsonNode ended;
      JsonNode snapshots;
      try (var two = start(database).awaitReady()) {
        assertGoesOn(two, job, before);
        ended = two.get(job);
        snapshots = two.get(job + "/snapshots");
      }

      one.signal("CONT");
      until(() -> one.text("/actuator/prometheus").contains("costate_lanes 0.0"));

      assertThat(one.get(job)).isEqualTo(ended);
      assertThat(one.get(job + "/snapshots")).isEqualTo(snapshots);
      assertThat(one.post("/jobs?wait=90", Decay.json("", ""), "next").get("status").asString())
          .isEqualTo("succeeded");
    }
  }

  @Test
  void aCrashOfTheDatabaseServerCostsAFitNothing() throws Exception {
    try (var server = new PostgresServer()) {
      List<String> arguments = new ArrayList<>(server.newDatabase().arguments());
      arguments.add("--spring.datasource.hikari.connection-timeout=500");
      try (var service = start(arguments).awaitReady()) {
        Client client = service.client();
        String job = "/jobs/" + service.post("/jobs", LONG_FIT, "long").get("id").asString();
        until(() -> step(service, job) > 50);
        JsonNode before = service.get(job + "/snapshots").get("items");

        server.crash();
        for (int call = 0; call < 8; call++) {
          assertProblem(client.post("/jobs", Decay.json("", "")), 503, "database");
        }
        assertThat(client.get("/actuator/health/readiness").status()).isEqualTo(503);
        assertThat(client.get("/actuator/health/liveness").status()).isEqualTo(200);
        server.start();
        service.awaitReady();

        long resumedAt = step(service, job);
        until(() -> step(service, job) > resumedAt + 50);
        assertThat(service.get(job).get("warnings").toString()).doesNotContain("lost its worker");
        assertThat(service.get(job + "/snapshots").get("items"))
            .startsWith(before.valueStream().toArray(JsonNode[]::new));
        assertThat(service.log()).containsOnlyOnce("The database did not answer");
      }
    }
  }

  private static void assertGoesOn(ServiceProcess service, String job, JsonNode before)
      throws Exception {
    until(() -> service.get(job).get("warnings").toString().contains("lost its worker"));
    long resumedAt = step(service, job);
    until(() -> step(service, job) > resumedAt + 50);
    JsonNode cancelled = service.post(job + "/cancel", "", "cancel");
    List<JsonNode> after = service.get(job + "/snapshots").get("items").valueStream().toList();

    assertThat(cancelled.get("status").asString()).isEqualTo("cancelled");
    assertThat(after).startsWith(before.valueStream().toArray(JsonNode[]::new));
    // A descent that had begun again would be back at its guess.
    assertThat(after)
        .extracting(snapshot -> -snapshot.at("/estimates/initial/x").asDouble())
        .isSorted();
    assertThat(after)
        .extracting(snapshot -> snapshot.get("step").asLong())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  private static long step(ServiceProcess service, String job) throws Exception {
    return service.get(job).at("/progress/step").asLong();
  }

  private static ServiceProcess start(List<String> database) throws Exception {
    List<String> arguments = new ArrayList<>(database);
    arguments.addAll(List.of("--costate.workers=1", "--costate.heartbeat=500ms"));
    return new ServiceProcess(ServiceProcess.QUICK_START, arguments);
  }
}
