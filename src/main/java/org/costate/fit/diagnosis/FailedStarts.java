package org.costate.fit.diagnosis;

import java.util.Comparator;
import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.StartOutcome;

/** Some starts could not be solved at their first point. */
final class FailedStarts implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    List<StartOutcome> failed = fit.ended(StartOutcome.Ending.FAILED);
    int starts = fit.problem().optimizer().startCount();
    return failed.stream()
        .min(Comparator.comparingInt(StartOutcome::start))
        .map(
            first ->
                List.of(
                    Doubt.FAILED_STARTS.about(
                        List.of(),
                        failed.size()
                            + " of the "
                            + starts
                            + " starts failed. "
                            + first.stopReason())))
        .orElse(List.of());
  }
}
