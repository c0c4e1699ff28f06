package org.costate.fit.uncertainty;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Shapes;
import org.costate.fit.Uncertainty;
import org.costate.fit.Unknown;
import org.costate.fit.residuals.Dependence;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.uncertainty.DeltaMethod.Spread;
import org.costate.linalg.ArrowQr.Image;
import org.hipparchus.distribution.continuous.TDistribution;

/**
 * Errors that take each reading's noise from its own residual (White, Econometrica 48, 1980), after
 * removing a correlation of neighbours (Andrews and Monahan, Econometrica 60, 1992), and by blocks
 * where they drift. Residuals are raised for their leverage, and each unknown has Satterthwaite's
 * degrees of freedom.
 */
public final class SandwichErrors {
  /** Readings times unknowns times the length of an image: about a second. */
  private static final double MOST_WORK = 1e9;

  /** A reading that the fit passes through has no residual to scale up. */
  private static final double LEAST_FREEDOM = 0.05;

  /** With more degrees of freedom than this, Student's t is the normal distribution. */
  private static final double AS_NORMAL = 1e6;

  private final Problem problem;
  private final Identifiability usual;
  private final double[] errors;
  private final double[] quantiles;

  private final Function<Image, Optional<Spread>> spreads;

  private SandwichErrors(
      Problem problem, Identifiability usual, Function<Image, Optional<Spread>> spreads) {
    this.spreads = spreads;
    this.problem = problem;
    this.usual = usual;
    errors = new double[problem.unknowns().size()];
    quantiles = new double[errors.length];
    Arrays.fill(errors, Double.NaN);
  }

  /** Empty where it would be too much work, or no unknown has an error. */
  static Optional<SandwichErrors> of(
      Problem problem,
      Identifiability usual,
      Covariance covariance,
      List<ReadingSeries> all,
      RowInfluence influence,
      Function<String, Dependence> dependences,
      Runnable watchdog) {
    double numbers =
        all.stream()
            .flatMap(series -> Arrays.stream(influence.of(series)))
            .mapToDouble(pull -> pull.length + 1)
            .sum();
    if (numbers * problem.unknowns().size() > MOST_WORK) {
      return Optional.empty();
    }
    SandwichErrors sandwich =
        new SandwichErrors(
            problem, usual, image -> spread(image, covariance, all, influence, dependences));
    for (int i = 0; i < sandwich.errors.length; i++) {
      watchdog.run();
      if (!Double.isNaN(usual.error(i))) {
        sandwich.add(i, covariance.root().image(i));
      }
    }
    return Arrays.stream(sandwich.errors).anyMatch(Double::isFinite)
        ? Optional.of(sandwich)
        : Optional.empty();
  }

  private void add(int unknown, Image image) {
    spread(image)
        .ifPresent(
            found -> {
              errors[unknown] = found.error();
              quantiles[unknown] = found.quantile();
            });
  }

  /** Of any function of the unknowns, given by its image. */
  Optional<Spread> spread(Image image) {
    return spreads.apply(image).filter(found -> Double.isFinite(found.error()));
  }

  private static Optional<Spread> spread(
      Image image,
      Covariance covariance,
      List<ReadingSeries> all,
      RowInfluence influence,
      Function<String, Dependence> dependences) {

    double whole = image.dot(image);
    if (whole < Double.MIN_NORMAL) {
      return Optional.empty();
    }
    double fromCurves = 0;
    double variance = 0;
    double weights = 0;
    double squaredWeights = 0;
    double fitted = 0;
    for (ReadingSeries series : all) {
      double[] effects = influence.on(image, series);
      double[][] pulls = influence.of(series);
      Dependence dependence = dependences.apply(series.name());
      double correlation = dependence.correlation();
      // An innovation acts through its own reading and, fading, through each later one.
      double effect = 0;
      for (int to = effects.length; to > 0; to -= dependence.block()) {
        double shift = 0;
        double squares = 0;
        double[] pull = new double[pulls[0].length];
        for (int k = to - 1; k >= Math.max(0, to - dependence.block()); k--) {
          effect = effects[k] + correlation * effect;
          shift += effect * (score(series, k) - (k > 0 ? correlation * score(series, k - 1) : 0));
          squares += effect * effect;
          Leverage.add(effect, pulls[k], pull);
          fromCurves += effects[k] * effects[k];
        }
        double absorbed = squares > 0 ? Leverage.dot(pull, pull) / squares : 0;
        variance += shift * shift / Math.max(LEAST_FREEDOM, 1 - absorbed);
        double weight = squares / whole;
        weights += weight;
        squaredWeights += weight * weight;
        fitted += weight * absorbed;
      }
    }
    // What a prior or the noise level tells of the unknown counts as it does in the usual error.
    double rest = covariance.dispersion() * Math.max(0, whole - fromCurves);
    double share = variance / (variance + rest);
    double freedom = weights * (weights - fitted) / squaredWeights / (share * share);
    double quantile =
        freedom < AS_NORMAL
            ? new TDistribution(Math.max(1, freedom)).inverseCumulativeProbability(0.975)
            : covariance.quantile();
    return Optional.of(new Spread(Math.sqrt(variance + rest), quantile));
  }

  /** The loss's slope in a reading, in the units of its row of the information's root. */
  private static double score(ReadingSeries series, int k) {
    Reading reading = series.readings().get(k);
    Reading.Censored censored = reading.censored();
    if (censored != null) {
      return censored.pull();
    }
    return reading.standard() * Math.sqrt(series.type().isLikelihood() ? reading.weight() : 2);
  }

  /** An unknown's error as a multiple of its usual one; NaN if it has none. */
  public double inflation(int unknown) {
    return errors[unknown] / usual.error(unknown);
  }

  public FitResult.RobustErrors report(double[] point) {
    List<Integer> known =
        IntStream.range(0, errors.length).filter(i -> Double.isFinite(errors[i])).boxed().toList();
    Map<String, Uncertainty.Interval> intervals = new LinkedHashMap<>();
    for (int i : known) {
      Unknown unknown = problem.unknowns().get(i);
      Identifiability.interval(unknown, point[i], quantiles[i] * errors[i])
          .ifPresent(interval -> intervals.put(unknown.dottedName(), interval));
    }
    return new FitResult.RobustErrors(
        Shapes.nest(
            known.stream().map(i -> problem.unknowns().get(i).path()).toList(),
            known.stream().map(i -> errors[i]).toList()),
        intervals);
  }
}
