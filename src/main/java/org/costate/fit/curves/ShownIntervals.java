package org.costate.fit.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.costate.loss.Intervals;
import org.costate.model.Piecewise;

/** Chooses the intervals over which a trajectory gives a name's change or mean. */
public final class ShownIntervals {
  /** More could not be told apart in a plot. */
  private static final int MOST = 2000;

  /** An interval that ends this share of its length outside the trajectory still belongs to it. */
  private static final double ROUNDING = 1e-9;

  private ShownIntervals() {}

  /**
   * The rows' intervals that end within the trajectory's times, in order and thinned evenly. Past
   * the last row, more of its length follow.
   */
  public static Intervals of(Intervals byRow, double[] times) {
    DoubleSummaryStatistics span =
        Arrays.stream(times).filter(Double::isFinite).summaryStatistics();
    int[] rows =
        IntStream.range(0, byRow.to().length)
            .filter(row -> !Double.isNaN(byRow.from()[row]))
            .toArray();
    Piecewise.sortByTime(rows, byRow.to());
    List<double[]> all = new ArrayList<>();
    for (int row : rows) {
      double[] interval = {byRow.from()[row], byRow.to()[row]};
      if (all.isEmpty() || !Arrays.equals(interval, all.get(all.size() - 1))) {
        all.add(interval);
      }
    }
    if (!all.isEmpty()) {
      continueTo(all, span.getMax());
    }
    all.removeIf(interval -> interval[1] < span.getMin() || interval[1] > span.getMax());
    int count = Math.min(MOST, all.size());
    int[] kept =
        IntStream.range(0, count)
            .map(k -> (int) (k * (all.size() - 1L) / Math.max(1, count - 1)))
            .toArray();
    return new Intervals(
        byRow.kind(),
        Arrays.stream(kept).mapToDouble(k -> all.get(k)[0]).toArray(),
        Arrays.stream(kept).mapToDouble(k -> all.get(k)[1]).toArray());
  }

  private static void continueTo(List<double[]> all, double end) {
    double last = all.get(all.size() - 1)[1];
    double length = last - all.get(all.size() - 1)[0];
    double count = Math.floor((end - last) / length + ROUNDING);
    double stride = Math.ceil(count / MOST);
    for (int k = 1; k <= MOST && stride > 0 && k * stride <= count; k++) {
      double from = last + (k * stride - 1) * length;
      double to = Math.min(end, last + k * stride * length);
      if (to > from) {
        all.add(new double[] {from, to});
      }
    }
  }
}
