package org.costate.bench;

import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.costate.job.ServiceProcess;
import org.costate.release.RecordedJob;
import org.costate.release.Release;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Has the packaged service write a database with a job in every status, and notes what it answers
 * about each. The file is kept exactly as the killed service left it.
 */
final class DatabaseRecorder {
  private static final String DECAY =
      """
      {"name": "Decay", "model": {"equations": {"x": "-k*x"}},
       "parameters": {"k": {"guess": 2, "min": 0.01, "max": 5}}, "initial": {"x": 1}, "t0": 0,
       "measurements": {"times": [1, 2, 3, 4], "values": {"x": [0.501, 0.249, 0.126, 0.062]}},
       "seed": 1%s}
      """;
  private static final String PROFILES = ", \"uncertainty\": {\"profiles\": true}";

  /** A start of this many steps lasts long enough to be interrupted. */
  private static final int SLOW_STEPS = 100_000;

  private static final String SLOW =
      ", \"optimizer\": {\"method\": \"adam\", \"learningRate\": 1e-4, \"tolerance\": 0,"
          + (" \"steps\": " + SLOW_STEPS + ", \"starts\": 3}");

  /** No process lives long enough to take over the job that the one before it was running. */
  private static final String NO_TAKEOVER = "--costate.heartbeat=1h";

  private record Submission(String body, String path) {}

  private final Path dataDir = Files.createTempDirectory(Path.of("target"), "release-");
  private final Map<String, Submission> submissions = new LinkedHashMap<>();

  private DatabaseRecorder() throws IOException {}

  static void record(Release release) throws IOException, InterruptedException {
    var recorder = new DatabaseRecorder();
    recorder.endSomeJobsAndDieAmongProfiles();
    recorder.dieInASecondStart();
    Map<String, JsonNode> stored = recorder.queueAJobAndReadAll();
    try (OutputStream packed = new GZIPOutputStream(Files.newOutputStream(release.database()))) {
      Files.copy(recorder.dataDir.resolve("costate.mv.db"), packed);
    }
    Files.write(release.jobs(), recorder.finishAll(stored));
  }

  private void endSomeJobsAndDieAmongProfiles() throws IOException, InterruptedException {
    try (var service = start("--costate.workers=1", NO_TAKEOVER)) {
      awaitEnd(service, submit(service, "succeeded", DECAY.formatted(PROFILES)));
      awaitEnd(service, submit(service, "events", example("dosing").toString()));
      awaitEnd(service, submit(service, "experiments", example("theophylline").toString()));
      awaitEnd(service, submit(service, "failed", DECAY.formatted("").replace("-k*x", "k*x^2")));
      String cancelled = submit(service, "cancelled", DECAY.formatted(SLOW));
      awaitCount(service, cancelled, "/progress/step", 1);
      service.post(cancelled + "/cancel", "", "cancel");
      awaitEnd(service, cancelled);

      ObjectNode profiled = example("lynx-hare");
      profiled.putObject("uncertainty").put("profiles", true);
      String profiling = submit(service, "profiling", profiled.toString());
      awaitCount(service, profiling, "/progress/profiles/done", 1);
    }
  }

  private void dieInASecondStart() throws IOException, InterruptedException {
    try (var service = start("--costate.workers=1", NO_TAKEOVER)) {
      String descending = submit(service, "descending", DECAY.formatted(SLOW));
      awaitCount(service, descending, "/progress/step", SLOW_STEPS + 1000);
    }
  }

  private Map<String, JsonNode> queueAJobAndReadAll() throws IOException, InterruptedException {
    Map<String, JsonNode> stored = new LinkedHashMap<>();
    try (var service = start("--costate.workers=0", NO_TAKEOVER)) {
      submit(service, "queued", DECAY.formatted(""));
      for (Map.Entry<String, Submission> job : submissions.entrySet()) {
        String path = job.getValue().path();
        stored.put(
            job.getKey(),
            JSON.createObjectNode()
                .set("job", service.get(path))
                .set("request", service.get(path + "/request"))
                .set("snapshots", service.get(path + RecordedJob.SNAPSHOTS).get("items")));
      }
    }
    for (String key : List.of("profiling", "descending")) {
      require(stored.get(key).at("/job/status").asString().equals("running"), key + " ended");
    }
    return stored;
  }

  private List<String> finishAll(Map<String, JsonNode> stored)
      throws IOException, InterruptedException {
    List<String> lines = new ArrayList<>();
    try (var service = start("--costate.heartbeat=200ms")) {
      for (Map.Entry<String, Submission> job : submissions.entrySet()) {
        String key = job.getKey();
        String path = job.getValue().path();
        JsonNode finished = awaitEnd(service, path);
        require(
            !key.equals("descending") || !finished.get("warnings").isEmpty(),
            key + " had no checkpoint");
        JsonNode then = stored.get(key);
        lines.add(
            JSON.writeValueAsString(
                new RecordedJob(
                    key,
                    job.getValue().body(),
                    then.get("job"),
                    then.get("request"),
                    then.get("snapshots"),
                    finished,
                    finished.has("result")
                        ? service.get(path + RecordedJob.CURVES)
                        : JSON.nullNode())));
      }
    }
    return lines;
  }

  private ServiceProcess start(String... settings) throws IOException, InterruptedException {
    List<String> arguments = new ArrayList<>(List.of(settings));
    arguments.add("--costate.data-dir=" + dataDir);
    // The queue stores the machine's name unless it cannot be looked up.
    String noNames = "-Djdk.net.hosts.file=" + Files.writeString(dataDir.resolve("hosts"), "");
    return new ServiceProcess(List.of(noNames), arguments).awaitReady();
  }

  private String submit(ServiceProcess service, String key, String body)
      throws IOException, InterruptedException {
    String path = "/jobs/" + service.post("/jobs", body, key).get("id").asString();
    submissions.put(key, new Submission(body, path));
    return path;
  }

  private static ObjectNode example(String name) {
    return ((ObjectNode) JSON.readTree(Path.of("examples", name + ".json"))).put("seed", 1);
  }

  private static JsonNode awaitEnd(ServiceProcess service, String path)
      throws IOException, InterruptedException {
    JsonNode job = service.get(path + "?wait=120");
    require(job.has("finishedAt"), path + " did not end");
    return job;
  }

  private static void awaitCount(ServiceProcess service, String path, String pointer, long count)
      throws IOException, InterruptedException {
    for (JsonNode job = service.get(path);
        job.at(pointer).asLong(0) < count;
        job = service.get(path)) {
      require(!job.has("finishedAt"), path + " ended before it reached " + pointer);
      Thread.sleep(5);
    }
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException("The job " + otherwise + ". Record the release again.");
    }
  }
}
