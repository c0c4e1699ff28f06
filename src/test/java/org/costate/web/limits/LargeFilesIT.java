package org.costate.web.limits;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Problems.assertProblem;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.costate.job.ServiceProcess;
import org.costate.web.Client;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** The service as the manual starts it: on 512 MiB, and ending at the first lack of memory. */
class LargeFilesIT {
  private static final String BYTES = "application/octet-stream";

  @TempDir static Path folder;
  private static ServiceProcess service;

  @BeforeAll
  static void start() throws IOException, InterruptedException {
    service =
        new ServiceProcess(
                List.of("-XX:TieredStopAtLevel=1", "-XX:+ExitOnOutOfMemoryError"),
                List.of("--costate.data-dir=" + folder))
            .awaitReady();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void aModelThatNeedsMoreHeapIsToldHowMuch() {
    Client client = service.client();

    assertProblem(
        client.post("/imports/sbml", BYTES, LargeFiles.sbml(4900, 60_000)),
        413,
        "needs a heap of about",
        "has 512 MiB",
        "-Xmx");

    assertThat(
            client
                .post("/imports/sbml", BYTES, LargeFiles.sbml(50, 600))
                .expect(200)
                .at("/model/equations"))
        .hasSize(50);
  }

  @Test
  void oneHugeStringIsRefusedBeforeAParserAssemblesIt() {
    String huge = "ж" + "a".repeat(60_000_000);
    Client client = service.client();

    assertProblem(client.post("/jobs", "{\"description\": \"" + huge + "\"}"), 413, "-Xmx");
    assertProblem(client.post("/imports/sbml", "<sbml id='" + huge + "'/>"), 413, "-Xmx");
  }

  @Test
  void aWorkbookWithAHundredMegabytesOfNotesIsRead() throws IOException {
    JsonNode read =
        service
            .client()
            .post("/imports/table", BYTES, LargeFiles.workbookWithNotes(360_000))
            .expect(200);

    assertThat(read.get("times")).hasSize(360_000);
    assertThat(read.at("/values/x/359999").asInt()).isEqualTo(719_998);
  }
}
