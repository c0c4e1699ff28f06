package org.costate.release;

import static org.costate.web.Client.JSON;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Asks a service, over HTTP, for all that a release stored about one job. */
final class StoredJobCheck {
  /** What is computed anew may move within the solvers' and optimisers' own tolerances. */
  private static final double RECOMPUTED = 1e-3;

  private static final double EXACT = 0;

  private final Client client;
  private final RecordedJob recorded;
  private final List<String> losses = new ArrayList<>();

  private StoredJobCheck(Client client, RecordedJob recorded) {
    this.client = client;
    this.recorded = recorded;
  }

  /** Waits for the job to end, and lists what is lost or different. */
  static List<String> losses(Client client, RecordedJob recorded) {
    var check = new StoredJobCheck(client, recorded);
    JsonNode job = check.get("?wait=120");
    if (recorded.wasFinal()) {
      check.checkFinal(job);
    } else {
      check.checkResumed(job);
    }
    check.compare("request", recorded.request(), check.get("/request"), EXACT);
    check.checkIdempotencyKey();
    if (!recorded.curves().isNull()) {
      check.compare("curves", recorded.curves(), check.get(RecordedJob.CURVES), RECOMPUTED);
    }
    return check.losses;
  }

  private void checkFinal(JsonNode job) {
    compare("job", recorded.job(), job, EXACT);
    compare("snapshots", recorded.snapshots(), snapshots(), EXACT);
    if (recorded.job().has("result")) {
      compare("result", recorded.job().get("result"), get("/result"), EXACT);
    }
  }

  private void checkResumed(JsonNode job) {
    ObjectNode identity = (ObjectNode) recorded.job().deepCopy();
    compare("job", identity.retain("id", "name", "seed", "createdAt", "startedAt"), job, EXACT);
    JsonNode finished = recorded.finished();
    for (String field : List.of("status", "result/estimates", "result/standardErrors")) {
      compare(field, finished.at("/" + field), job.at("/" + field), RECOMPUTED);
    }
    for (Map.Entry<String, JsonNode> profile : finished.at("/result/profiles").properties()) {
      compare(
          "profile of " + profile.getKey(),
          ((ObjectNode) profile.getValue().deepCopy()).retain("lower", "upper"),
          job.at("/result/profiles").path(profile.getKey()),
          RECOMPUTED);
    }
    // A job that goes on from a checkpoint warns of it, and one that begins again does not.
    if (saysItResumed(finished) && !saysItResumed(job)) {
      losses.add(recorded.key() + ": it did not go on from its checkpoint");
    }
    checkSnapshotsContinue(job);
  }

  private static boolean saysItResumed(JsonNode job) {
    return job.path("warnings")
        .valueStream()
        .anyMatch(warning -> warning.asString().contains("went on from its last stored point"));
  }

  private void checkSnapshotsContinue(JsonNode job) {
    List<JsonNode> all = snapshots().valueStream().toList();
    ArrayNode first = JSON.createArrayNode();
    all.stream().limit(recorded.snapshots().size()).forEach(first::add);
    compare("snapshots", recorded.snapshots(), first, EXACT);
    List<Long> steps = all.stream().map(snapshot -> snapshot.get("step").asLong()).toList();
    if (steps.isEmpty() || !steps.equals(steps.stream().distinct().sorted().toList())) {
      losses.add(recorded.key() + ": its snapshots are not one rising sequence");
    } else {
      JsonNode last = all.get(all.size() - 1).get("estimates");
      compare("last snapshot", job.at("/result/estimates"), last, EXACT);
    }
  }

  /** A client that repeats its call after an upgrade must get the same job. */
  private void checkIdempotencyKey() {
    JsonNode again =
        client.with("Idempotency-Key", recorded.key()).post("/jobs", recorded.body()).json();
    compare("id for its key", recorded.job().get("id"), again.path("id"), EXACT);
  }

  private JsonNode snapshots() {
    return get(RecordedJob.SNAPSHOTS).path("items");
  }

  private JsonNode get(String route) {
    Client.Answer answer = client.get(recorded.path() + route);
    return answer.status() == 200 ? answer.json() : JSON.missingNode();
  }

  private void compare(String what, JsonNode then, JsonNode now, double tolerance) {
    losses.addAll(AnswerComparison.losses(recorded.key() + ": " + what, then, now, tolerance));
  }
}
