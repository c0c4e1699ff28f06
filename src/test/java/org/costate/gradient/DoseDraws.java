package org.costate.gradient;

import java.util.SplittableRandom;
import org.costate.request.Requests;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Adds doses of every kind to a drawn request, with numbers that are mostly unknown. */
final class DoseDraws {
  private final ObjectNode request;
  private final SplittableRandom random;

  DoseDraws(String json, long seed) {
    request = (ObjectNode) Requests.tree(json);
    random = new SplittableRandom(~seed);
  }

  String json() {
    ObjectNode model = request.withObjectProperty("model");
    boolean repeatsItself =
        !model.get("equations").toString().matches(".*\\b[tu]\\b.*")
            && !model.get("events").toString().contains("when");
    ObjectNode rule = model.putObject("dosing").putObject("x");
    if (chance(0.6)) {
      rule.put("lag", chance(0.7) ? quantity(0.05, 0.4) : quantity(0.9, 1.3));
    }
    if (chance(0.6)) {
      rule.put("fraction", quantity(0.5, 1));
    }
    if (chance(0.4)) {
      rule.put(chance(0.5) ? "duration" : "rate", quantity(0.3, 1.5));
    }
    ArrayNode doses = request.putArray("doses");
    if (repeatsItself) {
      steady(doses);
    }
    if (doses.isEmpty() || chance(0.4)) {
      ordinary(doses, 0.55);
    }
    if (chance(0.25)) {
      doses.addObject().put("at", quantity(2.1, 2.5)).put("reset", true);
    }
    for (JsonNode experiment : request.path("experiments")) {
      if (chance(0.5)) {
        ordinary(((ObjectNode) experiment).putArray("doses"), 1.2);
      }
    }
    return request.toString();
  }

  private void steady(ArrayNode doses) {
    String every = quantity(0.5, 0.9);
    dose(doses, 0.55).put("every", every).put("count", 2).put("steady", true);
    if (chance(0.5)) {
      ObjectNode second =
          chance(0.7)
              ? dose(doses, 0.8).put("every", every).put("count", 1)
              : doses
                  .addObject()
                  .put("into", "y")
                  .put("rate", quantity(0.2, 0.6))
                  .put("at", quantity(0.8, 1));
      second.put("steady", true);
      if (chance(0.6)) {
        second.put(chance(0.5) ? "superpose" : "reset", true);
      }
    }
  }

  private void ordinary(ArrayNode doses, double from) {
    ObjectNode dose = dose(doses, from);
    if (chance(0.6)) {
      dose.put("every", quantity(0.3, 0.8)).put("count", 3);
    }
  }

  /** It comes after the latest t0 that a request can draw. */
  private ObjectNode dose(ArrayNode doses, double from) {
    ObjectNode dose =
        doses
            .addObject()
            .put("into", chance(0.75) ? "x" : "y")
            .put("amount", quantity(0.3, 1))
            .put("at", quantity(from, from + 0.2));
    return chance(0.4) ? dose.put(chance(0.5) ? "duration" : "rate", quantity(0.3, 1.5)) : dose;
  }

  private String quantity(double low, double high) {
    double value = random.nextDouble(low, high);
    if (chance(0.3)) {
      return Double.toString(value);
    }
    ObjectNode parameters = request.withObjectProperty("parameters");
    String name = "d" + parameters.size();
    parameters.putObject(name).put("guess", value);
    return name;
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }
}
