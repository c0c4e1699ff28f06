package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.job.TestNode.until;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A process gets no SIGTERM there.")
class CleanStopIT {
  private static final int STREAMS = 250;

  @Test
  void aStopAmidManyStreamsHandsEveryJobBack(@TempDir Path folder) throws Exception {
    String data = "--costate.data-dir=" + folder;
    List<String> jobs = new ArrayList<>();
    try (var service =
        new ServiceProcess(ServiceProcess.QUICK_START, List.of(data, "--costate.workers=3"))
            .awaitReady()) {
      String twoStarts = KillIT.LONG_FIT.replace("\"steps\"", "\"starts\": 2, \"steps\"");
      for (String request : List.of(twoStarts, KillIT.LONG_FIT)) {
        jobs.add(
            "/jobs/" + service.client().post("/jobs", request).expect(202).get("id").asString());
        int tasks = jobs.size() + 1;
        until(() -> service.text("/actuator/prometheus").contains("costate_lanes " + tasks));
      }
      until(() -> service.get(jobs.get(1)).at("/progress/step").asLong() > 20);
      List<InputStream> streams =
          IntStream.range(0, STREAMS)
              .mapToObj(i -> service.client().open(jobs.get(i % 2) + "/events").body())
              .toList();

      service.stop();

      for (InputStream stream : streams) {
        // A stream that broke off, and did not end, would throw here.
        assertThat(new String(stream.readAllBytes(), StandardCharsets.UTF_8))
            .doesNotContain("event: end");
      }
      assertThat(service.log()).doesNotContain("Exception", "ERROR");
    }

    try (var reader = TestNode.start(List.of(data), "--costate.workers=0")) {
      assertThat(reader.jobs().list(TestNode.OWNER, null, 0, 10).items())
          .extracting(Job::status)
          .containsExactly(JobStatus.QUEUED, JobStatus.QUEUED);
    }
  }
}
