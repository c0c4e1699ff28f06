package org.costate.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.StartOutcome.Evaluations;
import org.costate.fit.diagnosis.Diagnosis;
import org.costate.fit.diagnosis.Evidence;
import org.costate.fit.search.StopReasons;
import org.costate.fit.uncertainty.UncertaintyAnalysis;

/** Makes one result of the outcomes of the starts. */
final class Conclusion {
  /** Losses this close, relative to the lowest, are one minimum. */
  private static final double SAME = 1e-9;

  private Conclusion() {}

  /** The outcome with the lowest loss. Among near equals, one that converged goes first. */
  static StartOutcome best(Problem problem, List<StartOutcome> outcomes) {
    List<StartOutcome> ordered =
        outcomes.stream().sorted(Comparator.comparingInt(StartOutcome::start)).toList();
    if (!ordered.isEmpty() && count(ordered, Ending.FAILED) >= problem.optimizer().startCount()) {
      String others = ordered.size() > 1 ? " No other start can be solved either." : "";
      throw new FitFailure(ordered.get(0).stopReason() + others);
    }
    double lowest = ordered.stream().mapToDouble(Conclusion::loss).min().orElse(0);
    return ordered.stream()
        .filter(outcome -> outcome.ending() != Ending.FAILED)
        .filter(outcome -> loss(outcome) <= lowest + SAME * Math.abs(lowest))
        .min(
            Comparator.comparing((StartOutcome outcome) -> outcome.ending() != Ending.CONVERGED)
                .thenComparingDouble(Conclusion::loss))
        .orElseGet(
            () -> StartOutcome.stoppedAt(0, StopReasons.STOPPED, problem.guesses(), null, 0));
  }

  static FitResult of(
      Problem problem, List<StartOutcome> outcomes, List<Profile> profiles, BooleanSupplier stop) {
    StartOutcome best = best(problem, outcomes);
    UncertaintyAnalysis analysis = UncertaintyAnalysis.of(problem, best, stop);
    Evidence evidence = new Evidence(problem, outcomes, best, profiles, analysis);
    List<FitResult.Finding> ofEstimate = Diagnosis.ofEstimate(evidence);
    Uncertainty uncertainty = analysis.report(profiles, details(ofEstimate));
    List<FitResult.Finding> findings =
        Diagnosis.worstFirst(
            Stream.concat(ofEstimate.stream(), Diagnosis.ofStarts(evidence).stream()));
    List<String> warnings = new ArrayList<>(details(findings));
    warnings.addAll(best.warnings());
    return new FitResult(
        best.ending() == Ending.CONVERGED,
        best.stopReason(),
        best.steps(),
        best.loss(),
        best.gradientNorm(),
        problem.shape(best.point()),
        uncertainty,
        best.methods(),
        outcomes.stream()
            .map(StartOutcome::evaluations)
            .reduce(Evaluations.NONE, Evaluations::plus),
        best.rtol() > 0
            ? new FitResult.Solver(best.stiff() ? "stiff" : "explicit", best.rtol())
            : null,
        new FitResult.Starts(
            problem.optimizer().startCount(),
            best.start(),
            count(outcomes, Ending.CONVERGED),
            count(outcomes, Ending.FAILED),
            outcomes.stream().map(StartOutcome::loss).filter(Objects::nonNull).sorted().toList()),
        problem.seed(),
        List.copyOf(warnings),
        findings,
        List.of(),
        null);
  }

  private static List<String> details(List<FitResult.Finding> findings) {
    return findings.stream().map(FitResult.Finding::detail).toList();
  }

  private static int count(List<StartOutcome> outcomes, Ending ending) {
    return (int) outcomes.stream().filter(outcome -> outcome.ending() == ending).count();
  }

  private static double loss(StartOutcome outcome) {
    Double loss = outcome.loss();
    return loss == null ? Double.POSITIVE_INFINITY : loss;
  }
}
