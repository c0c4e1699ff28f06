package org.costate.release;

import java.util.ArrayList;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Finds where an answer lacks what a recorded one held. New fields are allowed. */
final class AnswerComparison {
  private AnswerComparison() {}

  /** With a relative tolerance of 0, numbers must be the same doubles. */
  static List<String> losses(String where, JsonNode recorded, JsonNode now, double tolerance) {
    List<String> losses = new ArrayList<>();
    if (now.isMissingNode() && !recorded.isMissingNode()) {
      losses.add(where + " is gone");
    } else if (recorded.isObject() && now.isObject()) {
      recorded.forEachEntry(
          (name, value) ->
              losses.addAll(losses(where + "/" + name, value, now.path(name), tolerance)));
    } else if (recorded.isArray() && now.isArray()) {
      if (recorded.size() != now.size()) {
        return List.of(where + " has " + now.size() + " items, not " + recorded.size());
      }
      for (int i = 0; i < recorded.size(); i++) {
        losses.addAll(losses(where + "/" + i, recorded.get(i), now.get(i), tolerance));
      }
    } else if (!recorded.equals(now) && !areClose(recorded, now, tolerance)) {
      losses.add(where + " is " + now + ", not " + recorded);
    }
    return losses;
  }

  private static boolean areClose(JsonNode recorded, JsonNode now, double tolerance) {
    // Seeds and counts are exact, and a double cannot tell large ones apart.
    return recorded.isFloatingPointNumber()
        && now.isNumber()
        && Math.abs(now.asDouble() - recorded.asDouble())
            <= tolerance * Math.abs(recorded.asDouble());
  }
}
