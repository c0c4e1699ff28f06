package org.costate.fit.diagnosis;

import java.util.List;
import java.util.Optional;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.Scatter;

/**
 * The noise of one column changes with the curve's height in a way that the loss does not say, by
 * Goldfeld and Quandt's F test of the lowest third of the readings against the highest.
 */
final class ChangingNoise implements ResidualCheck {
  /** A smaller ratio between the thirds seldom moves an error by a fifth. */
  private static final double LEAST_RATIO = 2;

  private static final double LEAST_FREEDOM = 1.5;

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return residuals.withNoiseModel().stream()
        .filter(
            column ->
                column.type().usesSd() && !residuals.isCorrelated(column) && !column.isRounded())
        .filter(column -> !column.hasCensored() || isAboutRight(residuals.scatter(column).size()))
        .flatMap(column -> test(column, residuals).stream())
        .toList();
  }

  /** Censored readings scatter as the loss says, so a wrong level would pass for a changing one. */
  private static boolean isAboutRight(double size) {
    return size * size < LEAST_RATIO && LEAST_RATIO * size * size > 1;
  }

  private static Optional<Finding> test(MeasuredColumn column, ResidualEvidence residuals) {
    double[] heights =
        column.readings().mapToDouble(reading -> Math.abs(reading.fitted())).sorted().toArray();
    double lowUpTo = heights[(heights.length - 1) / 3];
    double highFrom = heights[heights.length - 1 - (heights.length - 1) / 3];
    Scatter low =
        Scatter.of(
            column.series(),
            residuals.leverage(),
            reading -> Math.abs(reading.fitted()) <= lowUpTo);
    Scatter high =
        Scatter.of(
            column.series(),
            residuals.leverage(),
            reading -> Math.abs(reading.fitted()) >= highFrom);
    boolean grows = high.size() > low.size();
    Scatter noisy = grows ? high : low;
    Scatter quiet = grows ? low : high;
    List<Reading> noisier =
        column
            .readings()
            .filter(
                reading ->
                    grows
                        ? Math.abs(reading.fitted()) >= highFrom
                        : Math.abs(reading.fitted()) <= lowUpTo)
            .toList();
    if (!(lowUpTo < highFrom
        && !Outlier.standOut(noisier)
        && Math.min(low.freedom(), high.freedom()) >= LEAST_FREEDOM
        && noisy.size() > LEAST_RATIO * quiet.size()
        && noisy.chanceAbove(quiet) < residuals.level() / 2)) {
      return Optional.empty();
    }
    String remedy =
        grows
            ? " Use the lognormal loss, or the gaussian one with \"sd\": \"noise0 + noise1*abs(%s)\" and two such unknown parameters. For counts, use poisson or negative-binomial."
            : " Use the gaussian loss with \"sd\": \"noise0 + noise1*abs(%s)\" and two such unknown parameters, so that the noise has a floor.";
    return Optional.of(
        Doubt.CHANGING_NOISE.about(
            List.of(column.name()),
            "The residuals of %s, in units of the noise that the loss assumes, are %s times as large where the curve is %s as where it is %s. The rows are weighed wrongly, and the standard errors are wrong."
                    .formatted(
                        column.name(),
                        quiet.size() > 0 ? Phrases.number(noisy.size() / quiet.size()) : "many",
                        grows ? "high" : "low",
                        grows ? "low" : "high")
                + residuals.offerRobustErrors()
                + remedy.formatted(column.name())));
  }
}
