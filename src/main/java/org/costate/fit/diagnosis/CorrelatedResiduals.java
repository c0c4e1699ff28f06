package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.Drift;
import org.costate.fit.residuals.LaggedPattern;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReplicateOffsets;
import org.costate.fit.residuals.RunningTotals;
import org.costate.loss.MeasurementKind;

/** Neighbouring errors are alike, so the readings hold less than their number suggests. */
final class CorrelatedResiduals implements ResidualCheck {
  private static final double NEAR_ONE = 0.99;

  private static final double LEAST_RHYTHM = 0.5;

  /** That test is too ready on short series, so it gets little of the false alarms. */
  private static final double SHARE_FOR_RHYTHM = 0.05;

  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    List<Finding> findings = new ArrayList<>();
    for (MeasuredColumn column : residuals.withNoiseModel()) {
      if (residuals.isCorrelated(column)) {
        findings.add(alongTime(column, residuals));
      } else if (!column.isRounded() && residuals.hasReplicateOffsets(column)) {
        findings.add(amongReplicates(column));
      } else if (!column.isRounded() && swings(column, residuals)) {
        findings.add(
            Doubt.CORRELATED_RESIDUALS.about(
                List.of(column.name()),
                "The residuals of %s swing in a regular rhythm, so the curve misses an oscillation in the data. Plot them. If the model has such a term, guess its frequency from the plot; if not, add one."
                    .formatted(column.name())));
      }
    }
    return findings;
  }

  private static boolean swings(MeasuredColumn column, ResidualEvidence residuals) {
    LaggedPattern pattern = LaggedPattern.of(column.series());
    return pattern.strength() > LEAST_RHYTHM
        && pattern.chance() < SHARE_FOR_RHYTHM * residuals.level();
  }

  private static Finding alongTime(MeasuredColumn column, ResidualEvidence residuals) {
    String remedy =
        RunningTotals.movesOneWay(column.series())
            ? totalsRemedy(column)
            : " A term may be missing from the model. If it is the noise that drifts, fit fewer and more widely spaced rows.";
    return Doubt.CORRELATED_RESIDUALS.about(
        List.of(column.name()),
        "Neighbouring residuals of %s are alike (%s), so the standard errors are too small and the intervals too narrow."
                .formatted(column.name(), evidence(column, residuals))
            + residuals.offerRobustErrors()
            + remedy);
  }

  private static String totalsRemedy(MeasuredColumn column) {
    List<Reading> rows = column.series().get(0).readings();
    boolean falls = rows.get(rows.size() - 1).value() < rows.get(0).value();
    return " The column never turns back. If it holds running totals, or what they leave of a stock, each value repeats all earlier errors:"
        + " fit the change from row to row instead, with "
        + column.asKind(MeasurementKind.CUMULATIVE)
        + (falls ? ", and a row at t0 that holds the stock." : ".");
  }

  private static String evidence(MeasuredColumn column, ResidualEvidence residuals) {
    if (residuals.drifts(column) && !residuals.hasLikeNeighbours(column)) {
      Drift drift = residuals.drift(column);
      return "means of %d rows scatter %s times as widely as independent ones would"
          .formatted(drift.block(), Phrases.number(Math.sqrt(drift.ratio())));
    }
    double correlation = residuals.serial(column).correlation();
    if (!residuals.hasLikeNeighbours(column)) {
      return "their %d values behave as errors that add up".formatted(column.count());
    }
    return "a correlation %s over %d values"
        .formatted(
            correlation > NEAR_ONE ? "near 1" : "of " + Phrases.number(correlation),
            column.count());
  }

  private static Finding amongReplicates(MeasuredColumn column) {
    return Doubt.CORRELATED_RESIDUALS.about(
        List.of(column.name()),
        ("The replicates of %s form series that each lie to one side of the others (%s times as far as chance would put them), so the standard errors may be too small."
                + " Post each series as an experiment, with its own unknown for what differs, such as the initial value.")
            .formatted(
                column.name(),
                Phrases.number(Math.sqrt(ReplicateOffsets.of(column.series()).ratio()))));
  }
}
