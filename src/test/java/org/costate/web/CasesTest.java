package org.costate.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Requests whose answers were computed independently: closed forms, SciPy, certified values. */
class CasesTest {
  private final Client client = Service.shared().client();

  static List<Path> cases() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("src/test/resources/cases"))) {
      return files.filter(file -> file.toString().endsWith(".json")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void theServiceGivesTheIndependentAnswer(Path file) {
    JsonNode whole = JSON.readTree(file);
    String route = whole.get("post").asString();
    ObjectNode request = (ObjectNode) whole.get("request");
    JsonNode expect = whole.get("expect");
    if (expect.has("status")) {
      String refusal = client.post(route, request).expect(expect.get("status").asInt()).toString();
      assertThat(refusal).as("%s", file).contains(strings(expect.get("mentions")));
    } else if (route.equals("/gradient")) {
      checkGradient(file, request, expect, "{}", 1e-5);
      checkGradient(file, request, expect, "{\"gradient\": \"adjoint\", \"rtol\": 1e-10}", 1e-6);
      checkGradient(file, request, expect, "{\"gradient\": \"forward\", \"rtol\": 1e-10}", 1e-6);
    } else {
      checkJob(file, request, expect);
    }
  }

  /**
   * Each component is judged against the whole gradient, with every unknown scaled by its guess.
   */
  private void checkGradient(
      Path file, ObjectNode request, JsonNode expect, String solver, double tolerance) {
    JsonNode answer =
        client
            .post("/gradient", request.deepCopy().set("solver", JSON.readTree(solver)))
            .expect(200);
    double loss = expect.get("loss").doubleValue();
    assertThat(answer.path("loss").doubleValue())
        .as("%s %s loss", file, solver)
        .isCloseTo(loss, within(tolerance * Math.abs(loss)));
    Map<String, Double> scales = new HashMap<>();
    double size = 0;
    for (Map.Entry<String, JsonNode> wanted : expect.get("gradient").properties()) {
      double scale = sizeOf(at(request, wanted.getKey()).get("guess").doubleValue());
      scales.put(wanted.getKey(), scale);
      size = Math.hypot(size, scale * wanted.getValue().doubleValue());
    }
    for (Map.Entry<String, JsonNode> wanted : expect.get("gradient").properties()) {
      String name = wanted.getKey();
      assertThat(at(answer, "gradient." + name).doubleValue())
          .as("%s %s %s", file, solver, name)
          .isCloseTo(wanted.getValue().doubleValue(), within(tolerance * size / scales.get(name)));
    }
  }

  private void checkJob(Path file, ObjectNode request, JsonNode expect) {
    JsonNode job = client.post("/jobs?wait=120", request).expect(200);
    assertThat(job.get("status").asString()).as("%s %s", file, job).isEqualTo("succeeded");
    for (Map.Entry<String, JsonNode> entry : expect.properties()) {
      JsonNode wanted = entry.getValue();
      JsonNode found = at(job.get("result"), entry.getKey());
      String label = file + " " + entry.getKey();
      assertThat(found.isMissingNode()).as("%s is missing", label).isFalse();
      if (wanted.path(0).isNumber()) {
        double value = wanted.get(0).doubleValue();
        assertThat(found.doubleValue())
            .as(label)
            .isCloseTo(value, within(wanted.get(1).doubleValue() * sizeOf(value)));
      } else if (wanted.isArray()) {
        assertThat(strings(found)).as(label).containsExactlyInAnyOrderElementsOf(strings(wanted));
      } else {
        assertThat(found).as(label).isEqualTo(wanted);
      }
    }
  }

  private static double sizeOf(double value) {
    return value == 0 ? 1 : Math.abs(value);
  }

  private static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asString).toList();
  }

  /** Follows a dotted name, through objects by key and through lists by the items' names. */
  private static JsonNode at(JsonNode document, String dotted) {
    JsonNode node = document;
    for (String key : dotted.split("\\.", -1)) {
      node =
          node.isArray()
              ? node.valueStream()
                  .filter(item -> item.path("name").asString("").equals(key))
                  .findFirst()
                  .orElseThrow()
              : node.path(key);
    }
    return node;
  }
}
