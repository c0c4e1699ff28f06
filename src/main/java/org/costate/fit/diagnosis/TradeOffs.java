package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.List;
import org.costate.fit.FitResult.Finding;

/** Sets of unknowns of which the data determine only a combination. */
final class TradeOffs implements Check {
  /** Each of a thousand subjects may have the same trade-off. */
  private static final int MOST_SETS = 10;

  @Override
  public List<Finding> findings(Evidence fit) {
    List<List<Integer>> sets =
        fit.undeterminedSets().stream().filter(set -> set.size() > 1).toList();
    List<Finding> findings = new ArrayList<>();
    for (List<Integer> set : sets.subList(0, Math.min(sets.size(), MOST_SETS))) {
      findings.add(
          Doubt.TRADE_OFF.about(
              fit.names(set),
              ("The data cannot tell %s apart: they trade off, so that other combinations fit"
                      + " equally well. Fix one of them, give it a prior, or measure something more.")
                  .formatted(fit.list(set))));
    }
    if (sets.size() > MOST_SETS) {
      findings.add(
          Doubt.TRADE_OFF.about(
              List.of(),
              "Further sets of unknowns that trade off: "
                  + (sets.size() - MOST_SETS)
                  + ". See \"unidentifiable\"."));
    }
    return findings;
  }
}
