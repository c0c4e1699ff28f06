package org.costate.bench;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A job whose every gradient is taken 10 % from the last, so that no solve can reuse the steps of
 * the one before. Each unknown is bounded around its guess, and plain gradient descent at a huge
 * rate overshoots from one corner of that box to another. Points are by dotted name.
 */
final class BouncingJob {
  private static final double APART = 1.1;
  private static final double HUGE_RATE = 1e30;
  private static final double JOB_SECONDS = 1.5;

  /** Few enough that the job keeps a snapshot of each. */
  private static final int TRIAL_STEPS = 40;

  private static final int SETTLING_STEPS = 20;

  private final BenchService service;
  private final ObjectNode request;
  private final List<String> unknowns = new ArrayList<>();
  private double expectedPerStep = 0.05;

  BouncingJob(BenchService service, ObjectNode problem) {
    this.service = service;
    request = problem.deepCopy();
    for (String group : List.of("initial", "parameters")) {
      for (Map.Entry<String, JsonNode> entry : request.get(group).properties()) {
        if (entry.getValue() instanceof ObjectNode unknown) {
          unknowns.add(group + "." + entry.getKey());
          double inner = unknown.get("guess").asDouble() / Math.sqrt(APART);
          unknown.put("min", Math.min(inner, inner * APART));
          unknown.put("max", Math.max(inner, inner * APART));
        }
      }
    }
    request
        .putObject("optimizer")
        .put("method", "gradient-descent")
        .put("learningRate", HUGE_RATE)
        .put("tolerance", 0);
  }

  static String pointer(String dottedName) {
    return "/" + dottedName.replace('.', '/');
  }

  void setTolerance(double rtol) {
    request.putObject("solver").put("rtol", rtol);
  }

  /**
   * The points that the job cycles through, read from its snapshots.
   *
   * @throws IllegalStateException if a step leaves most unknowns where they were
   */
  List<Map<String, Double>> points() {
    request.withObject("/optimizer").put("steps", TRIAL_STEPS);
    String id = service.client.post("/jobs?wait=120", request).expect(200).get("id").asString();
    List<Map<String, Double>> visited = new ArrayList<>();
    String path = "/jobs/%s/snapshots?after=%d".formatted(id, SETTLING_STEPS);
    for (JsonNode snapshot : service.client.get(path).expect(200).get("items")) {
      Map<String, Double> point = new LinkedHashMap<>();
      unknowns.forEach(
          name -> point.put(name, snapshot.get("estimates").at(pointer(name)).asDouble()));
      if (!visited.isEmpty() && !isFresh(point, visited.get(visited.size() - 1))) {
        throw new IllegalStateException("The descent rests in a corner, so its points are stale.");
      }
      visited.add(point);
    }
    return visited.stream().distinct().toList();
  }

  private boolean isFresh(Map<String, Double> point, Map<String, Double> last) {
    double least = 0.99 * Math.log(APART);
    long moved =
        unknowns.stream()
            .filter(name -> Math.abs(Math.log(point.get(name) / last.get(name))) > least)
            .count();
    return 2 * moved > unknowns.size();
  }

  JsonNode gradientAt(Map<String, Double> point) {
    ObjectNode moved = request.deepCopy();
    point.forEach((name, value) -> ((ObjectNode) moved.at(pointer(name))).put("guess", value));
    return service.client.post("/gradient", moved).expect(200).get("gradient");
  }

  void warmUp() {
    for (int job = 0; job < 6; job++) {
      secondsPerStep();
    }
  }

  /** The time of a whole job over HTTP, storage included, divided by its steps. */
  double secondsPerStep() {
    int steps = (int) Math.max(TRIAL_STEPS, Math.min(1e6, JOB_SECONDS / expectedPerStep));
    request.withObject("/optimizer").put("steps", steps);
    long began = System.nanoTime();
    JsonNode result = service.fit(request);
    double seconds = (System.nanoTime() - began) / 1e9;
    if (result.at("/evaluations/gradients").asLong() < steps) {
      throw new IllegalStateException("The job took fewer gradients than steps: " + result);
    }
    expectedPerStep = seconds / steps;
    return expectedPerStep;
  }
}
