package org.costate.fit.diagnosis;

import java.util.List;
import java.util.function.BooleanSupplier;
import org.costate.fit.Problem;
import org.costate.fit.Profile;
import org.costate.fit.StartOutcome;
import org.costate.fit.Unknown;
import org.costate.fit.uncertainty.Identifiability;
import org.costate.fit.uncertainty.UncertaintyAnalysis;

/** All that is known of a fit when it is judged. */
public record Evidence(
    Problem problem,
    List<StartOutcome> outcomes,
    StartOutcome best,
    List<Profile> profiles,
    UncertaintyAnalysis uncertainty,
    BooleanSupplier stop) {
  List<String> names(List<Integer> unknowns) {
    return unknowns.stream().map(i -> problem.unknowns().get(i).dottedName()).toList();
  }

  /** The dotted names of some unknowns, as a phrase. */
  String list(List<Integer> unknowns) {
    return Phrases.list(names(unknowns));
  }

  /** Whether some unknowns are all ones that {@code fitNoise} has added. */
  boolean areNoiseFactors(List<Integer> unknowns) {
    return !unknowns.isEmpty()
        && unknowns.stream()
            .allMatch(i -> problem.unknowns().get(i).place() == Unknown.Place.NOISE);
  }

  List<List<Integer>> undeterminedSets() {
    return uncertainty.identifiability().map(Identifiability::undeterminedSets).orElse(List.of());
  }

  List<StartOutcome> ended(StartOutcome.Ending ending) {
    return outcomes.stream().filter(outcome -> outcome.ending() == ending).toList();
  }

  /** Names an experiment in a sentence, unless it is the only one. */
  String inExperiment(int experiment) {
    String name = problem.experiments().get(experiment).name();
    return name.isEmpty() ? "" : " in experiment " + name;
  }
}
