package org.costate.fit.residuals;

import java.util.Collection;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;

/**
 * Tests whether the first, second, … reading at each time form series with levels of their own, as
 * separate flasks or animals do, by a two-way analysis of variance.
 *
 * @param ratio of the variance between the series to what is left
 * @param chance NaN without replicates
 */
public record ReplicateOffsets(double ratio, double chance) {
  private static final int FEWEST_TIMES = 3;

  public static ReplicateOffsets of(List<ReadingSeries> column) {
    Scatter between = Scatter.NONE;
    Scatter within = Scatter.NONE;
    for (ReadingSeries series : column) {
      List<List<Reading>> times = completeTimes(series);
      if (times.size() < FEWEST_TIMES) {
        continue;
      }
      double[] offsets = new double[times.get(0).size()];
      double squares = 0;
      for (List<Reading> replicates : times) {
        double mean = replicates.stream().mapToDouble(Reading::score).average().orElse(0);
        for (int k = 0; k < offsets.length; k++) {
          double deviation = replicates.get(k).score() - mean;
          offsets[k] += deviation;
          squares += deviation * deviation;
        }
      }
      double explained = Leverage.dot(offsets, offsets) / times.size();
      double left = Math.max(0, squares - explained);
      between = between.plus(new Scatter(explained, explained, offsets.length - 1));
      within = within.plus(new Scatter(left, left, (offsets.length - 1.0) * (times.size() - 1)));
    }
    return new ReplicateOffsets(
        Math.pow(between.size() / within.size(), 2), between.chanceAbove(within));
  }

  /** Where a replicate is missing, the others' places no longer tell their series. */
  private static List<List<Reading>> completeTimes(ReadingSeries series) {
    Collection<List<Reading>> times =
        series.readings().stream()
            .collect(Collectors.groupingBy(Reading::time, TreeMap::new, Collectors.toList()))
            .values();
    int most = times.stream().mapToInt(List::size).max().orElse(0);
    return times.stream().filter(replicates -> most > 1 && replicates.size() == most).toList();
  }
}
