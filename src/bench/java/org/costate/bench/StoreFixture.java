package org.costate.bench;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.List;
import org.costate.job.ServiceProcess;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Has target/costate.jar write a small database with a job in every status, for later releases to
 * open: {@code StoreFixture RELEASE}. It never replaces the database of a release.
 */
public final class StoreFixture {
  private static final String DECAY =
      """
      {"name": "%s", "model": {"equations": {"x": "-k*x"}},
       "parameters": {"k": {"guess": 2, "min": 0.01, "max": 5}}, "initial": {"x": 1}, "t0": 0,
       "measurements": {"times": [1, 2, 3, 4], "values": {"x": [0.501, 0.249, 0.126, 0.062]}},
       "seed": 1%s}
      """;
  private static final String LONG =
      ", \"optimizer\": {\"method\": \"adam\", \"learningRate\": 1e-4, \"tolerance\": 0,"
          + " \"steps\": 100000, \"starts\": 3}";

  private StoreFixture() {}

  public static void main(String[] args) throws Exception {
    Path databases = Files.createDirectories(Path.of("src/test/resources/databases"));
    Path folder = Files.createDirectory(databases.resolve(args[0])).toAbsolutePath();
    String data = "--costate.data-dir=" + folder;
    try (var service =
        new ServiceProcess(List.of(), List.of(data, "--costate.workers=1")).awaitReady()) {
      String profiles = ", \"uncertainty\": {\"profiles\": true}";
      service.post("/jobs?wait=60", DECAY.formatted("succeeded", profiles), "succeeded");
      service.post(
          "/jobs?wait=60", DECAY.formatted("failed", "").replace("-k*x", "k*x^2"), "failed");
      String running = path(service.post("/jobs", DECAY.formatted("running", LONG), "running"));
      while (service.get(running).at("/progress/step").asLong() < 101_000) {
        Thread.sleep(10);
      }
    }
    ObjectNode answers = new JsonMapper().createObjectNode();
    try (var service =
        new ServiceProcess(List.of(), List.of(data, "--costate.workers=0")).awaitReady()) {
      service.post("/jobs", DECAY.formatted("queued", ""), "queued");
      String cancelled = path(service.post("/jobs", DECAY.formatted("cancelled", ""), "cancelled"));
      service.post(cancelled + "/cancel", "", "cancelled");
      for (JsonNode job : service.get("/jobs").get("items")) {
        answers
            .putObject(job.get("status").asString())
            .set("job", service.get(path(job)))
            .set("snapshots", service.get(path(job) + "/snapshots?limit=5").get("items"))
            .set("request", service.get(path(job) + "/request"));
      }
    }
    Files.writeString(folder.resolve("answers.json"), answers.toPrettyString() + "\n");
    try (var connection =
        DriverManager.getConnection("jdbc:h2:file:" + folder.resolve("costate"))) {
      // The queue notes the name of the machine.
      connection
          .createStatement()
          .execute("update scheduled_tasks set picked_by = 'node' where picked");
    }
    System.out.println("Stored jobs that are " + answers.propertyNames() + " in " + folder);
  }

  private static String path(JsonNode job) {
    return "/jobs/" + job.get("id").asString();
  }
}
