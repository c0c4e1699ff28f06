package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.residuals.NoiseUnknowns;
import org.costate.fit.residuals.Reading;
import org.costate.fit.residuals.ReadingSeries;

/** A fitted noise level has shrunk toward 0, where the likelihood grows without end. */
final class CollapsedNoise implements Check {
  /** As a share of the data's range: exact data that were written with five digits still count. */
  private static final double COLLAPSED = 3e-5;

  @Override
  public List<Finding> findings(Evidence fit) {
    Map<String, List<ReadingSeries>> byName =
        fit.uncertainty().readings().stream()
            .filter(series -> series.type().isLikelihood() && series.type().usesSd())
            .collect(
                Collectors.groupingBy(
                    ReadingSeries::name, LinkedHashMap::new, Collectors.toList()));
    List<Finding> findings = new ArrayList<>();
    byName.forEach(
        (name, all) ->
            all.stream()
                .filter(series -> isCollapsed(new MeasuredColumn(name, List.of(series))))
                .findFirst()
                .ifPresent(series -> describe(fit, series).ifPresent(findings::add)));
    return findings;
  }

  static boolean isCollapsed(MeasuredColumn column) {
    double most = column.negligible(COLLAPSED);
    return column.readings().allMatch(reading -> reading.noise() < most);
  }

  private static Optional<Finding> describe(Evidence fit, ReadingSeries series) {
    List<Integer> unknowns = List.copyOf(NoiseUnknowns.of(fit.problem(), series.name()::equals));
    if (unknowns.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        Doubt.NOISE_COLLAPSED.about(
            fit.names(unknowns),
            ("The curve passes through the values of %s%s, and their fitted sd has shrunk to %s. It measures rounding and not noise, so the likelihood,"
                    + " the AIC and the standard errors mean nothing. If the data are exact or too few, %s, or use the squared loss.")
                .formatted(
                    series.name(),
                    fit.inExperiment(series.experiment()),
                    Phrases.number(
                        series.readings().stream().mapToDouble(Reading::noise).max().orElse(0)),
                    fit.areNoiseFactors(unknowns)
                        ? "state the \"sd\" in place of \"fitNoise\""
                        : "give " + fit.list(unknowns) + " a known value")));
  }
}
