package org.costate.fit.diagnosis;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.Scatter;
import org.costate.fit.residuals.Suspect;

/**
 * A few readings lie far outside the scatter of the rest. Each is tested without the farther ones,
 * so that they cannot hide each other (Rosner, Technometrics 25, 1983).
 */
final class Outlier implements ResidualCheck {
  /** Readings with less of their column's squared residuals than this cannot sway the fit much. */
  private static final double LEAST_SHARE = 0.2;

  private static final double LEAST_FREEDOM = 3;

  /** What the suspects leave of the squares is known no closer than this share. */
  private static final double LEAST_REST = 1e-6;

  private static final double GAP = 3;
  private static final int MOST_SUSPECTS = 5;
  private static final int READINGS_PER_SUSPECT = 6;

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

  /**
   * Whether a few of some readings lie so far beyond the next that they, and not the noise, make
   * their scatter.
   */
  static boolean standOut(List<Reading> readings) {
    double[] sizes =
        readings.stream().mapToDouble(reading -> Math.abs(reading.standard())).sorted().toArray();
    int most = Math.min(MOST_SUSPECTS, sizes.length / 3);
    return IntStream.range(sizes.length - most, sizes.length)
        .anyMatch(k -> sizes[k] > GAP * sizes[k - 1]);
  }

  private static Optional<Finding> test(
      Evidence fit, ResidualEvidence residuals, MeasuredColumn column) {
    Scatter all = residuals.scatter(column);
    List<Suspect> suspects =
        Suspect.farthest(
            column.series(),
            residuals.leverage(),
            Math.max(1, Math.min(MOST_SUSPECTS, column.count() / READINGS_PER_SUSPECT)));
    for (int count = suspects.size(); count > 0; count--) {
      List<Suspect> wild = suspects.subList(0, count);

      double square = wild.get(count - 1).square();
      double taken = wild.stream().mapToDouble(Suspect::square).sum();
      double others = Math.max(LEAST_REST * all.scores(), all.scores() - taken);
      Scatter rest = new Scatter(others, others, all.freedom() - count);
      double level = residuals.level() / 2 / column.count() / (count > 1 ? MOST_SUSPECTS : 1);
      // A censored reading whose range holds the curve owes its score to chance alone.
      if (rest.freedom() >= LEAST_FREEDOM
          && wild.stream()
              .allMatch(one -> one.reading().censored() == null || one.reading().miss() != 0)
          && taken > LEAST_SHARE * all.scores()
          && new Scatter(square, square, 1).chanceAbove(rest) < level) {
        return Optional.of(
            describe(fit, column, wild, Math.sqrt(wild.get(0).square()) / rest.size()));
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
                        + Phrases.exact(one.reading().time())
                        + fit.inExperiment(one.experiment()))
            .toList();
    Reading worst = wild.get(0).reading();
    return Doubt.OUTLIER.about(
        List.of(column.name()),
        ("The value %s of %s %s lies %s times as far from the curve (%s there) as the others do, and pulls the estimates toward it."
                + " Check it, and put null in its place if it is a slip.%s The %s loss resists such values.")
            .formatted(
                Objects.requireNonNullElse(worst.censoredText(), Phrases.exact(worst.value())),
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
