package org.costate.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseFamily;
import org.costate.loss.noise.NoiseLevels;
import org.jspecify.annotations.Nullable;

/** Sets every measured value of a problem beside the fitted curve. */
public final class Readings {
  /** Fixed, so that the findings are the same whatever the job's seed. */
  private static final long SEED = 1;

  /** As in the information of a count, so that a mean of 0 has a noise level. */
  private static final double VARIANCE_FLOOR = 1e-12;

  private static final double ROOT_TWO = Math.sqrt(2);

  private final Target target;
  private final Series series;
  private final LossType type;
  private final NoiseFamily family;
  private final IntToDoubleFunction curve;
  private final IntToDoubleFunction level;
  private final NoiseLevels levels;

  private Readings(Target target, Series series, RowValues values) {
    this.target = target;
    this.series = series;
    LossSpec spec = target.loss().spec(series.name());
    type = spec.type();
    family = NoiseFamily.of(type);
    curve = values.of(Formula.variable(series.name()));
    level = values.of(level(spec));
    levels = NoiseLevels.of(target.observations().measurements(), series.name());
  }

  /** Costs one solve, and with marginalised times one more for each name. */
  public static List<ReadingSeries> of(Problem problem, double[] point, Objective objective) {
    RandomGenerator random = new SplittableRandom(SEED);
    List<ReadingSeries> all = new ArrayList<>();
    for (int e = 0; e < problem.experiments().size(); e++) {
      Target target = problem.experiments().get(e).target();
      List<Series> measured = target.series().stream().filter(s -> s.rows().length > 0).toList();
      if (measured.isEmpty()) {
        continue;
      }
      List<Formula> formulas =
          measured.stream()
              .flatMap(
                  s -> Stream.of(Formula.variable(s.name()), level(target.loss().spec(s.name()))))
              .toList();
      RowValues values =
          new RowValues(
              objective, e, point, target.observations().measurements(), measured, formulas);
      for (Series series : measured) {
        all.add(new Readings(target, series, values).read(e, point, objective, random));
      }
    }
    return all;
  }

  /** The {@code sd}, or a count's dispersion. */
  static Formula level(LossSpec spec) {
    Formula given =
        spec.type().usesSd()
            ? spec.sd()
            : spec.type() == LossType.NEGATIVE_BINOMIAL ? spec.shape() : null;
    return given == null ? Formula.number(1) : given;
  }

  private ReadingSeries read(
      int experiment, double[] point, Objective objective, RandomGenerator random) {
    List<Formula> name = List.of(Formula.variable(series.name()));
    TimeBlur blur =
        target.kind() == Target.Kind.MARGINAL
            ? new TimeBlur(
                target,
                times ->
                    Arrays.stream(
                            objective.predict(experiment, point, times, name, false).values()[0])
                        .map(this::onScale)
                        .toArray())
            : null;
    List<Reading> readings = new ArrayList<>();
    for (int k = 0; k < series.rows().length; k++) {
      readings.add(reading(k, blur, random.nextDouble()));
    }
    readings.sort(Comparator.comparingDouble(Reading::time));
    return new ReadingSeries(
        experiment,
        series.name(),
        type,
        type == LossType.HUBER ? WildReadings.setAside(readings) : readings);
  }

  private double onScale(double value) {
    return family.logarithmic() ? Math.log(value) : value;
  }

  private Reading reading(int k, @Nullable TimeBlur blur, double place) {
    int row = series.rows()[k];
    double value = series.values()[k];
    double fitted = curve.applyAsDouble(row);
    double expected = blur == null ? onScale(fitted) : blur.mean(row, onScale(fitted));
    double residual = onScale(value) - expected;
    double weight = series.weights()[k];
    double sd = type.usesSd() ? levels.at(row, level.applyAsDouble(row)) : 1;
    double dispersion =
        type == LossType.NEGATIVE_BINOMIAL ? level.applyAsDouble(row) : Double.POSITIVE_INFINITY;
    boolean laplace = family.shape() == NoiseFamily.Shape.LAPLACE;
    double noise = laplace ? ROOT_TWO * sd : sd;
    if (family.isCount()) {
      noise = Math.sqrt(Math.abs(expected) + expected * expected / dispersion + VARIANCE_FLOOR);
    } else if (!laplace) {
      // Under a square a weight stands for a smaller variance, as that of a mean of readings.
      noise /= Math.sqrt(weight);
      weight = 1;
    }
    // The curvature of a square is twice that of a normal density's logarithm.
    double precision =
        type.isLikelihood() ? Math.sqrt(weight) / (laplace ? sd : noise) : ROOT_TWO / noise;
    double score;
    if (blur != null && blur.variance(row) > 0) {
      noise = Math.sqrt(noise * noise + blur.variance(row));
      score = residual / noise;
    } else if (family.isCount()) {
      score = NormalScores.ofCount(value, Math.abs(expected), dispersion, place);
    } else {
      score = laplace ? NormalScores.ofLaplace(residual / sd) : residual / noise;
    }
    return new Reading(
        row,
        series.times()[k],
        value,
        fitted,
        onScale(value),
        expected,
        noise,
        score,
        weight,
        family.logarithmic() ? precision / fitted : precision);
  }
}
