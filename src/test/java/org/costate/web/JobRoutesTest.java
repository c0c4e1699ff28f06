package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.costate.web.Problems.assertProblem;
import static org.costate.web.Requests.DECAY;
import static org.costate.web.Requests.DECAY_TABLE;
import static org.costate.web.Requests.THIRTY_STEPS;
import static org.costate.web.Requests.finish;
import static org.costate.web.Requests.submit;
import static org.costate.web.Requests.with;
import static org.costate.web.Requests.without;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import java.util.stream.LongStream;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class JobRoutesTest {

  private final Client client = Service.shared().client();

  private static void assertFindsTheRate(Answer answer) {
    assertThat(answer.expect(200).at("/result/estimates/parameters/k").doubleValue())
        .isCloseTo(Math.log(2), within(1e-5));
  }

  @Test
  void anAcceptedJobIsFoundAtItsLocation() {
    Answer accepted = client.post("/jobs", DECAY);
    String id = accepted.expect(202).get("id").asString();
    assertThat(accepted.header("Location")).isEqualTo("/jobs/" + id);
    assertFindsTheRate(client.get(accepted.header("Location") + "?wait=60"));
  }

  @Test
  void jsonIsReadUnderCurlsDefaultContentType() {
    byte[] body = with(DECAY, "{\"name\": \"100% β & wait=0\"}").getBytes(UTF_8);
    Answer answer = client.post("/jobs?wait=60", "application/x-www-form-urlencoded", body);
    assertFindsTheRate(answer);
    assertThat(answer.json().get("name").asString()).isEqualTo("100% β & wait=0");
  }

  @Test
  void partsMayBeFilesOrPlainFields() {
    String model = without(DECAY, "measurements");
    assertFindsTheRate(
        client.multipart(
            "/jobs?wait=60", Part.file("request", model), Part.file("measurements", DECAY_TABLE)));
    assertFindsTheRate(
        client.multipart(
            "/jobs?wait=60",
            Part.field("measurements", DECAY_TABLE),
            Part.field("request", model),
            Part.field("petab", "")));
  }

  @Test
  void aRepeatedKeyGivesTheSameJobAndRefusesAnotherBody() {
    Client keyed = client.with("Idempotency-Key", UUID.randomUUID().toString());
    assertThat(submit(keyed, DECAY)).isEqualTo(submit(keyed, DECAY));
    assertProblem(keyed.post("/jobs", THIRTY_STEPS), 409);
  }

  @Test
  void aWaitThatRunsOutIsA202AndCancellingKeepsTheBestPoint() {
    Answer early = client.post("/jobs?wait=0.05", Requests.MANY_STEPS);
    early.expect(202);
    String job = early.header("Location");
    await().until(() -> client.get(job).json().at("/progress/step").asLong(0) > 0);
    JsonNode cancelled = client.post(job + "/cancel", "").expect(200);
    assertThat(cancelled.get("status").asString()).isEqualTo("cancelled");
    assertThat(cancelled.at("/result/estimates/parameters/k").doubleValue()).isGreaterThan(0.3);
  }

  @Test
  void jobsAreListedNewestFirstInPagesAndByStatus() {
    String older = finish(client, DECAY);
    String newer = finish(client, DECAY);
    String query = "/jobs?status=succeeded&size=1&page=";
    assertThat(newer).endsWith(client.get(query + 0).expect(200).at("/items/0/id").asString());
    assertThat(older).endsWith(client.get(query + 1).expect(200).at("/items/0/id").asString());
    assertThat(client.get("/jobs?status=failed").text()).doesNotContain(newer.substring(6));
  }

  @Test
  void aDeletedJobIsGoneFromEveryRoute() {
    String job = finish(client, DECAY);
    assertThat(client.delete(job).status()).isEqualTo(204);
    for (String route :
        List.of("", "?wait=1", "/snapshots", "/events", "/trajectory", "/request", "/plot.svg")) {
      assertProblem(client.get(job + route), 404);
    }
    assertProblem(client.delete(job), 404);
  }

  @Test
  void pagesOfSnapshotsHoldEveryStepOnce() {
    String job = finish(client, THIRTY_STEPS);
    List<Long> steps = new ArrayList<>();
    for (long after = -1; after > -2; ) {
      JsonNode page = client.get(job + "/snapshots?limit=7&after=" + after).expect(200);
      page.get("items").forEach(item -> steps.add(item.get("step").asLong()));
      after = page.hasNonNull("next") ? page.get("next").asLong() : -2;
    }
    assertThat(steps).isEqualTo(LongStream.rangeClosed(0, 30).boxed().toList());
  }

  @Test
  void aJobIsCancelledInsideItsFirstSolveAndFreesItsWorker() {
    String slow = with(Requests.ENDLESS_SOLVE, "{\"solver\": {\"method\": \"stiff\"}}");
    String job = submit(client, slow);
    await().until(JobRoutesTest::anyThreadIsSolving);
    assertThat(client.post(job + "/cancel", "").expect(200).get("status").asString())
        .isEqualTo("cancelled");
    await().until(() -> !anyThreadIsSolving());
  }

  @Test
  void aJobThatNeedsATrillionStepsFailsAtTheLimitOnSteps() {
    JsonNode job = client.post("/jobs?wait=120", Requests.ENDLESS_SOLVE).expect(200);
    assertThat(job.at("/error/detail").asString()).contains("costate.limits.solver-steps");
  }

  private static boolean anyThreadIsSolving() {
    return Thread.getAllStackTraces().values().stream()
        .flatMap(Arrays::stream)
        .anyMatch(frame -> frame.getClassName().startsWith("org.costate.gradient."));
  }
}
