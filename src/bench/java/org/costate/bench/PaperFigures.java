package org.costate.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.costate.fit.PaperRun;
import org.costate.web.plot.Chart;
import org.costate.web.plot.Chart.Pen;
import org.costate.web.plot.Figure;

/**
 * Runs the 2 × 2 × 4 experiments of Fekete, Molnár and Simon and draws the paper's two figures. The
 * argument is the folder for them, by default {@code docs/figures}.
 */
public final class PaperFigures {
  private static final int STEPS = 100;
  private static final int[] STEPS_DRAWN = {1, 2, 4, 8, 16, 32, 64};

  private PaperFigures() {}

  public static void main(String[] args) throws IOException {
    Path folder = Files.createDirectories(Path.of(args.length > 0 ? args[0] : "docs/figures"));
    List<Chart> curves = new ArrayList<>();
    List<Chart> losses = new ArrayList<>();
    System.out.println("| Set-up | Loss, step 0 | Step 100 | Distance, step 0 | Step 100 |");
    for (String setUp : PaperRun.SET_UPS) {
      List<PaperRun> runs =
          IntStream.rangeClosed(1, PaperRun.REPEATS).mapToObj(i -> PaperRun.of(setUp, i)).toList();
      String title =
          setUp.replace("si-", "SI, ").replace("lotka-volterra-", "Lotka–Volterra, ") + " readings";
      curves.add(curves(title, runs.get(0)));
      losses.add(losses(title, runs));
      System.out.printf(
          Locale.ROOT,
          "| `%s` | %.3g | %.3g | %.3g | %.3g |%n",
          setUp,
          mean(runs, run -> run.losses()[0]),
          mean(runs, run -> run.losses()[STEPS]),
          mean(runs, run -> run.distance(0)),
          mean(runs, run -> run.distance(STEPS)));
    }
    Files.writeString(
        folder.resolve("paper-curves.svg"),
        new Figure("The estimated curve during the first descent of each set-up", 2, curves)
            .toSvg());
    Files.writeString(
        folder.resolve("paper-losses.svg"),
        new Figure("The loss by step of gradient descent", 2, losses).toSvg());
  }

  private static Chart curves(String title, PaperRun run) {
    double[] times = PaperRun.curveTimes();
    Chart chart =
        new Chart(title, "time", run.data().name())
            .points("readings", run.data().times(), run.data().values(), Pen.grey())
            .line("start", times, run.curve(run.points().get(0)), Pen.of(1));
    for (int step : STEPS_DRAWN) {
      Pen faint = Pen.of(0).withWidth(1).withOpacity(0.3);
      chart = chart.line("between", times, run.curve(run.points().get(step)), faint);
    }
    return chart
        .line("step 100", times, run.curve(run.points().get(STEPS)), Pen.of(0))
        .line("truth", times, run.curve(run.truth()), Pen.grey().withDashes());
  }

  private static Chart losses(String title, List<PaperRun> runs) {
    double[] steps = IntStream.rangeClosed(0, STEPS).asDoubleStream().toArray();
    Chart chart = new Chart(title, "step", "loss").logY();
    for (int i = 0; i < runs.size(); i++) {
      chart = chart.line("run " + (i + 1), steps, runs.get(i).losses(), Pen.of(i));
    }
    return chart;
  }

  private static double mean(List<PaperRun> runs, ToDoubleFunction<PaperRun> figure) {
    return runs.stream().mapToDouble(figure).average().orElseThrow();
  }
}
