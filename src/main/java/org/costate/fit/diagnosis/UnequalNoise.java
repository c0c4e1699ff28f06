package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Scatter;
import org.costate.formula.Formula;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;

/** Columns that share one noise level plainly do not, by an F test of each pair's scatter. */
final class UnequalNoise implements ResidualCheck {
  /** Under this ratio the pooled level is within a fifth of the noisier column's. */
  private static final double LEAST_RATIO = 1.6;

  /** The pairs grow with the square of this. */
  private static final int MOST_COLUMNS = 200;

  private static final int MOST_IN_REMEDY = 6;

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    List<Finding> findings = new ArrayList<>();
    List<List<MeasuredColumn>> sets =
        residuals.byNoiseLevel().stream().filter(set -> set.size() > 1).toList();
    for (List<MeasuredColumn> set : sets) {
      List<MeasuredColumn> tested =
          set.stream()
              .limit(MOST_COLUMNS)
              .filter(column -> residuals.scatter(column).freedom() >= 1)
              .toList();
      List<Scatter> all = tested.stream().map(residuals::scatter).toList();
      double level =
          ResidualEvidence.FALSE_ALARMS / sets.size() / (all.size() * (all.size() - 1.0));
      boolean unequal =
          IntStream.range(0, all.size())
              .filter(k -> !tested.get(k).isRounded())
              .mapToObj(all::get)
              .anyMatch(
                  noisy ->
                      all.stream()
                          .anyMatch(
                              quiet ->
                                  noisy.size() > LEAST_RATIO * quiet.size()
                                      && noisy.chanceAbove(quiet) < level));
      if (unequal) {
        findings.add(describe(tested, all, residuals));
      }
    }
    return findings;
  }

  private static Finding describe(
      List<MeasuredColumn> columns, List<Scatter> scatters, ResidualEvidence residuals) {
    List<Integer> order =
        IntStream.range(0, columns.size())
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -scatters.get(k).size()))
            .toList();
    int noisy = order.get(0);
    int quiet = order.get(order.size() - 1);
    LossSpec spec = residuals.loss().spec(columns.get(0).name());
    boolean plain =
        (spec.sd() == null || spec.sd() instanceof Formula.Literal)
            && columns.stream()
                .noneMatch(
                    column -> residuals.hasStatedLevels(column) || residuals.hasWeights(column));
    double unit = plain && spec.sd() instanceof Formula.Literal sd ? sd.value() : 1;
    String levels =
        IntStream.range(0, Math.min(columns.size(), MOST_IN_REMEDY))
            .mapToObj(
                k ->
                    "\"%s\": %s"
                        .formatted(
                            columns.get(k).name(), Phrases.number(unit * scatters.get(k).size())))
            .collect(Collectors.joining(", ", "{", columns.size() > MOST_IN_REMEDY ? ", …}" : "}"));
    return Doubt.UNEQUAL_NOISE.about(
        order.stream().map(k -> columns.get(k).name()).toList(),
        "The residuals of %s are %s times those of %s, yet the loss gives both one noise level. The noisier column counts for too much, and the standard errors are wrong."
                .formatted(
                    columns.get(noisy).name(),
                    scatters.get(quiet).size() > 0
                        ? Phrases.number(scatters.get(noisy).size() / scatters.get(quiet).size())
                        : "many",
                    columns.get(quiet).name())
            + residuals.offerRobustErrors()
            + (plain
                ? " Give each its own in the loss: \"sd\": "
                : " Multiply the sd of each by a factor of its own: ")
            + levels
            + "."
            + toFitThem(columns.get(0), residuals));
  }

  private static String toFitThem(MeasuredColumn column, ResidualEvidence residuals) {
    if (column.type() == LossType.HUBER) {
      return " To have them fitted, use the laplace loss with \"fitNoise\": true.";
    }
    return " To have them fitted, set \"fitNoise\": true in the loss"
        + (residuals.noiseUnknowns(column).isEmpty()
            ? "."
            : " in place of the unknown in its \"sd\".");
  }
}
