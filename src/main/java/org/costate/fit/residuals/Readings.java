package org.costate.fit.residuals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.gradient.Prediction;
import org.costate.loss.Intervals;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;
import org.costate.loss.ReadingRange;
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

  /** The space keeps this key apart from every name of the user's. */
  private static final String OVER_INTERVAL = "over interval";

  private final Target target;
  private final Series series;
  private final LossType type;
  private final NoiseFamily family;
  private final IntToDoubleFunction curve;
  private final IntToDoubleFunction level;
  private final IntToDoubleFunction sdFactor;
  private final NoiseLevels levels;
  private final @Nullable CensoredReadings censored;

  private Readings(Target target, Series series, RowValues values, Map<String, double[]> own) {
    this.target = target;
    this.series = series;
    LossSpec spec = target.loss().spec(series.name());
    type = spec.type();
    family = NoiseFamily.of(type);
    List<Formula> formulas = formulas(series, spec);
    curve = values.of(formulas.get(0), own);
    level = values.of(formulas.get(1), own);
    sdFactor = values.of(formulas.get(2), own);
    levels = NoiseLevels.of(target.observations().measurements(), series.name());
    censored = series.hasCensored() ? new CensoredReadings(type) : null;
  }

  /** The curve, the noise level and the factor on a stated sd, as the loss reads them. */
  private static List<Formula> formulas(Series series, LossSpec spec) {
    Formula curve =
        series.intervals() == null ? Formula.variable(series.name()) : Formula.data(OVER_INTERVAL);
    return List.of(
        curve,
        level(spec).substitute(Map.of(series.name(), curve)),
        Objects.requireNonNullElse(spec.sdFactor(), Formula.number(1)));
  }

  /** By row: a series' limits among its values, and the curve over its intervals. */
  private static Map<String, double[]> ownColumns(
      Series series, int experiment, double[] point, Objective objective) {
    Map<String, double[]> own = new HashMap<>();
    if (series.hasCensored()) {
      own.put(series.name(), byRow(series, series.values()));
    }
    Intervals intervals = series.intervals();
    if (intervals != null) {
      Prediction fitted = objective.predictOver(experiment, point, series.name(), intervals, false);
      own.put(OVER_INTERVAL, byRow(series, fitted.values()[0]));
    }
    return own;
  }

  private static double[] byRow(Series series, double[] values) {
    int[] rows = series.rows();
    double[] column = new double[rows[rows.length - 1] + 1];
    for (int k = 0; k < rows.length; k++) {
      column[rows[k]] = values[k];
    }
    return column;
  }

  /** Costs one solve, and with marginalised times or intervals one more for each name. */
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
              .flatMap(s -> formulas(s, target.loss().spec(s.name())).stream())
              .toList();
      RowValues values =
          new RowValues(
              objective, e, point, target.observations().measurements(), measured, formulas);
      for (Series series : measured) {
        Map<String, double[]> own = ownColumns(series, e, point, objective);
        all.add(new Readings(target, series, values, own).read(e, point, objective, random));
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
        type == LossType.HUBER ? WildReadings.setAside(readings) : readings,
        target.intervals().get(series.name()));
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
    double factor = sdFactor.applyAsDouble(row);
    double sd = type.usesSd() ? factor * levels.at(row, level.applyAsDouble(row) / factor) : 1;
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
    Reading exact =
        new Reading(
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
    ReadingRange range = series.range(k);
    if (range == null || censored == null) {
      return exact;
    }
    double blurred = blur == null ? sd : Math.sqrt(sd * sd + blur.variance(row));
    return censored.of(
        exact, range, family.isCount() ? dispersion : blurred, series.weights()[k], place);
  }
}
