package org.costate.fit.diagnosis;

import java.util.List;
import java.util.Optional;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Scatter;

/**
 * One column is plainly noisier in some experiments than in others, by an F test of each against
 * the rest.
 */
final class NoisyExperiment implements ResidualCheck {
  private static final double LEAST_RATIO = 2;
  private static final double LEAST_FREEDOM = 3;

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return residuals.withNoiseModel().stream()
        .filter(
            column ->
                column.series().size() > 1
                    && column.type().usesSd()
                    && !column.isRounded()
                    && !residuals.isCorrelated(column))
        .flatMap(column -> test(fit, residuals, column).stream())
        .toList();
  }

  private static Optional<Finding> test(
      Evidence fit, ResidualEvidence residuals, MeasuredColumn column) {
    Scatter all = residuals.scatter(column);
    double level = residuals.level() / 2 / column.series().size();
    for (ReadingSeries series : column.series()) {
      Scatter own = Scatter.of(List.of(series), residuals.leverage());
      Scatter rest = all.minus(own);
      boolean noisier = own.size() > rest.size();
      Scatter noisy = noisier ? own : rest;
      Scatter quiet = noisier ? rest : own;
      if (Math.min(own.freedom(), rest.freedom()) >= LEAST_FREEDOM
          && noisy.size() > LEAST_RATIO * quiet.size()
          && noisy.chanceAbove(quiet) < level
          && !Outlier.standOut(noisier ? series.readings() : column.readings().toList())) {
        return Optional.of(
            Doubt.UNEQUAL_NOISE.about(
                List.of(column.name()),
                "The residuals of %s%s are %s times those of the other experiments, in units of the noise that the loss assumes. The noisier rows count for too much, and the standard errors are wrong."
                        .formatted(
                            column.name(),
                            fit.inExperiment(series.experiment()),
                            Phrases.number(own.size() / rest.size()))
                    + residuals.offerRobustErrors()
                    + " Give each experiment its noise level, as \"sd\" in its \"measurements\", or as an unknown parameter of its own that the \"sd\" of a gaussian loss names."));
      }
    }
    return Optional.empty();
  }
}
