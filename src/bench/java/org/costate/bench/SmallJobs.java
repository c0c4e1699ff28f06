package org.costate.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.costate.web.Client;
import tools.jackson.databind.JsonNode;

/**
 * What the diagnosis and the look for other optima add to a small job: the examples on this jar and
 * on another, such as a release without them, which is the argument.
 */
public final class SmallJobs {
  private static final List<String> EXAMPLES =
      List.of("influenza", "dosing", "eyam-plague", "robertson", "lynx-hare", "theophylline");
  private static final int WARM_UP_JOBS = 100;
  private static final int TIMED_JOBS = 51;

  private SmallJobs() {}

  public static void main(String[] arguments) throws IOException, InterruptedException {
    if (arguments.length != 1) {
      System.err.println("usage: ./bench SmallJobs OTHER.jar");
      System.exit(2);
    }
    try (var other = new BenchService(Path.of(arguments[0]), List.of());
        var ours = new BenchService(BenchService.THIS_JAR, List.of())) {
      for (String name : EXAMPLES) {
        timeInTurns(other, ours, example(name), WARM_UP_JOBS);
      }
      System.out.println("| Example | Findings | The other jar | This jar | Ratio |");
      System.out.println("| --- ".repeat(5) + "|");
      for (String name : EXAMPLES) {
        JsonNode request = example(name);
        double[] medians = timeInTurns(other, ours, request, TIMED_JOBS);
        System.out.printf(
            "| `%s` | %d | %s | %s | %.2f |%n",
            name,
            ours.fit(request).path("findings").size(),
            Timing.show(medians[0]),
            Timing.show(medians[1]),
            medians[1] / medians[0]);
      }
    }
  }

  private static JsonNode example(String name) {
    return Client.JSON.readTree(Path.of("examples", name + ".json"));
  }

  private static double[] timeInTurns(
      BenchService first, BenchService second, JsonNode request, int jobs) {
    double[][] seconds = new double[2][jobs];
    for (int job = 0; job < jobs; job++) {
      seconds[0][job] = Timing.seconds(() -> first.fit(request));
      seconds[1][job] = Timing.seconds(() -> second.fit(request));
    }
    Arrays.stream(seconds).forEach(Arrays::sort);
    return new double[] {seconds[0][jobs / 2], seconds[1][jobs / 2]};
  }
}
