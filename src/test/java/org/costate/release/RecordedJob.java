package org.costate.release;

import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import tools.jackson.databind.JsonNode;

/**
 * What a release answered about one job in its recorded database.
 *
 * @param key the job's idempotency key, which also says what it is there for
 * @param body the text that was posted
 * @param job the job as it is stored
 * @param finished the job after the release had run a copy of the database to the end
 * @param curves the fitted curves of the finished job, or a JSON null if it has none
 */
public record RecordedJob(
    String key,
    String body,
    JsonNode job,
    JsonNode request,
    JsonNode snapshots,
    JsonNode finished,
    JsonNode curves) {
  public static final String SNAPSHOTS = "/snapshots?limit=1000";
  public static final String CURVES = "/trajectory?points=5&band=false";

  static List<RecordedJob> allOf(Release release) throws IOException {
    return Files.readAllLines(release.jobs()).stream()
        .map(line -> JSON.readValue(line, RecordedJob.class))
        .toList();
  }

  String path() {
    return "/jobs/" + job.get("id").asString();
  }

  String status() {
    return job.get("status").asString();
  }

  boolean wasFinal() {
    return job.has("finishedAt");
  }
}
