package org.costate.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.costate.web.Client.Answer;
import tools.jackson.databind.JsonNode;

/** What every error must look like. */
public final class Problems {
  private Problems() {}

  public static JsonNode assertProblem(Answer answer, int status, String... mentions) {
    JsonNode problem = answer.expect(status);
    assertThat(answer.header("Content-Type")).startsWith("application/problem+json");
    assertThat(problem.get("status").asInt()).isEqualTo(status);
    assertThat(problem.get("title").asString()).isNotBlank();
    assertThat(problem.get("detail").asString()).isNotBlank();
    assertThat(answer.text()).doesNotContain("Exception", "org.costate", "java.");
    for (String mention : mentions) {
      assertThat(answer.text()).contains(mention);
    }
    return problem;
  }
}
