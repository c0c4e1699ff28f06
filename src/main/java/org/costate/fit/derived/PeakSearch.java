package org.costate.fit.derived;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.costate.formula.Formula;

/**
 * Finds when a curve is highest. Each local maximum among the quadrature's nodes is narrowed down
 * by finer and finer grids, which needs no smoothness, and all of them share each solve.
 */
final class PeakSearch {

  private static final int MOST_CANDIDATES = 2000;

  /** A round narrows a bracket by half this factor. */
  private static final int CELLS = 64;

  /** Peaks whose heights differ by a smaller share are equal, and the first of them counts. */
  private static final double TIE = 1e-8;

  /** Two times about a maximum, and the highest point that is known between them. */
  private record Bracket(double from, double to, double time, double height) {}

  private final SolvedCurves curves;
  private final Formula curve;

  private PeakSearch(SolvedCurves curves, Formula curve) {
    this.curves = curves;
    this.curve = curve;
  }

  /**
   * The time of the highest point, to within {@code precision} where it is at a corner or a jump.
   */
  static double timeOfHighest(
      SolvedCurves curves, Formula curve, double from, double to, double precision) {
    PeakSearch search = new PeakSearch(curves, curve);
    List<Bracket> brackets = search.candidates(from, to);
    while (brackets.stream().anyMatch(bracket -> bracket.to - bracket.from > precision)) {
      brackets = search.narrowed(brackets);
    }
    double highest = brackets.stream().mapToDouble(Bracket::height).max().orElseThrow();
    return brackets.stream()
        .filter(
            bracket ->
                bracket.height == highest || bracket.height >= highest - TIE * Math.abs(highest))
        .mapToDouble(Bracket::time)
        .min()
        .orElseThrow();
  }

  private List<Bracket> candidates(double from, double to) {
    DoubleStream.Builder seen = DoubleStream.builder().add(from).add(to);
    curves.forEachNode(curve, from, to, time -> seen.add(Math.max(from, Math.min(to, time))));
    double[] times = seen.build().sorted().distinct().toArray();
    double[] values = heights(times);
    int last = times.length - 1;
    return IntStream.rangeClosed(0, last)
        .filter(
            j -> (j == 0 || values[j] > values[j - 1]) && (j == last || values[j] >= values[j + 1]))
        .mapToObj(j -> around(j, 0, last, times, values))
        .sorted(Comparator.comparingDouble(Bracket::height).reversed())
        .limit(MOST_CANDIDATES)
        .toList();
  }

  private List<Bracket> narrowed(List<Bracket> brackets) {
    double[] times =
        brackets.stream()
            .flatMapToDouble(
                bracket ->
                    IntStream.rangeClosed(0, CELLS)
                        .mapToDouble(k -> bracket.from + (bracket.to - bracket.from) * k / CELLS))
            .toArray();
    double[] values = heights(times);
    List<Bracket> narrower = new ArrayList<>();
    for (int first = 0; first < times.length; first += CELLS + 1) {
      int best = first;
      for (int j = first; j <= first + CELLS; j++) {
        best = values[j] > values[best] ? j : best;
      }
      narrower.add(around(best, first, first + CELLS, times, values));
    }
    return narrower;
  }

  private static Bracket around(int j, int first, int last, double[] times, double[] values) {
    return new Bracket(
        times[Math.max(first, j - 1)], times[Math.min(last, j + 1)], times[j], values[j]);
  }

  private double[] heights(double[] times) {
    double[] values = curves.values(curve, times);
    if (Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw new NoValue("Its curve is not a number everywhere in the range.");
    }
    return values;
  }
}
