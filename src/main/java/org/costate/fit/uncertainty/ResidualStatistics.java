package org.costate.fit.uncertainty;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Uncertainty;
import org.costate.fit.curves.NumberList;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseLevels;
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

  /** Costs one solve. */
  ResidualStatistics(Problem problem, double[] point, Objective objective) {
    List<List<Series>> all =
        problem.experiments().stream().map(experiment -> experiment.target().series()).toList();
    long total = all.stream().flatMap(List::stream).mapToLong(series -> series.rows().length).sum();
    shareKept = Math.min(1, (double) MOST_RESIDUALS / (double) Math.max(1, total));
    for (int i = 0; i < all.size(); i++) {
      List<Series> measured = all.get(i).stream().filter(s -> s.rows().length > 0).toList();
      if (!measured.isEmpty()) {
        add(problem.experiments().get(i), i, measured, point, objective);
      }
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

  private void add(
      Problem.Series experiment,
      int index,
      List<Series> measured,
      double[] point,
      Objective objective) {
    Target target = experiment.target();
    double[] allTimes = target.observations().measurements().times();
    BitSet used = new BitSet();
    measured.forEach(series -> Arrays.stream(series.rows()).forEach(used::set));
    int[] rows = used.stream().toArray();
    int[] positions = new int[allTimes.length];
    for (int k = 0; k < rows.length; k++) {
      positions[rows[k]] = k;
    }
    List<Formula> formulas = new ArrayList<>();
    measured.forEach(series -> formulas.add(Formula.variable(series.name())));
    int[] sdAt = new int[measured.size()];
    for (int k = 0; k < sdAt.length; k++) {
      Formula sd =
          target.loss().isSquared() ? target.loss().spec(measured.get(k).name()).sd() : null;
      if (sd != null && !formulas.contains(sd)) {
        formulas.add(sd);
      }
      sdAt[k] = sd == null ? -1 : formulas.indexOf(sd);
    }
    double[] times = Arrays.stream(rows).mapToDouble(row -> allTimes[row]).toArray();
    double[][] curves = objective.predict(index, point, times, formulas, false).values();
    for (int k = 0; k < measured.size(); k++) {
      Series series = measured.get(k);
      Sums sums = byName.computeIfAbsent(series.name(), name -> new Sums());
      double[] gaps = new double[series.rows().length];
      NoiseLevels levels = NoiseLevels.of(target.observations().measurements(), series.name());
      for (int i = 0; i < gaps.length; i++) {
        int row = series.rows()[i];
        gaps[i] = series.values()[i] - curves[k][positions[row]];
        sums.add(series.values()[i], gaps[i]);
        double sd = levels.at(row, sdAt[k] < 0 ? 1 : curves[sdAt[k]][positions[row]]);
        logPrecision += Math.log(series.weights()[i]) - 2 * Math.log(sd);
      }
      keep(experiment.name(), series, gaps);
    }
  }

  private void keep(String experiment, Series series, double[] gaps) {
    int count = Math.min(Math.max(1, (int) (shareKept * gaps.length)), MOST_RESIDUALS - kept);
    if (count == 0) {
      return;
    }
    kept += count;
    int[] picked =
        IntStream.range(0, count)
            .map(i -> (int) (i * (gaps.length - 1L) / Math.max(1, count - 1)))
            .toArray();
    residuals.add(
        new Uncertainty.Residuals(
            experiment.isEmpty() ? null : experiment,
            series.name(),
            gaps.length,
            NumberList.of(Arrays.stream(picked).mapToDouble(i -> series.times()[i]).toArray()),
            Arrays.stream(picked).mapToDouble(i -> gaps[i]).toArray()));
  }
}
