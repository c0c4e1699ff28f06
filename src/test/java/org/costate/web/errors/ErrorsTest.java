package org.costate.web.errors;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Problems.assertProblem;
import static org.costate.web.Requests.DECAY;
import static org.costate.web.Requests.with;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.costate.web.Client;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.costate.web.RawHttp;
import org.costate.web.Requests;
import org.costate.web.Service;
import org.costate.web.io.ApiJson;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.mock.web.MockHttpServletResponse;
import tools.jackson.databind.JsonNode;

class ErrorsTest {
  private final Client client = Service.shared().client();

  @ParameterizedTest
  @ValueSource(strings = {"", "{", "name=decay", "{\"name\": \"a\"} trailing", "{\"t0\": NaN}"})
  void aBodyThatIsNotJsonIsA400(String body) {
    for (String route : List.of("/jobs", "/gradient", "/simulate")) {
      assertProblem(client.post(route, body), 400);
    }
  }

  @Test
  void aWrongRequestNamesEveryFault() {
    String wrong = with(DECAY, "{\"model\": {\"equations\": {\"x\": \"-q*x\", \"y\": \"x\"}}}");
    JsonNode problem = assertProblem(client.post("/jobs", wrong), 422);
    assertThat(problem.get("errors").valueStream().map(fault -> fault.get("pointer").asString()))
        .contains("/model/equations/x")
        .anyMatch(pointer -> pointer.startsWith("/initial"));
  }

  @ParameterizedTest
  @CsvSource({
    "/jobs?status=done, status",
    "/jobs?page=-1, page",
    "/jobs?size=0, size",
    "/jobs?size=many, size",
    "/jobs?size=1&size=2, size",
    "/jobs?staus=failed, staus",
    "/jobs/x?wait=-1, wait",
    "/jobs/x?wait=NaN, wait",
    "/jobs/x/snapshots?after=1.5, after",
    "/jobs/x/trajectory?format=xml, format",
    "/jobs/x/trajectory?step=-1, step"
  })
  void aBadQueryParameterIsNamed(String path, String name) {
    assertThat(assertProblem(client.get(path), 400).at("/errors/0/parameter").asString())
        .isEqualTo(name);
  }

  @Test
  void routingFaultsAreProblemDocumentsEvenForABrowser() {
    Client browser = client.with("Accept", "text/html");
    assertProblem(browser.get("/nowhere"), 404);
    assertProblem(browser.get("/error"), 404);
    assertProblem(browser.get("/models"), 406, "application/json");
    assertProblem(client.get("/models/logistc"), 404, "logistic");
    assertProblem(client.get("/jobs/no-such-job"), 404);
    Answer wrongMethod = client.get("/gradient");
    assertProblem(wrongMethod, 405);
    assertThat(wrongMethod.header("Allow")).isEqualTo("POST");
  }

  @Test
  void aBodyOfAnotherKindIsA415() {
    assertProblem(client.post("/jobs", "application/zip", new byte[10]), 415, "petab");
    assertProblem(client.with("Content-Encoding", "gzip").post("/jobs", DECAY), 415);
  }

  @Test
  void aTableThatCurlHasFlattenedIsRefusedWithTheRemedy() {
    byte[] flat = Requests.DECAY_TABLE.replace("\n", "").getBytes(UTF_8);
    assertProblem(
        client.post("/imports/table", "application/x-www-form-urlencoded", flat),
        422,
        "--data-binary");
  }

  @Test
  void aFileNameInPlaceOfTheRequestIsRefusedWithTheRemedy() {
    assertProblem(client.post("/jobs", "examples/influenza.json"), 400, "-d @FILE");
    assertProblem(client.multipart("/jobs", Part.field("request", "model.json")), 400, "=@FILE");
  }

  @Test
  void partsThatAreMissingUnknownOrBrokenAreA400() {
    Part request = Part.file("request", DECAY);
    assertProblem(client.multipart("/jobs", Part.file("measurements", "t,x")), 400, "request");
    assertProblem(client.multipart("/jobs", request, Part.file("data", "")), 400, "measurements");
    assertProblem(client.multipart("/jobs", request, request), 400, "twice");
    assertProblem(client.post("/jobs", "multipart/form-data", new byte[10]), 400, "boundary");
    byte[] cutShort =
        "--b\r\nContent-Disposition: form-data; name=\"request\"\r\n\r\n{".getBytes(UTF_8);
    assertProblem(client.post("/jobs", "multipart/form-data; boundary=b", cutShort), 400);
    assertProblem(client.post("/imports/sbml", "application/xml", new byte[0]), 400, "file");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "GET /jobs/{id} HTTP/1.1",
        "GET /jobs/%zz HTTP/1.1",
        "GET /jobs?status=%zz HTTP/1.1",
        "GET /jobs;a=b HTTP/1.1",
        "GET /examples/../jobs HTTP/1.1",
        "TRACE /jobs HTTP/1.1",
        "POST /jobs HTTP/1.1\r\nContent-Length: many",
        "POST /jobs HTTP/1.1\r\nContent-Length: 100",
        "POST /jobs HTTP/1.1\r\nContent-Type: ;;/",
        "GET /jobs HTTP/1.1\r\nAccept: ;;/"
      })
  void brokenHttpGetsAProblemDocumentToo(String head) throws IOException {
    assertThat(RawHttp.send(Service.shared(), head + "\r\nHost: localhost"))
        .startsWith("HTTP/1.1 4")
        .contains("application/problem+json", "\"detail\"")
        .doesNotContain("Exception", "<html");
  }

  @Test
  void anOutageIsA503AndAnUnexpectedFailureHidesItsCause() throws IOException {
    MockHttpServletResponse outage = answerTo(new DataAccessResourceFailureException("secret"));
    assertThat(outage.getStatus()).isEqualTo(503);
    assertThat(outage.getHeader("Retry-After")).isNotBlank();
    MockHttpServletResponse bug = answerTo(new IllegalStateException("secret"));
    assertThat(bug.getStatus()).isEqualTo(500);
    assertThat(outage.getContentAsString() + bug.getContentAsString()).doesNotContain("secret");
  }

  private static MockHttpServletResponse answerTo(Exception failure) throws IOException {
    MockHttpServletResponse response = new MockHttpServletResponse();
    new ProblemAdvice().answer(failure, new MockHttpServletRequest(), response);
    return response;
  }

  @Test
  void numbersThatAreNotFiniteAreWrittenAsNull() {
    Object numbers =
        List.of(Double.NaN, new double[] {1, Double.NEGATIVE_INFINITY}, Map.of("a", 1 / 0.0));
    assertThat(ApiJson.MAPPER.writeValueAsString(numbers))
        .isEqualTo("[null,[1.0,null],{\"a\":null}]");
  }
}
