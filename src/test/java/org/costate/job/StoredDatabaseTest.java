package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.job.TestNode.OWNER;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Opens the databases that releases wrote. The bench's StoreFixture adds one. */
class StoredDatabaseTest {
  static Stream<Path> releases() throws IOException {
    return Files.list(Path.of("src/test/resources/databases"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void finalJobsReadAsTheyDidAndTheOthersFinish(Path release, @TempDir Path folder)
      throws IOException {
    Files.copy(release.resolve("costate.mv.db"), folder.resolve("costate.mv.db"));
    JsonNode answers = Json.MAPPER.readTree(release.resolve("answers.json"));
    assertThat(answers.propertyNames())
        .containsExactlyInAnyOrder("queued", "running", "succeeded", "failed", "cancelled");

    try (var node =
        TestNode.start(List.of("--costate.data-dir=" + folder), "--costate.heartbeat=200ms")) {
      for (JsonNode then : answers) {
        String status = then.at("/job/status").asString();
        var request = Decay.parse(then.get("request").toString());
        Job job = node.end(node.jobs().submit(OWNER, status, request, List.of()));

        assertThat(job.id()).as("the job of its key").isEqualTo(then.at("/job/id").asString());
        assertThat(tree(node.snapshots(job)).valueStream().limit(then.get("snapshots").size()))
            .containsExactlyElementsOf(then.get("snapshots"));
        if (JobStatus.parse(status).isFinal()) {
          then.get("job")
              .forEachEntry((field, value) -> assertThat(tree(job).get(field)).isEqualTo(value));
        } else {
          assertThat(Decay.rate(job)).isCloseTo(Math.log(2), within(0.002));
          Decay.assertOneSequenceToTheResult(node.snapshots(job), job);
        }
      }
    }
  }

  private static JsonNode tree(Object value) {
    return Json.MAPPER.readTree(Json.MAPPER.writeValueAsString(value));
  }
}
