package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.uncertainty.Identifiability;

/** Unknowns that, each by itself, have no effect on the data, or next to none. */
final class IdleUnknowns implements Check {

  @Override
  public List<Finding> findings(Evidence fit) {
    Identifiability known = fit.uncertainty().identifiability().orElse(null);
    if (known == null) {
      return List.of();
    }
    List<Integer> idle = new ArrayList<>();
    List<Integer> faint = new ArrayList<>();
    for (List<Integer> set : known.undeterminedSets()) {
      if (set.size() == 1) {
        (known.hasNoEffect(set.get(0)) ? idle : faint).add(set.get(0));
      }
    }
    List<Finding> findings = new ArrayList<>();
    if (!idle.isEmpty()) {
      findings.add(
          Doubt.NO_EFFECT.about(
              fit.names(idle),
              "Nothing that is measured depends on %s, so any value would fit as well. Make it known, or measure something that it affects."
                  .formatted(fit.list(idle))));
    }
    if (!faint.isEmpty()) {
      findings.add(
          Doubt.WEAK_EFFECT.about(
              fit.names(faint),
              "The data hardly depend on %s near the estimate, so very different values would fit as well. A profile may still give a limit on one side."
                  .formatted(fit.list(faint))));
    }
    return findings;
  }
}
