package org.costate.bench;

import java.io.IOException;
import java.lang.ref.Reference;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.gradient.Objective;
import org.costate.measure.Posed;

/** How the cost of a gradient grows with the problem, and how a job gains from a second core. */
public final class Scaling {
  private Scaling() {}

  /** Arguments pick parts: unknowns, growth, cores. */
  public static void main(String[] arguments) throws IOException, InterruptedException {
    List<String> parts =
        arguments.length > 0 ? List.of(arguments) : List.of("unknowns", "growth", "cores");
    if (parts.contains("unknowns")) {
      unknowns();
    }
    if (parts.contains("growth")) {
      growth();
    }
    if (parts.contains("cores")) {
      cores();
    }
  }

  private static void unknowns() {
    System.out.println("| Unknowns | Forward solve | Gradient at a new point | Gradient nearby |");
    for (int unknowns : List.of(10, 100, 1000)) {
      Problem problem = Posed.problem(Sized.ring(unknowns / 2, 0.5));
      Objective objective = problem.objective(Posed.NO_WATCHDOG);
      double[] point = problem.guesses();
      double fresh =
          Timing.warmSeconds(unknowns > 100 ? 12 : 3, gradients(problem, objective, 1.03));
      double nearby = Timing.warmSeconds(1, gradients(problem, objective, 1));
      double solve = Timing.warmSeconds(1, () -> objective.value(point));
      System.out.printf(
          "| %d | %s | %.1f solves | %.1f solves |%n",
          unknowns, Timing.show(solve), fresh / solve, nearby / solve);
    }
  }

  private static void growth() {
    System.out.println("| Ten times the | From | Time | Time grows | Memory grows |");
    tenfold("rows", 100_000, Sized::rows);
    tenfold("samples of a continuous recording", 10_000, Sized::samples);
    tenfold("states", 50, states -> Sized.ring(states, 0.5));
    tenfold("states, stiff", 50, states -> Sized.ring(states, 500));
    tenfold("experiments", 100, Sized::experiments);
  }

  /** Two loops that share nothing show what the machine's second core can give at best. */
  private static void independentLoops() {
    Problem problem = Posed.problem(Sized.rows(61));
    Runnable loop =
        () -> {
          Runnable gradient = gradients(problem, problem.objective(Posed.NO_WATCHDOG), 1.03);
          for (int k = 0; k < 10_000; k++) {
            gradient.run();
          }
        };
    Timing.median(3, () -> Timing.seconds(loop));
    double gain =
        Timing.median(
            5,
            () ->
                2
                    * Timing.seconds(loop)
                    / Timing.seconds(
                        () -> IntStream.range(0, 2).parallel().forEach(k -> loop.run())));
    System.out.printf("Two independent loops of gradients gain %.2f ×%n", gain);
  }

  private static void cores() throws IOException, InterruptedException {
    independentLoops();
    double[] seconds = new double[3];
    for (int workers = 1; workers <= 2; workers++) {
      try (BenchService service = new BenchService(workers)) {
        Runnable job = () -> service.fit(Sized.starts(32));
        Timing.median(3, () -> Timing.seconds(job));
        seconds[workers] = Timing.median(3, () -> Timing.seconds(job));
        if (workers == 2) {
          firstGradients(service);
        }
      }
    }
    System.out.printf(
        "32 starts: %s on one worker, %s on two: %.2f ×%n",
        Timing.show(seconds[1]), Timing.show(seconds[2]), seconds[1] / seconds[2]);
  }

  /** Gradients at two points in turn, one a factor away from the other. */
  private static Runnable gradients(Problem problem, Objective objective, double factor) {
    double[][] points = {problem.guesses(), problem.guesses()};
    points[1][0] *= factor;
    double[] gradient = new double[points[0].length];
    int[] turn = {0};
    return () -> objective.gradient(points[turn[0]++ % 2], gradient);
  }

  /** The two sizes are timed in turn, so that a drift in the machine's speed meets both. */
  private static void tenfold(String what, int size, IntFunction<String> request) {
    Runnable small = gradients(request.apply(size));
    Runnable large = gradients(request.apply(10 * size));
    Timing.warmSeconds(1, small);
    Timing.warmSeconds(3, large);
    Runnable tenSmall = () -> IntStream.range(0, 10).forEach(k -> small.run());
    double time = Timing.median(21, () -> 10 * Timing.seconds(large) / Timing.seconds(tenSmall));
    double memory = (double) keptBytes(request.apply(10 * size)) / keptBytes(request.apply(size));
    System.out.printf(
        "| %s | %d | %s | %.1f × | %.1f × |%n",
        what, size, Timing.show(Timing.warmSeconds(0.1, small)), time, memory);
  }

  private static Runnable gradients(String request) {
    Problem problem = Posed.problem(request);
    return gradients(problem, problem.objective(Posed.NO_WATCHDOG), 1.03);
  }

  /** What several copies of the problem and its objective keep alive. */
  private static long keptBytes(String request) {
    Runnable[] copies = new Runnable[4];
    long before = liveBytes();
    for (int k = 0; k < copies.length; k++) {
      copies[k] = gradients(request);
      copies[k].run();
    }
    long after = liveBytes();
    Reference.reachabilityFence(copies);
    return after - before;
  }

  private static long liveBytes() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  private static void firstGradients(BenchService service) {
    for (double coupling : new double[] {0.5, 500, 0.6, 600}) {
      String request = Sized.ring(500, coupling);
      double seconds = Timing.seconds(() -> service.client.post("/gradient", request).expect(200));
      System.out.printf(
          "First gradient of a new %s model of 500 states: %s%n",
          coupling > 1 ? "stiff" : "mild", Timing.show(seconds));
    }
  }
}
