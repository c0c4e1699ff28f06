package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.job.TestNode.until;
import static org.costate.web.Problems.assertProblem;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.costate.web.Client;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The kernel refuses to let the database's file grow, and later relents. */
@EnabledOnOs(OS.LINUX)
class FullDiskIT {
  @Test
  void itNamesTheDiskServesReadsStaysQuietAndRecovers(@TempDir Path folder) throws Exception {
    Assumptions.assumeTrue(
        new File("/usr/bin/prlimit").canExecute(), "util-linux is not installed.");
    try (var service =
        new ServiceProcess(ServiceProcess.QUICK_START, List.of("--costate.data-dir=" + folder))
            .awaitReady()) {
      Client client = service.client();
      JsonNode done = client.post("/jobs?wait=90", Decay.json("", "")).expect(200);
      String running =
          "/jobs/" + client.post("/jobs", KillIT.LONG_FIT).expect(202).get("id").asString();
      service.limitFileSize(Long.toString(Files.size(folder.resolve("costate.mv.db")) + 300_000));

      List<String> accepted = new ArrayList<>();
      Client.Answer answer;
      while ((answer = client.post("/jobs", Decay.json("", ""))).status() == 202) {
        accepted.add(answer.json().get("id").asString());
      }
      assertProblem(answer, 503, "disk", "costate.data-dir");
      for (int call = 0; call < 100; call++) {
        assertProblem(client.post("/jobs", Decay.json("", "")), 503, "disk");
        assertThat(client.get("/jobs/" + done.get("id").asString()).expect(200)).isEqualTo(done);
        client.get("/jobs").expect(200);
        client.get(running).expect(200);
        client.get("/jobs/" + done.get("id").asString() + "/snapshots").expect(200);
        client.post("/jobs/" + done.get("id").asString() + "/cancel", "").expect(200);
        assertThat(client.get("/actuator/health/readiness").expect(503).toString())
            .contains("disk");
      }
      client.get("/actuator/health/liveness").expect(200);
      until(() -> service.log().contains("New jobs are refused"));
      assertThat(service.log().lines()).hasSizeLessThan(12);

      service.limitFileSize("unlimited");
      service.awaitReady();

      long step = service.get(running).at("/progress/step").asLong();
      until(() -> service.get(running).at("/progress/step").asLong() > step);
      assertThat(accepted)
          .isNotEmpty()
          .extracting(
              id -> client.get("/jobs/" + id + "?wait=90").expect(200).get("status").asString())
          .containsOnly("succeeded");
      client.post("/jobs?wait=90", Decay.json("", "")).expect(200);
    }
  }
}
