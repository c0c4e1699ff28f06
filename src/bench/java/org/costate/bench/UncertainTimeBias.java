package org.costate.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.costate.fit.Checkpoint;
import org.costate.fit.Fit;
import org.costate.fit.Problem;
import org.costate.measure.Posed;

/**
 * The bias in the amplitude of A·cos(25t), read at uncertain times, under each measure. The
 * argument is the number of draws, by default 300.
 */
public final class UncertainTimeBias {
  private static final List<String> MEASURES =
      List.of(
          "'type': 'points'",
          "'type': 'uncertain', 'timeSd': 0.015",
          "'type': 'uncertain', 'timeSd': 0.015, 'marginal': true");

  private UncertainTimeBias() {}

  public static void main(String[] args) {
    int draws = args.length > 0 ? Integer.parseInt(args[0]) : 300;
    System.out.println("| Measure | Bias ± its standard error | RMS error |");
    for (String measure : MEASURES) {
      double[] errors =
          IntStream.rangeClosed(1, draws)
              .mapToDouble(seed -> amplitude(measure, seed) - 1)
              .toArray();
      double bias = Arrays.stream(errors).sum() / draws;
      double meanSquare = Arrays.stream(errors).map(error -> error * error).sum() / draws;
      System.out.printf(
          Locale.ROOT,
          "| %s | %+.1f ± %.1f %% | %.1f %% |%n",
          measure,
          100 * bias,
          100 * Math.sqrt((meanSquare - bias * bias) / (draws - 1)),
          100 * Math.sqrt(meanSquare));
    }
  }

  private static double amplitude(String measure, int seed) {
    Problem problem =
        Posed.problem(
            """
            {'model': {'equations': {'x': 'v', 'v': '-625*x'}}, 't0': 0,
             'initial': {'x': {'guess': 0.7}, 'v': 0},
             'loss': {'type': 'gaussian', 'sd': 0.02}, 'measure': {%s},
             'optimizer': {'method': 'lbfgs'},
             'measurements': {'synthetic': {'truth': {'initial': {'x': 1}}, 'readings': 'discrete',
               'cells': 20, 'timeSd': 0.015, 'noise': 0.02, 'seed': %d}}}
            """
                .formatted(measure, seed));
    return Fit.runStart(problem, 0, Checkpoint.fresh(0), progress -> {}, () -> false).point()[0];
  }
}
