package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Scatter;

/**
 * A few readings lie far outside the scatter of the rest. Each is tested without the farther ones,
 * so that they cannot hide each other (Rosner, Technometrics 25, 1983).
 */
final class Outlier implements ResidualCheck {
  /** Readings with less of their column's squared residuals than this cannot sway the fit much. */
  private static final double LEAST_SHARE = 0.2;

  private static final double LEAST_FREEDOM = 3;

  /** The fit passes too near a reading with less freedom for its residual to tell anything. */
  private static final double LEAST_OWN_FREEDOM = 0.01;

  /** What the suspects leave of the squares is known no closer than this share. */
  private static final double LEAST_REST = 1e-6;

  private static final int MOST_SUSPECTS = 5;
  private static final int READINGS_PER_SUSPECT = 6;

  /** A reading, and by how much the squared scores would fall without it. */
  private record Suspect(int experiment, Reading reading, double square) {}

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return residuals.withNoiseModel().stream()
        .filter(
            column ->
                !residuals.isCorrelated(column)
                    && !column.family().resistant()
                    && !column.isRounded())
        .flatMap(column -> test(fit, residuals, column).stream())
        .toList();
  }

  private static List<Suspect> farthest(MeasuredColumn column, Leverage leverage) {
    List<Suspect> all = new ArrayList<>();
    for (ReadingSeries series : column.series()) {
      double[][] pulls = leverage.of(series);
      for (int k = 0; k < pulls.length; k++) {
        double freedom = 1 - Leverage.dot(pulls[k], pulls[k]);
        Reading reading = series.readings().get(k);
        if (freedom > LEAST_OWN_FREEDOM) {
          all.add(
              new Suspect(
                  series.experiment(), reading, reading.score() * reading.score() / freedom));
        }
      }
    }
    return all.stream()
        .sorted(Comparator.comparingDouble(Suspect::square).reversed())
        .limit(Math.max(1, Math.min(MOST_SUSPECTS, column.count() / READINGS_PER_SUSPECT)))
        .toList();
  }

  private static Optional<Finding> test(
      Evidence fit, ResidualEvidence residuals, MeasuredColumn column) {
    Scatter all = residuals.scatter(column);
    List<Suspect> suspects = farthest(column, residuals.leverage());
    for (int count = suspects.size(); count > 0; count--) {
      List<Suspect> wild = suspects.subList(0, count);
      // Only the nearest is studentised, or the sum could overstate what they hold together.
      double square = wild.get(count - 1).square;
      double taken =
          square
              + wild.stream()
                  .limit(count - 1)
                  .mapToDouble(one -> Math.pow(one.reading.score(), 2))
                  .sum();
      double others = Math.max(LEAST_REST * all.scores(), all.scores() - taken);
      Scatter rest = new Scatter(others, others, all.freedom() - count);
      double level = residuals.level() / 2 / column.count() / (count > 1 ? MOST_SUSPECTS : 1);
      if (rest.freedom() >= LEAST_FREEDOM
          && taken > LEAST_SHARE * all.scores()
          && new Scatter(square, square, 1).chanceAbove(rest) < level) {
        return Optional.of(
            describe(fit, column, wild, Math.sqrt(wild.get(0).square) / rest.size()));
      }
    }
    return Optional.empty();
  }

  private static Finding describe(
      Evidence fit, MeasuredColumn column, List<Suspect> wild, double times) {
    List<String> places =
        wild.stream()
            .map(
                one ->
                    "at time "
                        + Phrases.exact(one.reading.time())
                        + fit.inExperiment(one.experiment))
            .toList();
    Reading worst = wild.get(0).reading;
    return Doubt.OUTLIER.about(
        List.of(column.name()),
        ("The value %s of %s %s lies %s times as far from the curve (%s there) as the others do, and pulls the estimates toward it."
                + " Check it, and put null in its place if it is a slip.%s The %s loss resists such values.")
            .formatted(
                Phrases.exact(worst.value()),
                column.name(),
                places.get(0),
                Phrases.number(times),
                Phrases.number(worst.fitted()),
                wild.size() > 1
                    ? " Do the same " + Phrases.list(places.subList(1, places.size())) + "."
                    : "",
                column.family().logarithmic() ? "log-laplace" : "laplace"));
  }
}
