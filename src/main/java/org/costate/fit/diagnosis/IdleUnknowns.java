package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.Unknown;
import org.costate.fit.uncertainty.Identifiability;
import org.costate.loss.LossType;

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
    List<Integer> endless =
        Stream.concat(idle.stream(), faint.stream())
            .filter(i -> isEndlessDispersion(fit, i))
            .toList();
    idle.removeAll(endless);
    faint.removeAll(endless);
    if (!endless.isEmpty()) {
      findings.add(
          Doubt.WEAK_EFFECT.about(
              fit.names(endless),
              "The counts scatter no more than Poisson counts do, so the dispersion %s has grown without limit. The other estimates and their standard errors are those of the poisson loss, which you can use instead."
                  .formatted(fit.list(endless))));
    }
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

  private static boolean isEndlessDispersion(Evidence fit, int index) {
    Unknown unknown = fit.problem().unknowns().get(index);
    return unknown.place() == Unknown.Place.NOISE
        && fit.best().point()[index] > unknown.guess()
        && fit.problem().experiments().get(0).target().loss().spec(unknown.name()).type()
            == LossType.NEGATIVE_BINOMIAL;
  }
}
