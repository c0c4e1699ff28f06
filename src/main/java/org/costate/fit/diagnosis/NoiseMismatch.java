package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Scatter;
import org.costate.fit.residuals.Tails;
import org.costate.formula.Formula;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;
import org.costate.loss.MeasurementKind;

/** The residuals are much larger or smaller than the likelihood says, by a χ² test. */
final class NoiseMismatch implements ResidualCheck {
  /** At this ratio a 95 % interval still holds the truth nine times in ten. */
  private static final double TOO_LARGE = 1.2;

  /** Intervals that are too wide mislead less. */
  private static final double TOO_SMALL = 0.7;

  /** Of the false alarms, the share that is spent on residuals that are too large. */
  private static final double SHARE_ABOVE = 0.75;

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    List<Finding> findings = new ArrayList<>();
    List<List<MeasuredColumn>> sets = residuals.byNoiseLevel();
    double level = ResidualEvidence.FALSE_ALARMS / sets.size();
    for (List<MeasuredColumn> set : sets) {
      // A noise level that has collapsed is a finding of its own.
      boolean collapsed =
          set.stream()
              .anyMatch(
                  column ->
                      CollapsedNoise.isCollapsed(column)
                          && !residuals.noiseUnknowns(column).isEmpty());
      if (set.get(0).type().isLikelihood() && !collapsed) {
        Scatter scatter = set.stream().map(residuals::scatter).reduce(Scatter.NONE, Scatter::plus);
        double above =
            scatter.freedom() < 1
                ? Double.NaN
                : Tails.chiSquared(scatter.scores(), scatter.freedom());
        // A curve can follow correlated errors closely, so small residuals then prove nothing.
        boolean tooSmall =
            1 - above < (1 - SHARE_ABOVE) * level
                && scatter.size() < TOO_SMALL
                && set.stream().noneMatch(residuals::isCorrelated);
        if (tooSmall || (above < SHARE_ABOVE * level && scatter.size() > TOO_LARGE)) {
          findings.add(describe(fit, residuals, set, scatter.size()));
        }
      }
    }
    return findings;
  }

  private static Finding describe(
      Evidence fit, ResidualEvidence residuals, List<MeasuredColumn> set, double size) {
    List<String> names = set.stream().map(MeasuredColumn::name).toList();
    MeasuredColumn first = set.get(0);
    LossSpec spec = residuals.loss().spec(first.name());
    boolean byRow = residuals.hasStatedLevels(first);
    String assumed =
        first.family().isCount()
            ? "the scatter that the " + spec.type().label() + " loss allows"
            : "the noise that the loss assumes";
    if (spec.type().usesSd() && spec.sd() == null && !byRow) {
      assumed += " from its default sd of 1";
    }
    String effect =
        size > 1
            ? Phrases.number(size) + " times too small"
            : size > 0 && Double.isFinite(1 / size)
                ? Phrases.number(1 / size) + " times too large"
                : "far too large";
    return Doubt.NOISE_MISMATCH.about(
        names,
        "The residuals of %s are %s %s, so the standard errors are about %s."
                .formatted(
                    Phrases.list(names),
                    size > 1
                        ? Phrases.number(size) + " times"
                        : "only " + Phrases.number(100 * size) + " % of",
                    assumed,
                    effect)
            + residuals.offerRobustErrors()
            + " "
            + remedy(fit, residuals, first, size));
  }

  private static String remedy(
      Evidence fit, ResidualEvidence residuals, MeasuredColumn column, double size) {
    LossSpec spec = residuals.loss().spec(column.name());
    List<Integer> fitted = List.copyOf(residuals.noiseUnknowns(column));
    if (spec.type() == LossType.NEGATIVE_BINOMIAL && fitted.isEmpty()) {
      return "Set \"fitNoise\": true in the loss, which fits its \"dispersion\".";
    }
    if (column.family().isCount() && size < 1) {
      return "The values may be smoothed, scaled or running totals, and not counts: fit the counts as recorded, or use the gaussian loss."
          + (column.kind() == MeasurementKind.VALUE
              ? " For running totals, set " + column.asKind(MeasurementKind.CUMULATIVE) + "."
              : "");
    }
    if (residuals.hasWeights(column)) {
      return "Under a likelihood a weight of 2 counts as two rows. If the weights are only relative, use the squared loss.";
    }
    if (fit.areNoiseFactors(fitted)) {
      return "One noise level does not suit all these rows. Plot the residuals, and try another loss or a formula for the noise.";
    }
    if (!fitted.isEmpty()) {
      return "Widen the bounds or the prior of %s, or give the noise a formula that suits the data."
          .formatted(fit.list(fitted));
    }
    if (column.family().isCount()) {
      return "Set \"loss\": {\"type\": \"negative-binomial\", \"fitNoise\": true}, which fits how much more widely the counts scatter.";
    }
    if (residuals.hasStatedLevels(column)) {
      return "Check that the stated sd are those of single values and in their unit. If they are right only relative to each other, set \"fitNoise\": true in the loss.";
    }
    double sd =
        spec.sd() == null
            ? 1
            : spec.sd() instanceof Formula.Literal literal ? literal.value() : Double.NaN;
    return "Set the loss's \"sd\" to %s, or set \"fitNoise\": true in the loss."
        .formatted(
            Double.isNaN(sd) || size == 0
                ? "the true noise level"
                : "about " + Phrases.number(sd * size));
  }
}
