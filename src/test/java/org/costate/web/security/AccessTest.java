package org.costate.web.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.costate.web.Problems.assertProblem;
import static org.costate.web.Requests.DECAY;
import static org.costate.web.Requests.finish;

import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Map;
import org.costate.web.Client;
import org.costate.web.Client.Answer;
import org.costate.web.RawHttp;
import org.costate.web.Service;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

class AccessTest {
  private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";

  private final Client open = Service.shared().client();
  private final Client stranger = Service.keyed().client();
  private final Client alice = stranger.with("Authorization", "Bearer " + Service.ALICE);
  private final Client bob = stranger.with("X-API-Key", Service.BOB);

  private static void checkExposure(Map<String, String> settings) {
    Binder binder = new Binder(new MapConfigurationPropertySource(settings));
    ExposureCheck.checkExposure(
        binder.bindOrCreate("costate.access", AccessSettings.class), binder);
  }

  @Test
  void withoutKeysTheServiceListensOnLoopbackAndWillNotStartElsewhere() {
    assertThat(Service.shared().context().getEnvironment().getProperty("server.address"))
        .isEqualTo("127.0.0.1");
    assertThatThrownBy(() -> Service.start("--server.address=0.0.0.0"))
        .hasStackTraceContaining("costate.access.allow-unauthenticated=true");
    assertThatThrownBy(() -> checkExposure(Map.of())).hasMessageContaining("server.address");
    assertThatThrownBy(
            () -> checkExposure(Map.of("server.address", "::1", "management.server.port", "9000")))
        .hasMessageContaining("management.server.address");
  }

  @Test
  void aKeyOrPlainWordsAllowAnotherAddress() {
    for (String setting : List.of("keys.lab", "allow-unauthenticated")) {
      Map<String, String> settings =
          Map.of("server.address", "0.0.0.0", "costate.access." + setting, "true");
      assertThatCode(() -> checkExposure(settings)).doesNotThrowAnyException();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"evil.example", "localhost.evil.example", "127.0.0.1.evil.example:80"})
  void withoutKeysAForeignHostIsRefused(String host) throws IOException {
    assertThat(RawHttp.send(Service.shared(), "GET /jobs HTTP/1.1\r\nHost: " + host))
        .startsWith("HTTP/1.1 403")
        .contains("costate.access.hosts");
  }

  @ParameterizedTest
  @ValueSource(strings = {"localhost", "LOCALHOST:9", "[::1]:8080"})
  void loopbackIsNotForeignUnderAnyName(String host) throws IOException {
    assertThat(RawHttp.send(Service.shared(), "GET /models HTTP/1.1\r\nHost: " + host))
        .startsWith("HTTP/1.1 200");
  }

  @Test
  void withoutKeysOnlyTheServicesOwnPageMayDriveIt() {
    for (String origin : List.of("https://evil.example", "null", "http://127.0.0.1:1")) {
      assertProblem(open.with("Origin", origin).post("/jobs", DECAY), 403, "Origin");
    }
    open.with("Origin", open.url()).post("/gradient", DECAY).expect(200);
  }

  @Test
  void withKeysEveryRouteNeedsOne() {
    for (String path :
        List.of("/jobs", "/jobs/x/plot.svg", "/jobs/x/events", "/models", "/actuator/prometheus")) {
      Answer answer = stranger.get(path);
      assertProblem(answer, 401);
      assertThat(answer.header("WWW-Authenticate")).startsWith("Bearer");
    }
    for (String path : List.of("/jobs", "/gradient", "/simulate", "/imports/table")) {
      assertProblem(stranger.with("X-API-Key", Service.ALICE + "x").post(path, DECAY), 401);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"/", "/examples", "/swagger-ui/index.html", "/v3/api-docs", "/actuator/health"})
  void whatHoldsNoUsersDataStaysOpen(String path) {
    assertThat(stranger.get(path).status()).isEqualTo(200);
  }

  @Test
  void aKeySeesOnlyItsOwnJobs() {
    String job = finish(alice.with("Idempotency-Key", "same"), DECAY);
    for (String route :
        List.of(
            "",
            "?wait=1",
            "/snapshots",
            "/events",
            "/trajectory",
            "/request",
            "/result",
            "/plot.svg",
            "/petab/parameters.tsv",
            "/petab/simulations.tsv")) {
      assertProblem(bob.get(job + route), 404, "no such job");
    }
    assertProblem(bob.post(job + "/cancel", ""), 404);
    assertProblem(bob.delete(job), 404);
    assertThat(finish(bob.with("Idempotency-Key", "same"), DECAY)).isNotEqualTo(job);
    String id = alice.get(job).expect(200).get("id").asString();
    assertThat(alice.get("/jobs").text()).contains(id);
    assertThat(bob.get("/jobs").text()).doesNotContain(id);
  }

  @Test
  void aListedOriginGetsCorsOnAnswersErrorsAndStreams() {
    String job = finish(alice, DECAY);
    Client page = alice.with("Origin", Service.LISTED_ORIGIN);
    for (Answer answer :
        List.of(
            page.get(job + "?wait=1"),
            page.get(job + "/events"),
            stranger.with("Origin", Service.LISTED_ORIGIN).get(job),
            preflight(Service.LISTED_ORIGIN))) {
      assertThat(answer.headers().allValues(ALLOW_ORIGIN)).containsExactly(Service.LISTED_ORIGIN);
    }
    assertThat(preflight(Service.LISTED_ORIGIN).status()).isEqualTo(200);
    assertProblem(preflight("https://evil.example"), 403);
    assertThat(alice.with("Origin", "https://evil.example").get(job).header(ALLOW_ORIGIN))
        .isEmpty();
  }

  private Answer preflight(String origin) {
    return stranger
        .with("Origin", origin)
        .with("Access-Control-Request-Method", "POST")
        .with("Access-Control-Request-Headers", "authorization, idempotency-key")
        .send("OPTIONS", "/jobs", BodyPublishers.noBody());
  }

  @Test
  void aWeakOrRepeatedKeyIsRefusedWithoutShowingIt() {
    assertThatThrownBy(() -> new ApiKeys(Map.of("lab", "hunter2")))
        .hasMessageContaining("costate.access.keys.lab")
        .hasMessageNotContaining("hunter2");
    assertThatThrownBy(() -> new ApiKeys(Map.of("a", Service.ALICE, "b", Service.ALICE)))
        .hasMessageContaining("same secret")
        .hasMessageNotContaining(Service.ALICE);
  }

  @Test
  void thePageAndThePlotRunNoInlineScript() {
    assertThat(open.get("/").header("Content-Security-Policy"))
        .contains("default-src 'none'", "script-src 'self';")
        .doesNotContain("unsafe");
    assertThat(open.get(finish(open, DECAY) + "/plot.svg").header("Content-Security-Policy"))
        .contains("default-src 'none'", "sandbox")
        .doesNotContain("script-src");
  }
}
