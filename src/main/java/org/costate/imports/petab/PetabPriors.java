package org.costate.imports.petab;

import static org.costate.imports.sbml.Refusal.quote;

import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import org.costate.request.PriorSpec;
import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;
import org.jspecify.annotations.Nullable;

/**
 * PEtab's priors as exact negative log densities, with the bounds to which they confine a value.
 */
final class PetabPriors {
  private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);

  /** A search space and the prior on it. */
  record Belief(double lowest, double highest, @Nullable PriorSpec prior) {}

  /**
   * A distribution on [from, to] whose negative log density is {@code shape + constant}.
   *
   * @param shape a formula of {@code value}, or empty for a flat density
   */
  private record Density(
      String shape, double constant, double from, double to, DoubleUnaryOperator cumulative) {}

  private PetabPriors() {}

  /** In version 1 a prior is not renormalised, and may be a density of the scaled value. */
  static Belief ofVersion1(TsvRow row, double min, double max, String scale) {
    String column = "objectivePriorParameters";
    String given = row.keyword("objectivePriorType");
    String type = given.isEmpty() ? "parameterScaleUniform" : given;
    boolean flat = type.equals("parameterScaleUniform");
    if (flat && row.isGap(column)) {
      return new Belief(min, max, null);
    }
    boolean defaulted = type.equals("uniform") && row.isGap(column);
    double[] p = defaulted ? new double[] {min, max} : numbers(row, column, 2);
    String scaled = scale.equals("lin") ? "value" : scale + "(value)";
    if (flat) {
      return new Belief(
          Math.max(min, unscaled(p[0], scale)), Math.min(max, unscaled(p[1], scale)), null);
    }
    Density density =
        switch (type) {
          case "parameterScaleNormal" -> normal(scaled, p[0], p[1]);
          case "parameterScaleLaplace" -> laplace(scaled, p[0], p[1]);
          case "logNormal" -> density("log-normal", p);
          case "logLaplace" -> density("log-laplace", p);
          case "uniform", "normal", "laplace" -> density(type, p);
          default -> null;
        };
    if (density == null) {
      throw row.fault("objectivePriorType", "the prior " + quote(type) + " is not in PEtab 1.");
    }
    return belief(density, min, max, 1, row, column);
  }

  /** In version 2 a prior is truncated to the bounds, and is uniform where only others have one. */
  static Belief ofVersion2(TsvRow row, double min, double max, boolean othersHaveOne) {
    String column = "priorParameters";
    String type = row.keyword("priorDistribution").toLowerCase(Locale.ROOT);
    if (type.isEmpty()) {
      boolean proper = othersHaveOne && Double.isFinite(max - min) && max > min;
      return proper
          ? belief(uniform(min, max), min, max, 1, row, column)
          : new Belief(min, max, null);
    }
    boolean single = type.matches("chisquare|exponential|rayleigh");
    Density density = density(type, numbers(row, column, single ? 1 : 2));
    if (density == null) {
      throw row.fault("priorDistribution", "the prior " + quote(type) + " is not in PEtab 2.");
    }
    double mass =
        Double.isFinite(density.constant())
            ? share(density, max) - share(density, min)
            : Double.NaN;
    return belief(density, min, max, mass, row, column);
  }

  private static double share(Density density, double below) {
    if (below <= density.from() || below >= density.to()) {
      return below <= density.from() ? 0 : 1;
    }
    return density.cumulative().applyAsDouble(below);
  }

  private static Belief belief(
      Density density, double min, double max, double mass, TsvRow row, String column) {
    double constant = density.constant() + Math.log(mass);
    if (!Double.isFinite(constant)) {
      throw row.fault(column, quote(row.text(column)) + " gives no density within the bounds.");
    }
    String expression =
        density.shape().isEmpty() ? Double.toString(constant) : density.shape() + plus(constant);
    return new Belief(
        Math.max(min, density.from()),
        Math.min(max, density.to()),
        new PriorSpec(null, null, null, expression));
  }

  private static @Nullable Density density(String type, double[] p) {
    return switch (type) {
      case "uniform" -> uniform(p[0], p[1]);
      case "normal" -> normal("value", p[0], p[1]);
      case "laplace" -> laplace("value", p[0], p[1]);
      case "log-uniform" -> exponentiated(uniform(Math.log(p[0]), Math.log(p[1])), p[0], p[1]);
      case "log-normal" ->
          exponentiated(normal("log(value)", p[0], p[1]), 0, Double.POSITIVE_INFINITY);
      case "log-laplace" ->
          exponentiated(laplace("log(value)", p[0], p[1]), 0, Double.POSITIVE_INFINITY);
      case "cauchy" ->
          onLine(
              "log(1 + " + standardized("value", p[0], p[1]) + "^2)",
              Math.log(Math.PI * p[1]),
              x -> 0.5 + Math.atan((x - p[0]) / p[1]) / Math.PI);
      case "gamma" -> gamma(p[0], p[1]);
      case "chisquare" -> gamma(p[0] / 2, 2);
      case "exponential" -> gamma(1, p[0]);
      case "rayleigh" ->
          new Density(
              "(value/" + p[0] + ")^2/2 - log(value)",
              2 * Math.log(p[0]),
              0,
              Double.POSITIVE_INFINITY,
              x -> -Math.expm1(-x * x / (2 * p[0] * p[0])));
      default -> null;
    };
  }

  private static Density uniform(double from, double to) {
    return new Density("", Math.log(to - from), from, to, x -> (x - from) / (to - from));
  }

  private static Density normal(String of, double mean, double sd) {
    return onLine(
        standardized(of, mean, sd) + "^2/2",
        Math.log(sd) + LOG_ROOT_TWO_PI,
        x -> 0.5 * Erf.erfc((mean - x) / (sd * Math.sqrt(2))));
  }

  private static Density laplace(String of, double centre, double scale) {
    return onLine(
        "abs" + standardized(of, centre, scale),
        Math.log(2 * scale),
        x ->
            x < centre
                ? Math.exp((x - centre) / scale) / 2
                : 1 - Math.exp((centre - x) / scale) / 2);
  }

  private static Density gamma(double shape, double scale) {
    return new Density(
        "value/" + scale + (shape == 1 ? "" : plus(1 - shape) + "*log(value)"),
        Gamma.logGamma(shape) + shape * Math.log(scale),
        0,
        Double.POSITIVE_INFINITY,
        x -> Gamma.regularizedGammaP(shape, x / scale));
  }

  private static Density onLine(String shape, double constant, DoubleUnaryOperator cumulative) {
    return new Density(
        shape, constant, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, cumulative);
  }

  /** The density of a value, from that of its logarithm. */
  private static Density exponentiated(Density ofLog, double from, double to) {
    return new Density(
        (ofLog.shape().isEmpty() ? "" : ofLog.shape() + " + ") + "log(value)",
        ofLog.constant(),
        from,
        to,
        x -> ofLog.cumulative().applyAsDouble(Math.log(x)));
  }

  private static String standardized(String of, double centre, double scale) {
    return "((" + of + plus(-centre) + ")/" + scale + ")";
  }

  private static String plus(double term) {
    return (term < 0 ? " - " : " + ") + Math.abs(term);
  }

  private static double unscaled(double value, String scale) {
    return scale.equals("lin")
        ? value
        : scale.equals("log") ? Math.exp(value) : Math.pow(10, value);
  }

  private static double[] numbers(TsvRow row, String column, int count) {
    double[] numbers = row.list(column).stream().mapToDouble(n -> row.number(column, n)).toArray();
    if (numbers.length != count || !Double.isFinite(numbers[0] + numbers[count - 1])) {
      throw row.fault(
          column,
          count == 1
              ? "this prior takes one finite number."
              : "this prior takes two finite numbers, as in 0;1.");
    }
    return numbers;
  }
}
