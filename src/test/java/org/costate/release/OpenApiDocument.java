package org.costate.release;

import static org.costate.web.Client.JSON;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** An OpenAPI 3.1 document. */
record OpenApiDocument(JsonNode root) {
  /** These keywords are for readers, and change nothing that is sent. */
  private static final Set<String> PROSE =
      Set.of("description", "summary", "title", "example", "examples", "deprecated");

  /** The document of this checkout, which OpenApiTest holds equal to the served one. */
  static OpenApiDocument current() {
    return read(Path.of("openapi/costate.json"));
  }

  static OpenApiDocument read(Path file) {
    return new OpenApiDocument(JSON.readTree(file));
  }

  /** The node's keywords laid over those that it refers to, without prose. */
  ObjectNode resolve(JsonNode node) {
    ObjectNode whole =
        node.has("$ref")
            ? resolve(root.requiredAt(node.get("$ref").asString().substring(1)))
            : JSON.createObjectNode();
    node.forEachEntry(whole::set);
    return whole.remove(PROSE).without("$ref");
  }

  /** The schema as a choice of schemas that each have at most one type. */
  List<ObjectNode> alternatives(JsonNode schema) {
    ObjectNode whole = resolve(schema);
    List<ObjectNode> alternatives = new ArrayList<>();
    if (whole.has("oneOf")) {
      for (JsonNode arm : whole.remove("oneOf")) {
        alternatives.addAll(alternatives(whole.deepCopy().setAll(resolve(arm))));
      }
    } else if (whole.path("type").isArray()) {
      whole.get("type").forEach(type -> alternatives.add(whole.deepCopy().set("type", type)));
    } else {
      alternatives.add(whole);
    }
    return alternatives;
  }
}
