package org.costate.release;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;

/**
 * Finds the changes in the routes that break a client of a released document. The usual library,
 * openapi-diff 2.1, misses a changed type in a document of version 3.1.
 */
final class OpenApiComparison {
  private static final List<String> METHODS =
      List.of("get", "put", "post", "delete", "options", "head", "patch", "trace");

  private final OpenApiDocument released;
  private final OpenApiDocument current;
  private final SchemaComparison schemas;
  private final List<String> breaks = new ArrayList<>();

  private OpenApiComparison(OpenApiDocument released, OpenApiDocument current) {
    this.released = released;
    this.current = current;
    schemas = new SchemaComparison(released, current);
  }

  static List<String> breaks(OpenApiDocument released, OpenApiDocument current) {
    var comparison = new OpenApiComparison(released, current);
    comparison.checkRoutes();
    comparison.checkSecuritySchemes();
    return comparison.breaks;
  }

  private void checkRoutes() {
    Map<String, JsonNode> before = operations(released);
    Map<String, JsonNode> now = operations(current);
    before.keySet().stream().filter(route -> !now.containsKey(route)).forEach(this::gone);
    before.keySet().retainAll(now.keySet());
    // Requests go first, so that a schema which a response only echoes is free to allow more.
    before.forEach((route, operation) -> checkRequest(route, operation, now.get(route)));
    before.forEach((route, operation) -> checkResponses(route, operation, now.get(route)));
  }

  private void checkRequest(String route, JsonNode before, JsonNode now) {
    checkParameters(route, parameters(released, before), parameters(current, now));
    JsonNode oldBody = released.resolve(before.path("requestBody"));
    JsonNode newBody = current.resolve(now.path("requestBody"));
    checkRequired(route + " body", oldBody, newBody);
    checkContent(route + " body", oldBody, newBody, Direction.REQUEST);
    if (!credentials(current, now).containsAll(credentials(released, before))) {
      breaks.add(route + " no longer takes the same credentials");
    }
  }

  private void checkParameters(
      String route, Map<String, JsonNode> before, Map<String, JsonNode> now) {
    before.forEach(
        (name, parameter) -> {
          String where = route + " " + name;
          JsonNode heir = now.get(name);
          if (heir == null) {
            gone(where);
            return;
          }
          if (!parameter.path("style").equals(heir.path("style"))
              || !parameter.path("explode").equals(heir.path("explode"))) {
            breaks.add(where + " is written differently");
          }
          checkSchema(where, parameter, heir, Direction.REQUEST);
        });
    now.forEach(
        (name, parameter) ->
            checkRequired(
                route + " " + name,
                before.getOrDefault(name, MissingNode.getInstance()),
                parameter));
  }

  private void checkResponses(String route, JsonNode before, JsonNode now) {
    for (Map.Entry<String, JsonNode> response : before.path("responses").properties()) {
      String where = route + " response " + response.getKey();
      JsonNode heir = now.path("responses").path(response.getKey());
      if (heir.isMissingNode()) {
        gone(where);
      } else {
        JsonNode oldResponse = released.resolve(response.getValue());
        JsonNode newResponse = current.resolve(heir);
        checkContent(where, oldResponse, newResponse, Direction.RESPONSE);
        checkEach(
            where, oldResponse.path("headers"), newResponse.path("headers"), Direction.RESPONSE);
      }
    }
  }

  private void checkContent(String where, JsonNode before, JsonNode now, Direction direction) {
    checkEach(where, before.path("content"), now.path("content"), direction);
  }

  /** Checks media types or headers, each of which holds a schema. */
  private void checkEach(String where, JsonNode before, JsonNode now, Direction direction) {
    before.forEachEntry(
        (name, holder) -> {
          if (now.has(name)) {
            checkSchema(where + " (" + name + ") ", holder, now.get(name), direction);
          } else {
            gone(where + " (" + name + ")");
          }
        });
  }

  private void checkSchema(String where, JsonNode before, JsonNode now, Direction direction) {
    breaks.addAll(
        schemas.breaks(
            where,
            released.resolve(before).path("schema"),
            current.resolve(now).path("schema"),
            direction));
  }

  private void checkRequired(String where, JsonNode before, JsonNode now) {
    if (now.path("required").asBoolean(false) && !before.path("required").asBoolean(false)) {
      breaks.add(where + " is now required");
    }
  }

  private void checkSecuritySchemes() {
    JsonNode now = current.root().at("/components/securitySchemes");
    released
        .root()
        .at("/components/securitySchemes")
        .forEachEntry(
            (name, scheme) -> {
              if (!released.resolve(scheme).equals(current.resolve(now.path(name)))) {
                breaks.add("security scheme " + name + " has changed");
              }
            });
  }

  private void gone(String what) {
    breaks.add(what + " is gone");
  }

  private static Map<String, JsonNode> operations(OpenApiDocument document) {
    Map<String, JsonNode> operations = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> path : document.root().required("paths").properties()) {
      for (String method : METHODS) {
        if (path.getValue().has(method)) {
          operations.put(method + " " + path.getKey(), path.getValue().get(method));
        }
      }
    }
    return operations;
  }

  private static Map<String, JsonNode> parameters(OpenApiDocument document, JsonNode operation) {
    Map<String, JsonNode> parameters = new LinkedHashMap<>();
    for (JsonNode declared : operation.path("parameters")) {
      JsonNode parameter = document.resolve(declared);
      parameters.put(
          parameter.get("in").asString() + " " + parameter.get("name").asString(), parameter);
    }
    return parameters;
  }

  private static List<JsonNode> credentials(OpenApiDocument document, JsonNode operation) {
    JsonNode owner = operation.has("security") ? operation : document.root();
    return owner.path("security").valueStream().toList();
  }
}
