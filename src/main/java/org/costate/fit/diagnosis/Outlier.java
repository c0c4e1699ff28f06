package org.costate.fit.diagnosis;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Readings;
import org.costate.fit.residuals.Scatter;
import org.costate.loss.LossType;

/** One reading lies far outside the scatter of the rest, by Bonferroni's test of its residual. */
final class Outlier implements ResidualCheck {
  /** A reading with less of its column's squared residuals than this cannot sway the fit much. */
  private static final double LEAST_SHARE = 0.2;

  private static final double LEAST_FREEDOM = 3;

  /** The fit passes too near a reading with less freedom for its residual to tell anything. */
  private static final double LEAST_OWN_FREEDOM = 0.01;

  private static final Set<LossType> RESISTANT =
      Set.of(LossType.HUBER, LossType.LAPLACE, LossType.LOG_LAPLACE);

  private record Suspect(int experiment, Reading reading, double square) {}

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return residuals.withNoiseModel().stream()
        .filter(
            column ->
                !residuals.isCorrelated(column)
                    && !RESISTANT.contains(column.type())
                    && column.relativeMiss() > ResidualEvidence.ROUNDED)
        .flatMap(
            column ->
                farthest(column, residuals.leverage())
                    .flatMap(suspect -> test(fit, residuals, column, suspect))
                    .stream())
        .toList();
  }

  /** The reading without which the squared scores would fall the most. */
  private static Optional<Suspect> farthest(MeasuredColumn column, Leverage leverage) {
    Suspect worst = null;
    for (ReadingSeries series : column.series()) {
      double[][] pulls = leverage.of(series);
      for (int k = 0; k < pulls.length; k++) {
        double freedom = 1 - Leverage.dot(pulls[k], pulls[k]);
        double square = Math.pow(series.readings().get(k).score(), 2) / freedom;
        if (freedom > LEAST_OWN_FREEDOM && (worst == null || square > worst.square)) {
          worst = new Suspect(series.experiment(), series.readings().get(k), square);
        }
      }
    }
    return Optional.ofNullable(worst);
  }

  private static Optional<Finding> test(
      Evidence fit, ResidualEvidence residuals, MeasuredColumn column, Suspect suspect) {
    Scatter all = residuals.scatter(column);
    Scatter one = new Scatter(suspect.square, suspect.square, 1);
    double others = Math.max(ResidualEvidence.EXACT * all.scores(), all.scores() - suspect.square);
    Scatter rest = new Scatter(others, others, all.freedom() - 1);
    if (!(rest.freedom() >= LEAST_FREEDOM
        && suspect.square > LEAST_SHARE * all.scores()
        && one.chanceAbove(rest) < residuals.level() / 2 / column.count())) {
      return Optional.empty();
    }
    Reading reading = suspect.reading;
    return Optional.of(
        Doubt.OUTLIER.about(
            List.of(column.name()),
            ("The value %s of %s at time %s%s lies %s times as far from the curve (%s there) as the others do, and pulls the estimates toward it."
                    + " Check it, and put null in its place if it is a slip. The %s loss resists such values.")
                .formatted(
                    Phrases.exact(reading.value()),
                    column.name(),
                    Phrases.exact(reading.time()),
                    fit.inExperiment(suspect.experiment),
                    Phrases.number(one.size() / rest.size()),
                    Phrases.number(reading.fitted()),
                    Readings.isLogarithmic(column.type()) ? "log-laplace" : "laplace")));
  }
}
