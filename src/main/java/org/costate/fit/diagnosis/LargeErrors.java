package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.uncertainty.Identifiability;

/** Errors so large that the loss is unlikely to be quadratic across them. */
final class LargeErrors implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    List<Integer> loose =
        fit.uncertainty().identifiability().map(Identifiability::withLargeErrors).orElse(List.of());
    return loose.isEmpty()
        ? List.of()
        : List.of(
            Doubt.LARGE_ERROR.about(
                fit.names(loose),
                "The standard error of %s is larger than the estimate, so its interval is only a rough guide. A profile gives a better one."
                    .formatted(fit.list(loose))));
  }
}
