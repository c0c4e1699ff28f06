package org.costate.release;

import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;

/** A schema's keyword as released and as it is now. A missing node means that it is absent. */
record ConstraintChange(String keyword, JsonNode before, JsonNode now) {
  private static final Set<List<String>> WIDER_FORMATS =
      Set.of(List.of("int32", "int64"), List.of("int32", "double"), List.of("float", "double"));

  boolean isCompatible(Direction direction) {
    if (before.equals(now)) {
      return true;
    }
    if (keyword.equals("default")) {
      return before.isMissingNode();
    }
    // Clients are told to expect new values in a response, so an enum may grow either way.
    if (keyword.equals("enum") && before.isArray() && now.isArray()) {
      return now.valueStream().toList().containsAll(before.valueStream().toList());
    }
    return direction == Direction.REQUEST ? isLooser(now, before) : isLooser(before, now);
  }

  /** A keyword that is not known here is never taken to be looser, so its change is reported. */
  private boolean isLooser(JsonNode loose, JsonNode tight) {
    if (loose.isMissingNode() || tight.isMissingNode()) {
      return loose.isMissingNode();
    }
    return switch (keyword) {
      case "minimum", "exclusiveMinimum", "minLength", "minItems", "minProperties" ->
          loose.asDouble() <= tight.asDouble();
      case "maximum", "exclusiveMaximum", "maxLength", "maxItems", "maxProperties" ->
          loose.asDouble() >= tight.asDouble();
      case "format" -> WIDER_FORMATS.contains(List.of(tight.asString(), loose.asString()));
      default -> false;
    };
  }

  @Override
  public String toString() {
    return "changed its " + keyword + " from " + shown(before) + " to " + shown(now);
  }

  private static String shown(JsonNode value) {
    return value.isMissingNode() ? "none" : value.toString();
  }
}
