package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.StartOutcome;

/** The time ran out on some of several starts. */
final class UnfinishedStarts implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    int late = fit.ended(StartOutcome.Ending.TIME_LIMIT).size();
    int starts = fit.problem().optimizer().startCount();
    return starts > 1 && late > 0
        ? List.of(
            Doubt.UNFINISHED_STARTS.about(
                List.of(),
                "The time ran out before " + late + " of the " + starts + " starts had ended."))
        : List.of();
  }
}
