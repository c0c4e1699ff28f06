package org.costate.bench;

import java.util.List;
import java.util.stream.LongStream;
import org.costate.fit.FarStarts;
import org.costate.fit.StartOutcome;

/** How often each way of descending finds the best fit from a poor guess. Argument: the draws. */
public final class FarStartStudy {
  private FarStartStudy() {}

  public static void main(String[] arguments) {
    int draws = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 400;
    List<FarStarts> problems = LongStream.range(0, draws).mapToObj(FarStarts::new).toList();
    System.out.println("| Way | Best optimum | Mean evaluations |\n| --- | --- | --- |");
    for (FarStarts.Way way : FarStarts.Way.values()) {
      int found = 0;
      long evaluations = 0;
      for (FarStarts problem : problems) {
        StartOutcome outcome = problem.run(way);
        found += problem.isBest(outcome) ? 1 : 0;
        evaluations += outcome.evaluations().gradients() + outcome.evaluations().linearizations();
      }
      System.out.printf("| %s | %.1f %% | %d |%n", way, 100.0 * found / draws, evaluations / draws);
    }
  }
}
