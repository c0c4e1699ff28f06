package org.costate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.costate.job.ServiceProcess;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/** The packaged jar in a process of its own, with a new database. */
final class BenchService implements AutoCloseable {
  final Client client;
  private final ServiceProcess process;

  BenchService(int workers) throws IOException, InterruptedException {
    Path data = Files.createTempDirectory(Path.of("target"), "bench-data");
    process =
        new ServiceProcess(
                List.of(), List.of("--costate.data-dir=" + data, "--costate.workers=" + workers))
            .awaitReady();
    client = new Client(process.uri("").toString());
  }

  /** Runs a job to its end, and returns its result. */
  JsonNode fit(Object request) {
    JsonNode job = client.post("/jobs?wait=120", request).expect(200);
    if (!job.get("status").asString().equals("succeeded")) {
      throw new IllegalStateException(job.toString());
    }
    return job.get("result");
  }

  @Override
  public void close() {
    process.close();
  }
}
