package org.costate.release;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import tools.jackson.databind.JsonNode;

/** Finds the changes in a JSON Schema that break a client of the released one. */
final class SchemaComparison {
  private static final Set<String> STRUCTURE =
      Set.of("type", "properties", "required", "items", "additionalProperties");

  private final OpenApiDocument released;
  private final OpenApiDocument current;

  /** Each named schema is judged once, which also ends the descent into one that holds itself. */
  private final Set<List<JsonNode>> judged = new HashSet<>();

  SchemaComparison(OpenApiDocument released, OpenApiDocument current) {
    this.released = released;
    this.current = current;
  }

  List<String> breaks(String where, JsonNode before, JsonNode now, Direction direction) {
    List<String> breaks = new ArrayList<>();
    if (before.equals(now) && !before.isObject()) {
      return breaks;
    }
    if (before.has("$ref")
        && !judged.add(List.of(released.resolve(before), current.resolve(now)))) {
      return breaks;
    }
    if (now.isBoolean()
        && !now.asBoolean()
        && (direction == Direction.REQUEST || before.isObject())) {
      return List.of(where + " is no longer allowed");
    }
    List<? extends JsonNode> oldArms = released.alternatives(before);
    List<? extends JsonNode> newArms = current.alternatives(now);
    for (JsonNode arm : oldArms) {
      List<? extends JsonNode> heirs =
          newArms.stream().filter(one -> admits(one, arm) || admits(arm, one)).toList();
      if (direction == Direction.REQUEST) {
        heirs = heirs.stream().filter(one -> admits(one, arm)).toList();
      }
      if (!heirs.isEmpty()) {
        breaks.addAll(breaksOfAlternative(where, arm, closest(arm, heirs, direction), direction));
      } else if (direction == Direction.REQUEST || !type(arm).equals("null")) {
        breaks.add(where + " can no longer be " + type(arm));
      }
    }
    for (JsonNode arm : newArms) {
      if (direction == Direction.RESPONSE && oldArms.stream().noneMatch(one -> admits(one, arm))) {
        breaks.add(where + " can now be " + type(arm));
      }
    }
    return breaks;
  }

  /** Of several alternatives of one type, the one that breaks least takes the old one's place. */
  private JsonNode closest(JsonNode before, List<? extends JsonNode> heirs, Direction direction) {
    return heirs.stream()
        .min(Comparator.comparingInt(heir -> countBreaks(before, heir, direction)))
        .orElseThrow();
  }

  private int countBreaks(JsonNode before, JsonNode now, Direction direction) {
    var trial = new SchemaComparison(released, current);
    trial.judged.addAll(judged);
    return trial.breaksOfAlternative("", before, now, direction).size();
  }

  private List<String> breaksOfAlternative(
      String where, JsonNode before, JsonNode now, Direction direction) {
    List<String> breaks = new ArrayList<>();
    for (Map.Entry<String, JsonNode> field : before.path("properties").properties()) {
      String name = where + "/" + field.getKey();
      JsonNode heir = now.path("properties").path(field.getKey());
      if (heir.isMissingNode()) {
        breaks.add(name + " is gone");
      } else {
        breaks.addAll(breaks(name, field.getValue(), heir, direction));
      }
    }
    if (direction == Direction.REQUEST) {
      requiredOnlyBy(now, before)
          .forEach(one -> breaks.add(where + "/" + one + " is now required"));
    } else {
      requiredOnlyBy(before, now)
          .forEach(one -> breaks.add(where + "/" + one + " is now optional"));
    }
    for (String content : List.of("items", "additionalProperties")) {
      breaks.addAll(breaks(where + "/*", before.path(content), now.path(content), direction));
    }
    Set<String> constraints = new TreeSet<>(before.propertyNames());
    constraints.addAll(now.propertyNames());
    constraints.removeAll(STRUCTURE);
    for (String keyword : constraints) {
      var change = new ConstraintChange(keyword, before.path(keyword), now.path(keyword));
      if (!change.isCompatible(direction)) {
        breaks.add(where + " " + change);
      }
    }
    return breaks;
  }

  private static List<String> requiredOnlyBy(JsonNode schema, JsonNode other) {
    List<JsonNode> shared = other.path("required").valueStream().toList();
    return schema
        .path("required")
        .valueStream()
        .filter(name -> !shared.contains(name))
        .map(JsonNode::asString)
        .toList();
  }

  private static boolean admits(JsonNode wider, JsonNode narrower) {
    return !wider.has("type")
        || type(wider).equals(type(narrower))
        || (type(wider).equals("number") && type(narrower).equals("integer"));
  }

  private static String type(JsonNode alternative) {
    return alternative.has("type") ? alternative.get("type").asString() : "anything";
  }
}
