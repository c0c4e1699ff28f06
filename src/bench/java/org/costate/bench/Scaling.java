package org.costate.bench;

import java.io.IOException;
import java.lang.ref.Reference;
import java.util.List;
import java.util.function.IntFunction;
import org.costate.fit.Problem;
import org.costate.gradient.Objective;
import org.costate.measure.Posed;

/** How the cost of a gradient grows with the problem, and how a job gains from a second core. */
public final class Scaling {
  private Scaling() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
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
    System.out.println("| Ten times the | From | Time | Then | Time grows | Memory grows |");
    tenfold("rows", 100_000, Sized::rows);
    tenfold("samples of a continuous recording", 10_000, Sized::samples);
    tenfold("states", 50, states -> Sized.ring(states, 0.5));
    tenfold("states, stiff", 50, states -> Sized.ring(states, 500));
    tenfold("experiments", 100, Sized::experiments);
    double[] seconds = new double[3];
    for (int workers = 1; workers <= 2; workers++) {
      try (BenchService service = new BenchService(workers)) {
        Runnable job = () -> service.fit(Sized.starts(32));
        Timing.median(5, () -> Timing.seconds(job));
        seconds[workers] = Timing.median(5, () -> Timing.seconds(job));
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

  private static void tenfold(String what, int size, IntFunction<String> request) {
    double[] small = timeAndMemory(request.apply(size));
    double[] large = timeAndMemory(request.apply(10 * size));
    System.out.printf(
        "| %s | %d | %s | %s | %.1f × | %.1f × |%n",
        what,
        size,
        Timing.show(small[0]),
        Timing.show(large[0]),
        large[0] / small[0],
        large[1] / small[1]);
  }

  /** Memory is what several copies of the problem and its objective keep alive. */
  private static double[] timeAndMemory(String request) {
    Problem problem = Posed.problem(request);
    double seconds =
        Timing.warmSeconds(6, gradients(problem, problem.objective(Posed.NO_WATCHDOG), 1.03));
    Runnable[] copies = new Runnable[4];
    long before = liveBytes();
    for (int k = 0; k < copies.length; k++) {
      Problem copy = Posed.problem(request);
      copies[k] = gradients(copy, copy.objective(Posed.NO_WATCHDOG), 1);
      copies[k].run();
    }
    long after = liveBytes();
    Reference.reachabilityFence(copies);
    Reference.reachabilityFence(problem);
    return new double[] {seconds, (double) (after - before)};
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
