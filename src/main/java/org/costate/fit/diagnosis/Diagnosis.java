package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.costate.fit.FitResult;
import org.costate.fit.FitResult.Finding;
import org.costate.fit.StartOutcome;
import org.costate.fit.cost.Interruption;
import org.costate.fit.search.Start;
import org.jspecify.annotations.Nullable;

/**
 * What every check says of a fit.
 *
 * @param findings worst first
 * @param robust null unless a finding calls for it
 */
public record Diagnosis(
    List<Finding> findings,
    List<FitResult.Alternative> alternatives,
    FitResult.@Nullable RobustErrors robust) {
  private static final List<Check> OF_STARTS =
      List.of(new NotConverged(), new FailedStarts(), new UnfinishedStarts());
  private static final List<Check> OF_ESTIMATE =
      List.of(
          new CollapsedNoise(),
          new SampleAtEvent(),
          new TradeOffs(),
          new IdleUnknowns(),
          new LargeErrors(),
          new EstimateOnBound(),
          new PriorsWithoutLikelihood(),
          new BetterFitInProfile());
  private static final List<ResidualCheck> OF_RESIDUALS =
      List.of(
          new PoorFit(),
          new Aliased(),
          new NoiseMismatch(),
          new UnequalNoise(),
          new CorrelatedResiduals());

  /**
   * Each of these runs only if no poor fit and none before it has explained the residuals, or its
   * remedy would mislead.
   */
  private static final List<ResidualCheck> OF_THE_REST =
      List.of(new ChangingNoise(), new NoisyExperiment(), new Outlier());

  /** A model of a hundred columns may earn one finding in each. */
  private static final int MOST_OF_A_KIND = 5;

  public static Diagnosis of(Evidence fit) {
    List<Finding> findings = new ArrayList<>();
    OF_STARTS.forEach(check -> findings.addAll(check.findings(fit)));
    Double loss = fit.best().loss();
    if (loss != null) {
      OF_ESTIMATE.forEach(check -> findings.addAll(check.findings(fit)));
    }
    StartOutcome.Ending ending = fit.best().ending();
    if (loss == null
        || (ending != StartOutcome.Ending.CONVERGED && ending != StartOutcome.Ending.STALLED)) {
      return new Diagnosis(worstFirst(findings), List.of(), null);
    }
    try {
      ResidualEvidence residuals = new ResidualEvidence(fit.problem(), fit.uncertainty());
      OF_RESIDUALS.forEach(check -> findings.addAll(gathered(check.findings(fit, residuals))));
      if (findings.stream().map(Doubt::of).noneMatch(Doubt.POOR_FIT::equals)) {
        OF_THE_REST.stream()
            .map(check -> check.findings(fit, residuals))
            .filter(found -> !found.isEmpty())
            .findFirst()
            .ifPresent(found -> findings.addAll(gathered(found)));
      }
      OtherOptima others = new OtherOptima(fit, loss);
      findings.addAll(others.findings());
      if (fit.uncertainty().isCutShort()) {
        findings.add(unchecked());
      } else if (fit.best().methods().contains(Start.UNFINISHED_SEARCH)) {
        findings.add(
            Doubt.UNCHECKED.about(
                List.of(),
                "The time ran out during the search for other optima, so another point may fit as well. Raise optimizer.maxSeconds."));
      }
      return new Diagnosis(
          worstFirst(findings),
          others.alternatives(),
          residuals.robustErrors().map(errors -> errors.report(fit.best().point())).orElse(null));
    } catch (Interruption stopped) {
      findings.add(unchecked());
      return new Diagnosis(worstFirst(findings), List.of(), null);
    }
  }

  /** An empty list of findings must never stand for checks that did not run. */
  private static Finding unchecked() {
    return Doubt.UNCHECKED.about(
        List.of(),
        "The job ended before its estimates could be checked against the residuals. Post the estimates as guesses to have that done.");
  }

  /** The first few findings of one kind, and one that names what the rest concern. */
  private static List<Finding> gathered(List<Finding> all) {
    if (all.size() <= MOST_OF_A_KIND) {
      return all;
    }
    List<Finding> few = new ArrayList<>(all.subList(0, MOST_OF_A_KIND - 1));
    List<String> names =
        all.stream().skip(few.size()).flatMap(finding -> finding.names().stream()).toList();
    few.add(
        Doubt.of(all.get(0))
            .about(
                names,
                "The finding %s holds for %s too."
                    .formatted(all.get(0).code(), Phrases.list(names))));
    return few;
  }

  private static List<Finding> worstFirst(List<Finding> findings) {
    return findings.stream().sorted(Comparator.comparing(Doubt::of)).toList();
  }

  /** The details, which stand among the warnings too. */
  public List<String> details() {
    return findings.stream().map(Finding::detail).toList();
  }
}
