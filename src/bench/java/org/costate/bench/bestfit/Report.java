package org.costate.bench.bestfit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;

/** Prints Markdown: a row for each run as it ends, then the times and their ratios. */
final class Report {
  /** The best known values are rounded, so one that is lower by less is not new. */
  private static final double ROUNDING = 0.01;

  private final List<String> sides;
  private final Map<Model, List<Bounded>> times = new LinkedHashMap<>();

  /** The first side is the one that the others are compared with. */
  Report(List<String> sides) {
    this.sides = sides;
    printHead(
        List.of(
            "Model",
            "Side",
            "Successes",
            "Starts",
            "Seconds",
            "First success (on the clock)",
            "Best known",
            "Lowest",
            "The peer's value there"));
  }

  /** The runs of one model come in the order of the sides. */
  void add(Model model, String side, Run run, OptionalDouble confirmed) {
    times.computeIfAbsent(model, first -> new ArrayList<>()).add(run.secondsPerSuccess(model));
    printRow(
        List.of(
            model.name(),
            side,
            String.valueOf(run.successes(model)),
            String.valueOf(run.starts()),
            "%.1f".formatted(run.seconds()),
            run.firstSuccess(model)
                .map(first -> "%.1f (%.1f)".formatted(first.seconds(), first.elapsed()))
                .orElse("none"),
            String.valueOf(model.bestKnown()),
            "%.3f".formatted(run.lowest())
                + (run.lowest() < model.bestKnown() - ROUNDING ? ", new" : ""),
            confirmed.isPresent() ? "%.3f".formatted(confirmed.getAsDouble()) : ""));
  }

  void summarize() {
    System.out.printf("%nProcessor seconds for a success:%n%n");
    List<String> head = new ArrayList<>(List.of("Model"));
    head.addAll(sides);
    sides.stream().skip(1).forEach(side -> head.add("Quicker than " + side + " by"));
    printHead(head);
    times.forEach((model, seconds) -> printRow(row(model, seconds)));

    List<String> means = new ArrayList<>(List.of("Geometric mean"));
    List<String> reached = new ArrayList<>(List.of("Models with a success"));
    for (int side = 0; side < sides.size(); side++) {
      List<Bounded> column = column(side);
      means.add(Bounded.geometricMean(column).show());
      reached.add(
          column.stream().filter(time -> !time.mayBeMore()).count() + " of " + column.size());
    }
    for (int side = 1; side < sides.size(); side++) {
      means.add(meanRatio(side));
      reached.add("");
    }
    printRow(means);
    printRow(reached);
    System.out.println(
        """

        A side without a success is given the time that it spent, as a lower bound. A figure with > or <
        rests on such bounds, and one with ? on bounds that point both ways. A model on which neither side
        had a success has no ratio.""");
  }

  private static List<String> row(Model model, List<Bounded> seconds) {
    List<String> row = new ArrayList<>(List.of(model.name()));
    seconds.forEach(time -> row.add(time.show()));
    for (Bounded other : seconds.subList(1, seconds.size())) {
      Bounded ratio = other.over(seconds.get(0));
      row.add(ratio.isUnknown() ? "none" : ratio.show() + " ×");
    }
    return row;
  }

  private List<Bounded> column(int side) {
    return times.values().stream().map(seconds -> seconds.get(side)).toList();
  }

  private String meanRatio(int side) {
    List<Bounded> ratios =
        times.values().stream()
            .map(seconds -> seconds.get(side).over(seconds.get(0)))
            .filter(ratio -> !ratio.isUnknown())
            .toList();
    return ratios.isEmpty()
        ? "none"
        : "%s ×, over %d of %d"
            .formatted(Bounded.geometricMean(ratios).show(), ratios.size(), times.size());
  }

  static void printHead(List<String> cells) {
    printRow(cells);
    printRow(Collections.nCopies(cells.size(), "---"));
  }

  static void printRow(List<String> cells) {
    System.out.println("| " + String.join(" | ", cells) + " |");
  }
}
