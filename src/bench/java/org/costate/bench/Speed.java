package org.costate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Costate beside CVODES on the gradient, at equal gradient error, and beside SciPy on whole fits.
 * Costate's side is the packaged service over HTTP, storage included. Arguments pick problems.
 */
public final class Speed {
  private static final List<String> PROBLEMS =
      List.of(
          "lotka-volterra-20-points",
          "lotka-volterra-2000-points",
          "community-440-unknowns",
          "robertson-stiff",
          "brusselator-200-states");
  private static final double GRADIENT_ERROR = 1e-6;
  private static final double JOB_SECONDS = 1.5;

  private Speed() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    try (BenchService service = new BenchService(Runtime.getRuntime().availableProcessors())) {
      runOtherModels(service);
      System.out.println(
          "| Problem | CVODES | Its mode | Costate | Its rtol | Its error | Faster by |");
      for (String name : arguments.length > 0 ? List.of(arguments) : PROBLEMS) {
        compareGradients(service, name);
      }
      System.out.println("| Fit | SciPy | Its sum of squares | Costate | Its sum of squares |");
      for (String name : List.of("influenza", "lynx-hare")) {
        compareFits(service, Path.of("examples", name + ".json"));
      }
    }
  }

  /** So that no call site in the solvers is quick merely because it has seen one model. */
  private static void runOtherModels(BenchService service) {
    for (int k = 0; k < 50; k++) {
      service.fit(
          """
          {"model": {"equations": {"x": "-a*x + %d*sin(y)", "y": "b*x - %d*y"}}, "t0": 0, "initial": {"x": 1, "y": 0},
           "parameters": {"a": {"guess": 1}, "b": {"guess": 0.1}}, "measurements": {"times": [1, 2, 3], "values": {"x": [1, 2, 1]}},
           "optimizer": {"method": "adam", "steps": 200, "tolerance": 0}}"""
              .formatted(1 + k % 3, k % 5 == 0 ? 10_000 + k : 2 + k));
    }
  }

  private static void compareGradients(BenchService service, String name)
      throws IOException, InterruptedException {
    Path file = Peers.FOLDER.resolve("problems/" + name + ".json");
    JsonNode peer = Peers.cvodes(file);
    ObjectNode request = (ObjectNode) Client.JSON.readTree(file);
    double digits = 3.5;
    double error;
    do {
      digits += 0.5;
      request.putObject("solver").put("rtol", Math.pow(10, -digits));
      error = gradientError(service, request, peer.get("gradient"));
    } while (error > GRADIENT_ERROR);
    double perStep = secondsPerStep(service, request);
    double theirs = peer.get("seconds").asDouble();
    System.out.printf(
        "| `%s` | %s | %s | %s | %.0e | %.1e | %.1f × |%n",
        name,
        Timing.show(theirs),
        peer.get("fastest").asString(),
        Timing.show(perStep),
        Math.pow(10, -digits),
        error,
        theirs / perStep);
  }

  /** As cvodes.py measures its own, and against its tightest run. */
  private static double gradientError(BenchService service, JsonNode request, JsonNode exact) {
    JsonNode found = service.client.post("/gradient", request).expect(200).get("gradient");
    double error = 0;
    double size = 0;
    for (Map.Entry<String, JsonNode> entry : exact.properties()) {
      String pointer = "/" + entry.getKey().replace('.', '/');
      double guess = request.at(pointer).get("guess").asDouble();
      error =
          Math.hypot(error, guess * (found.at(pointer).asDouble() - entry.getValue().asDouble()));
      size = Math.hypot(size, guess * entry.getValue().asDouble());
    }
    return error / size;
  }

  /** The learning rate is tiny, so that every gradient is taken where CVODES took its own. */
  private static double secondsPerStep(BenchService service, ObjectNode request) {
    ObjectNode optimizer =
        request
            .putObject("optimizer")
            .put("method", "gradient-descent")
            .put("learningRate", 1e-12)
            .put("tolerance", 0);
    double perStep = 0.05;
    for (int warmUp = 0; warmUp < 6; warmUp++) {
      perStep = timeJob(service, request, optimizer, (int) Math.min(1e6, JOB_SECONDS / perStep));
    }
    int steps = (int) Math.min(1e6, JOB_SECONDS / perStep);
    return Timing.median(5, () -> timeJob(service, request, optimizer, steps));
  }

  private static double timeJob(
      BenchService service, JsonNode request, ObjectNode optimizer, int steps) {
    optimizer.put("steps", steps);
    long began = System.nanoTime();
    JsonNode result = service.fit(request);
    return (System.nanoTime() - began) / 1e9 / result.get("steps").asInt();
  }

  private static void compareFits(BenchService service, Path file)
      throws IOException, InterruptedException {
    JsonNode peer = Peers.scipy(file);
    JsonNode request = Client.JSON.readTree(file);
    double ours = Timing.warmSeconds(15, () -> service.fit(request));
    System.out.printf(
        "| `%s` | %s | %.6f | %s | %.6f |%n",
        file,
        Timing.show(peer.get("seconds").asDouble()),
        peer.get("sumOfSquares").asDouble(),
        Timing.show(ours),
        service.fit(request).get("sumOfSquares").asDouble());
  }
}
