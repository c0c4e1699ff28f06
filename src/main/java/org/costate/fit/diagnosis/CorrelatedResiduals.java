package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.RunningTotals;

/** Neighbouring errors are alike, so the readings hold less than their number suggests. */
final class CorrelatedResiduals implements ResidualCheck {
  @Override
  public List<Finding> findings(Evidence fit, ResidualEvidence residuals) {
    return residuals.withNoiseModel().stream()
        .filter(residuals::isCorrelated)
        .map(column -> describe(column, residuals))
        .toList();
  }

  private static Finding describe(MeasuredColumn column, ResidualEvidence residuals) {
    String remedy =
        RunningTotals.onlyRises(column.series())
            ? " The column only rises. If it holds running totals, each repeats all earlier errors:"
                + " fit the change from row to row instead, with an event at the sample times that sets the state back to 0, and \"beforeEvents\": true in \"measurements\"."
            : " A term may be missing from the model. If it is the noise that drifts, fit fewer and more widely spaced rows.";
    return Doubt.CORRELATED_RESIDUALS.about(
        List.of(column.name()),
        "Neighbouring residuals of %s are alike (a correlation of %s over %d values), so the standard errors are too small and the intervals too narrow."
                .formatted(
                    column.name(),
                    Phrases.number(residuals.serial(column).correlation()),
                    column.count())
            + residuals.offerRobustErrors()
            + remedy);
  }
}
