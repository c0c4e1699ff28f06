package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.web.Problems.assertProblem;
import static org.costate.web.Requests.DECAY;
import static org.costate.web.Requests.DECAY_TABLE;
import static org.costate.web.Requests.finish;
import static org.costate.web.Requests.with;
import static org.costate.web.Requests.without;

import java.util.List;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class AnswersTest {
  private static final String NOISY =
      with(DECAY, "{\"measurements\": {\"times\": [1, 2, 3], \"values\": {\"x\": [4.1, 1.9, 1]}}}");

  private final Client client = Service.shared().client();

  private static List<List<String>> cells(Answer answer) {
    assertThat(answer.status()).as(answer.text()).isEqualTo(200);
    assertThat(answer.header("Content-Type")).startsWith("text/csv");
    return answer.text().lines().map(line -> List.of(line.split(",", -1))).toList();
  }

  @Test
  void aTrajectoryPredictsPastTheDataAndReplaysEarlierSteps() {
    String curves = finish(client, DECAY) + "/trajectory";
    JsonNode fitted = client.get(curves + "?from=0&to=6&points=7").expect(200);
    assertThat(fitted.at("/values/x/6").doubleValue()).isCloseTo(0.125, within(1e-5));
    assertThat(fitted.at("/measured/x/values")).hasToString("[4.0,2.0,1.0]");
    JsonNode first = client.get(curves + "?step=0&times=1,2").expect(200);
    assertThat(first.at("/values/x/1").doubleValue()).isCloseTo(8 * Math.exp(-0.6), within(1e-5));
    assertThat(first.has("band")).isFalse();
    assertProblem(client.get(curves + "?step=99999"), 404);
    assertProblem(client.get(curves + "?points=1"), 400, "points");
    assertProblem(client.get(curves + "?points=2000000000"), 422);
  }

  @Test
  void csvComesByFormatOrByAcceptAndHoldsTheBand() {
    String curves = finish(client, NOISY) + "/trajectory?times=2";
    List<List<String>> table = cells(client.get(curves + "&format=csv"));
    assertThat(cells(client.with("Accept", "*/*, text/csv").get(curves))).isEqualTo(table);
    assertThat(table.get(0)).containsExactly("time", "x", "x.lower", "x.upper");
    List<Double> row = table.get(1).stream().map(Double::valueOf).toList();
    assertThat(row.get(1)).isStrictlyBetween(row.get(2), row.get(3));
    assertThat(cells(client.get(curves + "&format=csv&band=false")).get(0)).hasSize(2);
    assertProblem(client.with("Accept", "application/xml").get(curves), 406);
  }

  @Test
  void theResultAsCsvHasTheNumbersOfTheJson() {
    String job = finish(client, NOISY);
    JsonNode result = client.get(job + "/result").expect(200);
    assertThat(result).isEqualTo(client.get(job).json().get("result"));
    assertThat(cells(client.get(job + "/result?format=csv")).get(1))
        .containsExactly(
            "parameters.k",
            result.at("/estimates/parameters/k").asString(),
            result.at("/standardErrors/parameters/k").asString(),
            result.at("/intervals/parameters.k/lower").asString(),
            result.at("/intervals/parameters.k/upper").asString());
  }

  @Test
  void aFailedJobHasNoResultButShowsWhy() {
    String job = finish(client, with(DECAY, "{\"model\": {\"equations\": {\"x\": \"k*x^2\"}}}"));
    assertThat(client.get(job).json().at("/error/detail").asString()).isNotBlank();
    assertProblem(client.get(job + "/result"), 409);
  }

  @Test
  void usersNamesStayTextInCsvAndInThePlot() {
    String named =
        with(
            without(DECAY, "measurements"),
            """
            {"name": "<script>alert(1)</script>", "experiments": [
              {"name": "=cmd", "measurements": {"times": [1, 2], "values": {"x": [4, 2]}}}]}
            """);
    String job = finish(client, named);
    Answer table = client.get(job + "/trajectory?format=csv");
    assertThat(cells(table).get(1).get(0)).endsWith("'=cmd");
    assertThat(table.header("Content-Disposition")).endsWith("filename=\"trajectory.csv\"");
    Answer plot = client.get(job + "/plot.svg");
    assertThat(plot.header("Content-Type")).startsWith("image/svg+xml");
    assertThat(plot.text()).contains("<svg", "&lt;script").doesNotContain("<script");
  }

  @Test
  void datesComeBackOnTheAxisThatTheyCameIn() {
    String dated = "date,x\n2020-03-01,8\n2020-03-02,4\n2020-03-03,2.1\n";
    String job =
        client
            .multipart(
                "/jobs?wait=60",
                Part.file("request", without(DECAY, "measurements")),
                Part.file("measurements", dated))
            .header("Location");
    assertThat(cells(client.get(job + "/trajectory?times=5&format=csv")).get(1))
        .startsWith("5", "2020-03-06");
  }

  @Test
  void theStoredRequestRepeatsTheJob() {
    String job = finish(client, NOISY);
    String again = finish(client, client.get(job + "/request").text());
    assertThat(client.get(again + "/result").json()).isEqualTo(client.get(job + "/result").json());
    assertProblem(client.get(job + "/petab/parameters.tsv"), 404, "PEtab");
  }

  @Test
  void aGradientIsTheSameFromColumnsAFileAndAnImportedTable() {
    String model = without(DECAY, "measurements");
    JsonNode gradient = client.post("/gradient", DECAY).expect(200).get("gradient");
    JsonNode uploaded =
        client
            .multipart(
                "/gradient",
                Part.file("request", model),
                Part.file("measurements", "time,x,other\n1,4,0\n2,2,0\n3,1,0\n"))
            .expect(200);
    assertThat(uploaded.get("gradient")).isEqualTo(gradient);
    assertThat(uploaded.get("warnings").toString()).contains("other");
    JsonNode table =
        client
            .post(
                "/imports/table?timeColumn=time",
                "application/x-www-form-urlencoded",
                DECAY_TABLE.getBytes(UTF_8))
            .expect(200);
    String imported = with(model, "{\"measurements\": " + table + "}");
    assertThat(client.post("/gradient", imported).expect(200).get("gradient")).isEqualTo(gradient);
  }

  @Test
  void theTraceStartsFromTheDerivativeByTheInitialValue() {
    String request = with(DECAY, "{\"initial\": {\"x\": {\"guess\": 8}}}");
    JsonNode answer = client.post("/gradient?trace=true", request).expect(200);
    assertThat(answer.at("/adjoint/states/x/0").doubleValue())
        .isCloseTo(answer.at("/gradient/initial/x").doubleValue(), within(1e-6));
    assertThat(client.post("/gradient", request).json().has("adjoint")).isFalse();
  }

  @Test
  void aSimulationHasNullWhereAFormulaHasNoValue() {
    String request =
        """
        {"model": {"equations": {"x": "-x"}, "observables": {"time": "log(x - 0.5)"}},
         "initial": {"x": 1}, "t0": 0, "times": [0, 1]}
        """;
    JsonNode values = client.post("/simulate", request).expect(200).get("values");
    assertThat(values.at("/x/1").doubleValue()).isCloseTo(Math.exp(-1), within(1e-7));
    assertThat(values.at("/time/1").isNull()).isTrue();
    List<List<String>> table = cells(client.post("/simulate?format=csv", request));
    assertThat(table.get(0)).containsExactly("time_", "x", "time");
    assertThat(table.get(2)).startsWith("1").endsWith("");
  }

  @Test
  void aPreviewIsTheCurveAtTheGuess() {
    JsonNode preview = client.post("/trajectory?times=2", DECAY).expect(200);
    assertThat(preview.at("/values/x/0").doubleValue()).isCloseTo(8 * Math.exp(-0.6), within(1e-6));
  }

  @Test
  void aSolveThatFailsIsA422WithItsRemedy() {
    String blowUp = with(DECAY, "{\"model\": {\"equations\": {\"x\": \"k*x^2\"}}}");
    assertProblem(client.post("/gradient", blowUp), 422, "0.41");
  }

  @Test
  void everyCatalogueModelSimulatesAtItsDefaults() {
    JsonNode models = client.get("/models").expect(200).get("items");
    assertThat(models.size()).isGreaterThanOrEqualTo(9);
    for (JsonNode model : models) {
      assertThat(client.get("/models/" + model.get("id").asString()).json()).isEqualTo(model);
      String request =
          "{\"model\": {\"id\": %s}, \"times\": %s}".formatted(model.get("id"), model.get("times"));
      assertThat(client.post("/simulate", request).expect(200).get("values").propertyNames())
          .containsAll(model.get("equations").propertyNames());
    }
  }
}
