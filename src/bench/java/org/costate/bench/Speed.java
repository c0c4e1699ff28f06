package org.costate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Costate beside CVODES on the gradient, at the same points 10 % apart and at equal gradient error,
 * and beside SciPy on whole fits. Costate's side is the packaged service over HTTP, storage
 * included. Arguments pick problems.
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
  private static final double TIGHT_RTOL = 1e-10;

  /** The sides take turns, as the machine's speed drifts. The pair with the median ratio counts. */
  private static final int PAIRS = 9;

  private Speed() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (System.getenv("SUNDIALS_PREFIX") == null) {
      System.err.println(
          "Set SUNDIALS_PREFIX to an optimised SUNDIALS with KLU, such as conda-forge's.");
      System.exit(2);
    }
    try (BenchService service = new BenchService(Runtime.getRuntime().availableProcessors())) {
      runOtherModels(service);
      System.out.println(
          "| Problem | CVODES | Its mode | Costate | Its rtol | Its error | Faster by |");
      System.out.println("| --- ".repeat(7) + "|");
      for (String name : arguments.length > 0 ? List.of(arguments) : PROBLEMS) {
        compareGradients(service, name);
      }
      System.out.println("\n| Fit | SciPy | Its sum of squares | Costate | Its sum of squares |");
      System.out.println("| --- ".repeat(5) + "|");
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
    var job = new BouncingJob(service, (ObjectNode) Client.JSON.readTree(file));
    job.setTolerance(TIGHT_RTOL);
    List<Map<String, Double>> points = job.points();
    JsonNode peer = Peers.cvodes(file, points);
    double digits = 3.5;
    double error;
    do {
      digits += 0.5;
      job.setTolerance(Math.pow(10, -digits));
      error = 0;
      for (int k = 0; k < points.size(); k++) {
        Map<String, Double> point = points.get(k);
        error =
            Math.max(
                error, gradientError(point, job.gradientAt(point), peer.get("gradients").get(k)));
      }
    } while (error > GRADIENT_ERROR);
    if (!Set.copyOf(job.points()).equals(Set.copyOf(points))) {
      throw new IllegalStateException("At this tolerance the job visits other points than CVODES.");
    }
    job.warmUp();
    double[][] pairs = new double[PAIRS][];
    for (int k = 0; k < PAIRS; k++) {
      pairs[k] = new double[] {Peers.cvodesSeconds(peer), job.secondsPerStep()};
    }
    Arrays.sort(pairs, Comparator.comparingDouble(pair -> pair[0] / pair[1]));
    double theirs = pairs[PAIRS / 2][0];
    double perStep = pairs[PAIRS / 2][1];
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
  private static double gradientError(Map<String, Double> point, JsonNode found, JsonNode exact) {
    double error = 0;
    double size = 0;
    for (Map.Entry<String, Double> unknown : point.entrySet()) {
      double slope = exact.get(unknown.getKey()).asDouble();
      double ours = found.at(BouncingJob.pointer(unknown.getKey())).asDouble();
      error = Math.hypot(error, unknown.getValue() * (ours - slope));
      size = Math.hypot(size, unknown.getValue() * slope);
    }
    return error / size;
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
