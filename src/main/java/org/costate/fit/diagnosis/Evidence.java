package org.costate.fit.diagnosis;

import java.util.List;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.fit.uncertainty.Identifiability;
import org.costate.fit.uncertainty.UncertaintyAnalysis;

/** All that is known of a fit when it is judged. */
public record Evidence(
    Problem problem,
    List<StartOutcome> outcomes,
    StartOutcome best,
    List<Profile> profiles,
    UncertaintyAnalysis uncertainty) {
  /** A longer list of names would bury the remedy that follows it. */
  private static final int MOST_NAMED = 12;

  /** The dotted names of some unknowns, as a phrase. */
  String list(List<Integer> unknowns) {
    List<String> names =
        unknowns.stream().map(i -> problem.unknowns().get(i).dottedName()).toList();
    int named = names.size() > MOST_NAMED ? MOST_NAMED : names.size() - 1;
    String start = String.join(", ", names.subList(0, named));
    String end = names.size() > MOST_NAMED ? (names.size() - named) + " more" : names.get(named);
    return start.isEmpty() ? end : start + " and " + end;
  }

  List<List<Integer>> undeterminedSets() {
    return uncertainty.identifiability().map(Identifiability::undeterminedSets).orElse(List.of());
  }

  List<StartOutcome> ended(StartOutcome.Ending ending) {
    return outcomes.stream().filter(outcome -> outcome.ending() == ending).toList();
  }
}
