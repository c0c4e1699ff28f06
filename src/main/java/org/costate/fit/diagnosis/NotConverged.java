package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.StartOutcome;

/** The best start ended short of a minimum. */
final class NotConverged implements Check {
  @Override
  public List<Finding> findings(Evidence fit) {
    String remedy =
        fit.best().ending() == StartOutcome.Ending.STALLED
            ? ""
            : " To go on, post the estimates as guesses, or raise the limit if there was one.";
    return fit.best().ending() == StartOutcome.Ending.CONVERGED
        ? List.of()
        : List.of(
            Doubt.NOT_CONVERGED.about(
                List.of(),
                "The fit did not converge, so the estimates may be far from the best ones. "
                    + fit.best().stopReason()
                    + remedy));
  }
}
