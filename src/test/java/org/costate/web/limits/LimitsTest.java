package org.costate.web.limits;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;
import static org.costate.web.Problems.assertProblem;
import static org.costate.web.Requests.DECAY;
import static org.costate.web.Requests.submit;
import static org.costate.web.Requests.with;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.web.Client;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.costate.web.Events;
import org.costate.web.ModelChurn;
import org.costate.web.Requests;
import org.costate.web.Service;
import org.costate.web.errors.ApiException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class LimitsTest {
  private static final int STREAMS = 30;

  private static Service service;
  private static Client client;

  /** A node without workers, whose jobs stay queued, and with very few request threads. */
  @BeforeAll
  static void start() {
    service =
        Service.start(
            "--costate.workers=0",
            "--costate.limits.body-bytes=100000",
            "--costate.limits.call-seconds=1",
            "--costate.limits.solver-steps=1000000000000000",
            "--costate.limits.open-streams=" + STREAMS,
            "--costate.limits.open-waits=" + STREAMS,
            "--server.tomcat.threads.min-spare=1",
            "--server.tomcat.threads.max=4");
    client = service.client();
  }

  @AfterAll
  static void stop() {
    service.close();
  }

  @Test
  void aBodyPastTheLimitIsA413HoweverItIsSent() {
    byte[] large = (DECAY + " ".repeat(3_000_000)).getBytes(UTF_8);
    String limit = "costate.limits.body-bytes";
    assertProblem(client.post("/jobs", "application/json", large), 413, limit);
    assertProblem(client.multipart("/gradient", Part.file("request", large)), 413, limit);
    for (String type : List.of("text/csv", "multipart/form-data; boundary=b")) {
      Answer chunked =
          client
              .with("Content-Type", type)
              .send(
                  "POST",
                  "/imports/table",
                  BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(large)));
      assertProblem(chunked, 413, limit);
    }
  }

  @Test
  void aBodyTooLargeForMemoryIsReadBackWhole() {
    Client roomy = Service.shared().client();
    String padded = DECAY.replace(", ", "," + " ".repeat(70_001));
    assertThat(roomy.multipart("/gradient", Part.field("request", padded)).expect(200))
        .isEqualTo(roomy.post("/gradient", DECAY).json());
  }

  @Test
  void aSolveOfATrillionStepsEndsAtTheTimeLimit() {
    for (String route : List.of("/gradient", "/simulate")) {
      assertProblem(client.post(route, Requests.ENDLESS_SOLVE), 422, "costate.limits.call-seconds");
    }
  }

  @Test
  void definitionsThatDoubleAtEachLevelAreNotExpanded() {
    String doubling =
        IntStream.range(1, 200)
            .mapToObj(i -> "\"d%d\": \"(d%d + d%d)/2\"".formatted(i, i - 1, i - 1))
            .collect(Collectors.joining(", ", "{\"d0\": \"k*x\", ", "}"));
    String model = "{\"model\": {\"equations\": {\"x\": \"-d199\"}, \"definitions\": %s}}";
    Client patient = Service.shared().client();
    String rate = "/gradient/parameters/k";
    assertThat(
            patient
                .post("/gradient", with(DECAY, model.formatted(doubling)))
                .expect(200)
                .at(rate)
                .doubleValue())
        .isCloseTo(patient.post("/gradient", DECAY).json().at(rate).doubleValue(), within(1e-6));
  }

  @Test
  void streamsAndWaitsAreBoundedAndHoldNoRequestThread()
      throws IOException, InterruptedException, ExecutionException {
    String job = submit(client, DECAY);
    ExecutorService callers = Executors.newCachedThreadPool();
    List<Future<Answer>> waits = new ArrayList<>();
    for (int i = 0; i <= STREAMS; i++) {
      waits.add(callers.submit(() -> client.get(job + "?wait=100")));
    }
    Future<Answer> oneTooMany =
        await()
            .until(() -> waits.stream().filter(Future::isDone).findAny(), Optional::isPresent)
            .get();
    waits.remove(oneTooMany);
    assertProblem(oneTooMany.get(), 429, "costate.limits.open-waits");
    client.post("/jobs?wait=100", DECAY).expect(202);
    List<Events> streams = openAll(job);
    client.post(job + "/cancel", "").expect(200);
    for (Events stream : streams) {
      assertThat(stream.rest()).last().matches(event -> event.name().equals("end"));
    }
    for (Future<Answer> wait : waits) {
      assertThat(wait.get().expect(200).get("status").asString()).isEqualTo("cancelled");
    }
    callers.shutdown();
  }

  @Test
  void aStreamPastTheLimitIsA429UntilAListenerVanishes() throws IOException {
    String job = submit(client, DECAY);
    List<Events> streams = openAll(job);
    Answer refused = client.get(job + "/events");
    assertProblem(refused, 429, "costate.limits.open-streams");
    assertThat(refused.header("Retry-After")).isNotBlank();
    streams.remove(0).close();
    streams.add(openWhenFree(job));
    client.delete(job);
    for (Events stream : streams) {
      assertThat(stream.rest()).isEmpty();
    }
  }

  private static List<Events> openAll(String job) {
    List<Events> streams = new ArrayList<>();
    for (int i = 0; i < STREAMS; i++) {
      streams.add(openWhenFree(job));
    }
    return streams;
  }

  private static Events openWhenFree(String job) {
    return await()
        .pollDelay(Duration.ZERO)
        .until(() -> new Events(client, job + "/events"), e -> e.response.statusCode() == 200);
  }

  @Test
  void aFullGateRefusesAllButWorkThatNeedsNothing() {
    Bulkhead gate = new Bulkhead(2, Duration.ZERO, "full");
    assertThat(gate.pass(1, () -> gate.pass(1, () -> "both"))).isEqualTo("both");
    assertThat(gate.pass(2, () -> gate.pass(0, () -> "free"))).isEqualTo("free");
    assertThatThrownBy(() -> gate.pass(2, () -> gate.pass(1, () -> "third")))
        .isInstanceOfSatisfying(
            ApiException.class, e -> assertThat(e.problem().status()).isEqualTo(429));
    assertThat(gate.pass(2, () -> "released")).isEqualTo("released");
  }

  @Test
  void differentModelsLeaveClassMemoryFlat() {
    // The first models fill the cache of compiled code. Its count may still rise for a while, as
    // small classes replace the large ones of earlier tests, but a leak would show in every batch.
    ModelChurn.Classes full = ModelChurn.run(Service.shared().client(), 0, 1300);
    ModelChurn.Classes later = ModelChurn.run(Service.shared().client(), 1300, 1600);
    for (int first = 1600; first < 3100 && later.loaded() - full.loaded() >= 100; first += 300) {
      full = later;
      later = ModelChurn.run(Service.shared().client(), first, first + 300);
    }
    assertThat(later.everLoaded() - full.everLoaded()).isGreaterThanOrEqualTo(300);
    assertThat(later.loaded() - full.loaded()).isLessThan(100);
  }
}
