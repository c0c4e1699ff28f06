package org.costate.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.costate.web.Client.JSON;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class OpenApiTest {
  private static final Path STORED = Path.of("openapi/costate.json");

  private final Client client = Service.shared().client();
  private final String text = client.get("/v3/api-docs").text();
  private final JsonNode document = JSON.readTree(text);

  private JsonNode resolved(JsonNode node) {
    return node.has("$ref") ? document.requiredAt(node.get("$ref").asString().substring(1)) : node;
  }

  @Test
  void theStoredDocumentIsTheServedOne() throws IOException {
    if (System.getenv("UPDATE_OPENAPI") != null) {
      Files.writeString(STORED, text + "\n");
    }
    assertThat(JSON.readTree(STORED).equals(document))
        .withFailMessage(
            "%s is stale. Run: UPDATE_OPENAPI=1 ./mvnw test -Dtest=OpenApiTest", STORED)
        .isTrue();
  }

  @Test
  void everyFieldHasADescriptionAndAType() {
    List<String> lacking = new ArrayList<>();
    for (Map.Entry<String, JsonNode> schema : document.at("/components/schemas").properties()) {
      for (Map.Entry<String, JsonNode> field : schema.getValue().path("properties").properties()) {
        JsonNode about = field.getValue();
        boolean typed = about.has("type") || about.has("$ref") || about.has("oneOf");
        if (!typed || !about.has("description")) {
          lacking.add(schema.getKey() + "." + field.getKey());
        }
      }
    }
    assertThat(document.at("/components/schemas/Request/properties").size()).isGreaterThan(10);
    assertThat(lacking).as("fields to describe, as in openapi-patch.yaml").isEmpty();
  }

  @Test
  void everyRouteAndParameterIsDescribedAndEveryReferenceLeadsSomewhere() {
    for (JsonNode path : document.get("paths")) {
      for (JsonNode operation : path) {
        assertThat(operation.has("summary")).as("%s", operation).isTrue();
        assertThat(operation.path("parameters")).allMatch(one -> resolved(one).has("description"));
      }
    }
    assertThat(document.findParents("$ref")).isNotEmpty().allMatch(one -> resolved(one).isObject());
  }

  @Test
  void everyExampleRunsAsItStands() {
    int ran = 0;
    for (Map.Entry<String, JsonNode> path : document.get("paths").properties()) {
      JsonNode bodies = path.getValue().at("/post/requestBody/content");
      for (Map.Entry<String, JsonNode> body : bodies.properties()) {
        for (JsonNode example : body.getValue().path("examples")) {
          JsonNode value = resolved(example).get("value");
          byte[] bytes = (value.isString() ? value.asString() : value.toString()).getBytes(UTF_8);
          boolean job = path.getKey().equals("/jobs");
          JsonNode answer =
              client
                  .post(path.getKey() + (job ? "?wait=60" : ""), body.getKey(), bytes)
                  .expect(200);
          assertThat(!job || answer.at("/result/converged").asBoolean()).as("%s", answer).isTrue();
          assertThat(undescribed(answer, answerSchema(path.getValue()))).isEmpty();
          ran++;
        }
      }
    }
    assertThat(ran).isGreaterThanOrEqualTo(10);
  }

  @Test
  void swaggerUiOpensEachRouteOnABodyWithAnExample() {
    for (String route : List.of("/jobs", "/simulate", "/imports/table", "/imports/sbml")) {
      JsonNode bodies = document.get("paths").get(route).at("/post/requestBody/content");
      assertThat(bodies.iterator().next().has("examples")).as(route).isTrue();
      // Swagger UI does not send an example that is under an XML type.
      assertThat(bodies.propertyNames().iterator().next()).doesNotContain("xml");
    }
  }

  private static JsonNode answerSchema(JsonNode path) {
    return path.requiredAt("/post/responses/200/content/application~1json/schema");
  }

  /** The fields of an answer that its schema does not have. */
  private List<String> undescribed(JsonNode value, JsonNode schema) {
    JsonNode whole = resolved(schema);
    List<String> unknown = new ArrayList<>();
    if (value.isArray()) {
      value.forEach(item -> unknown.addAll(undescribed(item, whole.path("items"))));
    }
    for (Map.Entry<String, JsonNode> field : value.properties()) {
      JsonNode own = whole.path("properties").path(field.getKey());
      if (whole.has("properties") && own.isMissingNode()) {
        unknown.add(field.getKey());
      }
      unknown.addAll(
          undescribed(
              field.getValue(), own.isMissingNode() ? whole.path("additionalProperties") : own));
    }
    return unknown;
  }
}
