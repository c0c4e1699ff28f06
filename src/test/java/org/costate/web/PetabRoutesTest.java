package org.costate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Problems.assertProblem;

import org.costate.imports.petab.SampleProblem;
import org.costate.web.Client.Answer;
import org.costate.web.Client.Part;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class PetabRoutesTest {
  private final Client client = Service.shared().client();
  private final byte[] zip = SampleProblem.decay().zip();

  @Test
  void aZipIsFittedUnderTheSettingsBesideItAndComesBackAsTables() {
    Answer answer =
        client.multipart(
            "/jobs?wait=60",
            Part.file("petab", zip),
            Part.field("request", "{\"name\": \"mine\", \"optimizer\": {\"starts\": 3}}"));
    JsonNode job = answer.expect(200);
    assertThat(job.get("name").asString()).isEqualTo("mine");
    assertThat(job.at("/result/starts/count").asInt()).isEqualTo(3);
    String tables = answer.header("Location") + "/petab/";
    String estimate = job.at("/result/estimates/parameters").iterator().next().asString();
    assertThat(client.get(tables + "parameters.tsv").text()).contains("parameterId\t", estimate);
    assertThat(client.get(tables + "simulations.tsv").text()).contains("\tsimulation");
  }

  @Test
  void anImportedRequestHasTheGradientOfItsZip() {
    JsonNode request = client.post("/imports/petab", "application/zip", zip).expect(200);
    assertThat(client.multipart("/imports/petab", Part.file("file", zip)).json())
        .isEqualTo(request);
    assertThat(client.post("/gradient", request).expect(200))
        .isEqualTo(client.multipart("/gradient", Part.file("petab", zip)).json());
  }

  @Test
  void settingsBesideAZipAreCheckedLikeAnyRequest() {
    Part problem = Part.file("petab", zip);
    assertProblem(client.multipart("/jobs", problem, Part.field("request", "{")), 400);
    assertProblem(
        client.multipart("/jobs", problem, Part.field("request", "{\"optimiser\": {}}")),
        422,
        "optimizer");
  }
}
