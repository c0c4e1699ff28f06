package org.costate.fit.residuals;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;

/**
 * Tests whether the errors wander slowly beneath quicker noise, which neighbours hardly show, by an
 * F test of the scatter between blocks of rows against that within them.
 *
 * @param block the rows in each block of the most telling test
 * @param ratio of the two variances
 * @param freedom that between the blocks
 * @param chance allows for the several lengths that were tried; NaN if the rows are too few
 */
public record Drift(int block, double ratio, double freedom, double chance) {
  private static final int FEWEST_BLOCKS = 10;
  private static final int GROWTH = 4;

  public static Drift of(List<ReadingSeries> column, Leverage leverage) {
    Scatter all = Scatter.of(column, leverage);
    List<Drift> tried = new ArrayList<>();
    for (int block = longestBlock(column); block >= GROWTH; block /= GROWTH) {
      Scatter between = between(column, leverage, block);
      Scatter within = all.minus(between);
      tried.add(
          new Drift(
              block,
              Math.pow(between.size() / within.size(), 2),
              between.freedom(),
              between.chanceAbove(within)));
    }
    return tried.stream()
        .min(Comparator.comparingDouble(Drift::chance))
        .map(one -> new Drift(one.block, one.ratio, one.freedom, one.chance * tried.size()))
        .orElse(new Drift(1, 1, 0, Double.NaN));
  }

  /** The most rows to a block that leave enough blocks to show their scatter. */
  public static int longestBlock(List<ReadingSeries> column) {
    IntSummaryStatistics rows =
        column.stream().mapToInt(series -> series.readings().size()).summaryStatistics();
    return (int) Math.max(1, Math.min(rows.getMax(), rows.getSum() / FEWEST_BLOCKS));
  }

  private static Scatter between(List<ReadingSeries> column, Leverage leverage, int block) {
    Scatter between = Scatter.NONE;
    for (ReadingSeries series : column) {
      double[][] pulls = leverage.of(series);
      for (int from = 0; from < pulls.length; from += block) {
        int size = Math.min(block, pulls.length - from);
        double[] pull = new double[pulls[from].length];
        double score = 0;
        double standard = 0;
        for (int k = from; k < from + size; k++) {
          score += series.readings().get(k).score();
          standard += series.readings().get(k).standard();
          Leverage.add(1, pulls[k], pull);
        }
        between =
            between.plus(
                new Scatter(
                    score * score / size,
                    standard * standard / size,
                    Math.max(0, 1 - Leverage.dot(pull, pull) / size)));
      }
    }
    return between;
  }
}
