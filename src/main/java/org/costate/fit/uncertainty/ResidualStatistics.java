package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Uncertainty;
import org.costate.fit.curves.NumberList;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.jspecify.annotations.Nullable;

/** How closely the fitted curves follow the rows. */
final class ResidualStatistics {
  /** The residuals that a result lists, to bound its size. */
  private static final int MOST_RESIDUALS = 20_000;

  /** Running sums for one measured name, with Welford's update for the spread of the data. */
  private static final class Sums {
    int count;
    double mean;
    double spread;
    double squares;

    void add(double value, double residual) {
      double gap = value - mean;
      mean += gap / ++count;
      spread += gap * (value - mean);
      squares += residual * residual;
    }
  }

  private final Map<String, Sums> byName = new LinkedHashMap<>();
  private final List<Uncertainty.Residuals> residuals = new ArrayList<>();
  private final double shareKept;
  private double logPrecision;
  private int kept;

  ResidualStatistics(Problem problem, List<ReadingSeries> all) {
    long total = all.stream().mapToLong(series -> series.readings().size()).sum();
    shareKept = Math.min(1, (double) MOST_RESIDUALS / (double) Math.max(1, total));
    for (ReadingSeries series : all) {
      Sums sums = byName.computeIfAbsent(series.name(), name -> new Sums());
      List<Reading> rows =
          series.readings().stream().sorted(Comparator.comparingInt(Reading::row)).toList();
      for (Reading reading : rows) {
        if (reading.censored() == null) {
          sums.add(reading.value(), reading.difference());
        }
        logPrecision -= 2 * Math.log(reading.noise());
      }
      keep(problem.experiments().get(series.experiment()).name(), series.name(), rows);
    }
  }

  /** Null without rows. */
  @Nullable Double sumOfSquares() {
    double sum = byName.values().stream().mapToDouble(sums -> sums.squares).sum();
    return byName.isEmpty() || !Double.isFinite(sum) ? null : sum;
  }

  Map<String, Uncertainty.GoodnessOfFit> goodnessOfFit() {
    Map<String, Uncertainty.GoodnessOfFit> all = new LinkedHashMap<>();
    byName.forEach(
        (name, sums) -> {
          if (sums.count == 0) {
            return;
          }
          double explained = 1 - sums.squares / sums.spread;
          all.put(
              name,
              new Uncertainty.GoodnessOfFit(
                  sums.count,
                  Math.sqrt(sums.squares / sums.count),
                  Double.isFinite(explained) ? explained : null));
        });
    return all;
  }

  List<Uncertainty.Residuals> residuals() {
    return residuals;
  }

  /** Σ log(weight/sd²) over the observations, which the squared loss lacks to be a likelihood. */
  double logPrecision() {
    return logPrecision;
  }

  private void keep(String experiment, String name, List<Reading> rows) {
    int count = Math.min(Math.max(1, (int) (shareKept * rows.size())), MOST_RESIDUALS - kept);
    if (count == 0) {
      return;
    }
    kept += count;
    List<Reading> picked =
        IntStream.range(0, count)
            .mapToObj(i -> rows.get((int) (i * (rows.size() - 1L) / Math.max(1, count - 1))))
            .toList();
    residuals.add(
        new Uncertainty.Residuals(
            experiment.isEmpty() ? null : experiment,
            name,
            rows.size(),
            NumberList.of(picked.stream().mapToDouble(Reading::time).toArray()),
            picked.stream().mapToDouble(Reading::difference).toArray(),
            picked.stream().anyMatch(row -> row.censored() != null)
                ? picked.stream().<@Nullable String>map(Reading::censoredText).toList()
                : null));
  }
}
