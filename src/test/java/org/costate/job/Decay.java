package org.costate.job;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.costate.fit.Fit;
import org.costate.job.worker.WatchedFitRunner;
import org.costate.request.Limits;
import org.costate.request.Request;
import org.costate.request.RequestJson;
import org.costate.request.Translator;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Requests that fit x' = −kx to 2^−t with a little noise, each with a seed of its own. */
final class Decay {
  private static final JsonMapper JSON = new JsonMapper();
  private static final AtomicLong SEEDS = new AtomicLong(1000);

  private Decay() {}

  static String json(String optimizer, String moreFields) {
    return """
        {"model": {"equations": {"x": "-k*x"}},
         "parameters": {"k": {"guess": 2, "min": 0.01, "max": 5}},
         "initial": {"x": 1}, "t0": 0, "seed": %d, "optimizer": {%s}, %s
         "measurements": {"times": [1, 2, 3, 4], "values": {"x": [0.501, 0.249, 0.126, 0.062]}}}
        """
        .formatted(SEEDS.incrementAndGet(), optimizer, moreFields);
  }

  /** Adam has a memory, so a descent that was stopped and resumed would end on other bits. */
  static String adam(int steps, int starts) {
    return "\"method\": \"adam\", \"learningRate\": 1e-4, \"tolerance\": 0, \"steps\": %d, \"starts\": %d"
        .formatted(steps, starts);
  }

  static Request parse(String json) {
    return RequestJson.read(json.getBytes(StandardCharsets.UTF_8), Limits.DEFAULT);
  }

  static Request quick() {
    return parse(json("", ""));
  }

  static Request of(int steps, int starts) {
    return parse(json(adam(steps, starts), ""));
  }

  /** Takes 3 ms a step until {@link WatchedFitRunner#fullSpeed}. */
  static Request slow(int steps, int starts) {
    Request request = of(steps, starts);
    WatchedFitRunner.slowDown(request.seed());
    return request;
  }

  static Request endless() {
    return slow(1_000_000, 1);
  }

  static JsonNode result(Job job) {
    assertThat(job.result()).as("the result of %s", job).isNotNull();
    return JSON.readTree(job.result());
  }

  static double rate(Job job) {
    return result(job).at("/estimates/parameters/k").asDouble();
  }

  /** The result of the library on one thread, with no storage. */
  static JsonNode undisturbed(Request request) {
    var result = Fit.run(Translator.job(request, Limits.DEFAULT).problem(), 1);
    return JSON.readTree(JSON.writeValueAsString(result));
  }

  static void assertOneSequenceToTheResult(List<Snapshot> snapshots, Job job) {
    assertThat(snapshots)
        .extracting(Snapshot::step)
        .startsWith(0L)
        .isSorted()
        .doesNotHaveDuplicates();
    Snapshot last = snapshots.get(snapshots.size() - 1);
    assertThat(last.step()).isEqualTo(job.progress().step());
    assertThat(last.loss())
        .isEqualTo(result(job).get("loss").asDouble())
        .isEqualTo(job.progress().loss());
    assertThat(JSON.writeValueAsString(last.estimates()))
        .isEqualTo(result(job).get("estimates").toString());
  }
}
