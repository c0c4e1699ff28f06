package org.costate.gradient;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.costate.request.Requests;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Redraws a random request's data as people record them: with limits, kinds and fitted noise. */
final class RecordedDraws {
  private static final List<String> LIKELIHOODS =
      List.of("gaussian", "lognormal", "laplace", "log-laplace", "poisson", "negative-binomial");

  /** Later than any t0 that is drawn. */
  private static final double AFTER_START = 0.55;

  private final SplittableRandom random;
  private final ObjectNode request;
  private final boolean hasSteadyRows;

  RecordedDraws(String json, long seed) {
    random = new SplittableRandom(~seed);
    request = (ObjectNode) Requests.tree(json);
    hasSteadyRows = json.contains("'steady'");
  }

  String json() {
    boolean withKinds = chance(0.7);
    boolean withLimits = !withKinds || chance(0.5);
    ObjectNode loss = (ObjectNode) request.get("loss");
    if (withLimits && !LIKELIHOODS.contains(loss.path("type").asString(""))) {
      loss.removeAll().put("type", LIKELIHOODS.get(random.nextInt(LIKELIHOODS.size())));
    }
    String type = loss.path("type").asString("");
    if (LIKELIHOODS.contains(type) && !type.equals("poisson") && chance(0.5)) {
      loss.put("fitNoise", true);
    }
    if (withKinds || request.get("measure").toString().contains("continuous")) {
      ((ObjectNode) request.get("measure")).retain("random");
    }
    Map<String, String> kinds = new LinkedHashMap<>();
    for (String name : withKinds ? List.of("w", "v") : List.<String>of()) {
      kinds.put(
          name, hasSteadyRows ? pick("mean", "value") : pick("mean", "increment", "cumulative"));
    }
    kinds.forEach(this::makeRise);
    for (JsonNode data : request.findValues("measurements")) {
      if (kinds.containsValue("increment") || kinds.containsValue("cumulative") || chance(0.3)) {
        dropEarlyRows((ObjectNode) data);
      }
      for (String name : List.of("w", "v")) {
        redraw((ObjectNode) data, name, kinds.getOrDefault(name, "value"), withLimits);
      }
    }
    return request.toString();
  }

  /** A change must be positive under a logarithm or a count. */
  private void makeRise(String name, String kind) {
    ObjectNode observables = (ObjectNode) request.at("/model/observables");
    if (kind.equals("increment") || kind.equals("cumulative")) {
      observables.put(name, observables.get(name).asString() + " + 30*t");
    }
  }

  private static void dropEarlyRows(ObjectNode data) {
    while (data.at("/times/0").asDouble() < AFTER_START) {
      ((ArrayNode) data.get("times")).remove(0);
      data.get("values").forEach(column -> ((ArrayNode) column).remove(0));
    }
  }

  private void redraw(ObjectNode data, String name, String kind, boolean withLimits) {
    data.withObjectProperty("kind").put(name, kind);
    ArrayNode column = (ArrayNode) data.get("values").get(name);
    boolean isChange = kind.equals("increment") || kind.equals("cumulative");
    int total = 0;
    for (int row = 0; row < column.size(); row++) {
      int value = column.get(row).asInt(0) * (isChange ? 6 : 1);
      total += value;
      if (value == 0 || (data.get("times").get(row).isString() && !kind.equals("value"))) {
        column.setNull(row);
      } else if (kind.equals("cumulative")) {
        column.set(row, total);
      } else if (withLimits && chance(0.4)) {
        column.set(row, pick("<", "<=", ">", ">=", (value - 1) + "..") + value);
      } else {
        column.set(row, value);
      }
    }
  }

  private boolean chance(double probability) {
    return random.nextDouble() < probability;
  }

  private String pick(String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
