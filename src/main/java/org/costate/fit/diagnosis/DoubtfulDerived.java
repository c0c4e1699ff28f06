package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import org.costate.fit.FitResult;
import org.costate.fit.derived.DerivedEstimate;

/** Reports the derived quantities that lack a value or an error, or need a word of warning. */
public final class DoubtfulDerived {
  private DoubtfulDerived() {}

  /** The diagnosis with one more finding for each such name, over all experiments. */
  public static Diagnosis addedTo(Diagnosis diagnosis, List<DerivedEstimate> estimates) {
    List<FitResult.Finding> findings = new ArrayList<>(diagnosis.findings());
    estimates.stream()
        .filter(DerivedEstimate::doubtful)
        .collect(
            Collectors.groupingBy(
                one -> one.quantity().name(), LinkedHashMap::new, Collectors.toList()))
        .forEach((name, doubtful) -> findings.add(finding(name, doubtful)));
    return new Diagnosis(List.copyOf(findings), diagnosis.alternatives(), diagnosis.robust());
  }

  private static FitResult.Finding finding(String name, List<DerivedEstimate> doubtful) {
    DerivedEstimate first = doubtful.get(0);
    String experiment = first.quantity().experiment();
    String others =
        doubtful.size() > 1 ? " (and see its note in " + (doubtful.size() - 1) + " more)" : "";
    String where = experiment == null ? "" : " in experiment \"" + experiment + "\"" + others;
    return Doubt.DOUBTFUL_DERIVED.about(
        doubtful.stream().map(one -> "derived." + String.join(".", one.quantity().path())).toList(),
        "The derived quantity " + name + where + ": " + first.note());
  }
}
