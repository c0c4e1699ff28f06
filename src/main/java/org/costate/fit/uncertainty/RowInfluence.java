package org.costate.fit.uncertainty;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.gradient.Prediction;
import org.costate.linalg.ArrowQr;
import org.costate.linalg.ArrowQr.Image;
import org.costate.loss.Intervals;

/** The sensitivities of the readings, seen through the root of the information. */
final class RowInfluence implements Leverage {
  /** The numbers that are held: about 40 MB. */
  private static final double MOST_NUMBERS = 5e6;

  /** The multiplications that they may take: about a second. */
  private static final double MOST_WORK = 1e9;

  private final IdentityHashMap<ReadingSeries, double[][]> pulls = new IdentityHashMap<>();

  private RowInfluence() {}

  /** Costs one solve with sensitivities. Empty where they would be too many. */
  static Optional<RowInfluence> of(
      List<ReadingSeries> all, double[] point, Objective objective, ArrowQr root) {
    double work =
        all.stream().mapToDouble(s -> s.readings().size() * root.imageWork(s.experiment())).sum();
    double numbers =
        all.stream()
            .mapToDouble(s -> s.readings().size() * Math.sqrt(root.imageWork(s.experiment())))
            .sum();
    if (work > MOST_WORK || numbers > MOST_NUMBERS) {
      return Optional.empty();
    }
    RowInfluence influence = new RowInfluence();
    all.stream()
        .collect(
            Collectors.groupingBy(ReadingSeries::experiment, TreeMap::new, Collectors.toList()))
        .forEach(
            (experiment, measured) -> influence.add(experiment, measured, point, objective, root));
    return Optional.of(influence);
  }

  private void add(
      int experiment,
      List<ReadingSeries> measured,
      double[] point,
      Objective objective,
      ArrowQr root) {
    double[] times =
        measured.stream()
            .flatMap(series -> series.readings().stream())
            .mapToDouble(Reading::time)
            .distinct()
            .sorted()
            .toArray();
    List<Formula> names = measured.stream().map(series -> Formula.variable(series.name())).toList();
    Prediction prediction = objective.predict(experiment, point, times, names, true);
    for (int k = 0; k < measured.size(); k++) {
      ReadingSeries series = measured.get(k);
      Intervals intervals = series.intervals();
      double[][] atTimes = prediction.sensitivities()[k];
      double[][] slopes =
          intervals == null
              ? series.readings().stream()
                  .map(reading -> atTimes[Arrays.binarySearch(times, reading.time())])
                  .toArray(double[][]::new)
              : objective.predictOver(experiment, point, series.name(), intervals, true)
                  .sensitivities()[0];
      double[][] vectors = new double[slopes.length][];
      for (int j = 0; j < slopes.length; j++) {
        double precision = series.readings().get(j).precision();
        double[] row = Arrays.stream(slopes[j]).map(slope -> slope * precision).toArray();
        Image image = root.image(experiment, prediction.unknowns(), row);
        vectors[j] =
            DoubleStream.concat(Arrays.stream(image.shared()), Arrays.stream(image.own()))
                .toArray();
      }
      pulls.put(series, vectors);
    }
  }

  @Override
  public double[][] of(ReadingSeries series) {
    return Objects.requireNonNull(pulls.get(series));
  }

  /** How far an unknown's estimate moves for each unit of each reading's score. */
  double[] on(Image unknown, ReadingSeries series) {
    double[] vector =
        unknown.term() == series.experiment()
            ? DoubleStream.concat(Arrays.stream(unknown.shared()), Arrays.stream(unknown.own()))
                .toArray()
            : unknown.shared();
    return Arrays.stream(of(series)).mapToDouble(pull -> Leverage.dot(vector, pull)).toArray();
  }
}
