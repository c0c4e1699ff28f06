package org.costate.bench.bestfit;

import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Makes requests of an imported problem, in which nothing is left of its nominal estimates. */
final class RandomRequests {
  private final ObjectNode blank;
  private final SplittableRandom random;

  RandomRequests(ObjectNode imported, long seed) {
    blank = imported.deepCopy();
    random = new SplittableRandom(seed);
    // The original parameter table holds the nominal values too.
    blank.remove("petab");
    unknowns(blank).forEach(unknown -> unknown.remove("guess"));
    if (blank.findValues("guess").stream().anyMatch(JsonNode::isNumber)) {
      throw new IllegalArgumentException("An unknown outside the parameters keeps its guess.");
    }
    if (blank.at("/measure/normalize").asBoolean(true)) {
      throw new IllegalArgumentException("The loss is not on the scale of the likelihood.");
    }
  }

  /** A job with new guesses and a new seed, and default settings but for the number of starts. */
  ObjectNode nextJob(int starts) {
    ObjectNode request = blank.deepCopy();
    unknowns(request).forEach(unknown -> unknown.put("guess", draw(unknown)));
    request.put("seed", random.nextInt(Integer.MAX_VALUE));
    request.withObject("/optimizer").put("starts", starts);
    return request;
  }

  /** The request to evaluate at a point. */
  ObjectNode at(Map<String, Double> point) {
    ObjectNode request = blank.deepCopy();
    point.forEach(
        (name, value) -> ((ObjectNode) request.get("parameters").get(name)).put("guess", value));
    return request;
  }

  private static List<ObjectNode> unknowns(JsonNode request) {
    return request
        .get("parameters")
        .valueStream()
        .filter(JsonNode::isObject)
        .map(ObjectNode.class::cast)
        .toList();
  }

  /** Evenly between the bounds, on the unknown's scale. */
  private double draw(JsonNode unknown) {
    double min = unknown.path("min").asDouble(Double.NaN);
    double max = unknown.path("max").asDouble(Double.NaN);
    double share = random.nextDouble();
    double value =
        unknown.path("scale").asString("linear").equals("linear")
            ? min + share * (max - min)
            : min * Math.pow(max / min, share);
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException("A start needs two finite bounds, unlike " + unknown);
    }
    return Math.max(min, Math.min(max, value));
  }
}
