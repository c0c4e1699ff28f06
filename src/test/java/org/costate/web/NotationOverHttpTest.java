package org.costate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Typed equations with a table, and derived quantities in a stored result. */
class NotationOverHttpTest {
  private static JsonNode finished(String request) {
    JsonNode job = Service.shared().client().post("/jobs?wait=60", request).json();
    assertThat(job.path("status").asString()).as("%s", job).isEqualTo("succeeded");
    return job;
  }

  @ParameterizedTest
  @ValueSource(strings = {"x'", "x′", "dx/dt", "X’ (m/s)"})
  void aColumnOfVelocitiesIsNotTakenForThePosition(String header) {
    JsonNode job =
        finished(
            """
            {"model": {"equations": {"x''": "-g", "x(0)": 0, "x'(0)": 0}}, "parameters": {"g": {"guess": 1}},
             "measurements": {"csv": "t,%s\\n1,-10\\n2,-20\\n3,-30"}}"""
                .formatted(header));

    assertThat(job.at("/result/estimates/parameters/g").asDouble()).isCloseTo(10, within(1e-6));
  }

  @Test
  void eachGroupOfAReactionGetsItsRowsInTheResult() {
    JsonNode job =
        finished(
            """
            {"model": {"equations": {"A -> B": "k", "A(0)": "dose", "B(0)": 0}}, "parameters": {"k": {"guess": 1}},
             "derived": {"half": "ln(2)/k", "made": "at(B, 2*half)"},
             "measurements": {"groupBy": "id", "csv": "id,dose,t,[A]\\na,8,1,4\\na,8,2,2\\nb,4,1,2\\nb,4,2,1"}}""");

    assertThat(job.at("/result/derived/half/value").asDouble()).isCloseTo(1, within(1e-6));
    assertThat(job.at("/result/derived/experiments/b/made/value").asDouble())
        .isCloseTo(3, within(1e-6));
    String csv =
        Service.shared()
            .client()
            .get("/jobs/" + job.get("id").asString() + "/result?format=csv")
            .text();
    assertThat(csv.lines().map(line -> line.split(",", -1)[0]))
        .containsExactly(
            "unknown",
            "parameters.k",
            "derived.half",
            "derived.experiments.a.made",
            "derived.experiments.b.made");
  }
}
