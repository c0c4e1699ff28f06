package org.costate.fit;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import org.costate.fit.StartOutcome.Ending;
import org.costate.fit.StartOutcome.Evaluations;
import org.costate.fit.cost.Distances;
import org.costate.fit.derived.DerivedAnalysis;
import org.costate.fit.derived.DerivedEstimate;
import org.costate.fit.diagnosis.Diagnosis;
import org.costate.fit.diagnosis.DoubtfulDerived;
import org.costate.fit.diagnosis.Evidence;
import org.costate.fit.search.BestScout;
import org.costate.fit.search.Rescaling;
import org.costate.fit.search.StopReasons;
import org.costate.fit.uncertainty.UncertaintyAnalysis;
import org.jspecify.annotations.Nullable;

/** Makes one result of the outcomes of the starts. */
final class Conclusion {
  /** Losses this close, relative to the lowest, are one minimum. */
  private static final double SAME = 1e-9;

  private Conclusion() {}

  /**
   * The finished outcome with the lowest loss. A tie goes to one that converged, nearest the guess.
   */
  static StartOutcome best(Problem problem, List<StartOutcome> outcomes) {
    List<StartOutcome> ordered =
        outcomes.stream().sorted(Comparator.comparingInt(StartOutcome::start)).toList();
    if (!ordered.isEmpty() && count(ordered, Ending.FAILED) >= problem.optimizer().startCount()) {
      String others = ordered.size() > 1 ? " No other start can be solved either." : "";
      throw new FitFailure(ordered.get(0).stopReason() + others);
    }
    List<StartOutcome> finished =
        ordered.stream().filter(outcome -> !BestScout.isScouted(outcome)).toList();
    double lowest = finished.stream().mapToDouble(Conclusion::loss).min().orElse(0);
    List<StartOutcome> tied =
        finished.stream()
            .filter(outcome -> outcome.ending() != Ending.FAILED)
            .filter(outcome -> loss(outcome) <= lowest + SAME * Math.abs(lowest))
            .sorted(
                Comparator.comparing((StartOutcome outcome) -> outcome.ending() != Ending.CONVERGED)
                    .thenComparingDouble(Conclusion::loss))
            .toList();
    return tied.stream()
        .reduce(
            (best, next) ->
                next.ending() == best.ending()
                        && Distances.isNearerTheGuess(problem, next.point(), best.point())
                    ? next
                    : best)
        .orElseGet(
            () -> StartOutcome.stoppedAt(0, StopReasons.STOPPED, problem.guesses(), null, 0));
  }

  static FitResult of(
      Problem problem, List<StartOutcome> outcomes, List<Profile> profiles, BooleanSupplier stop) {
    StartOutcome best = best(problem, outcomes);
    Problem judged = Rescaling.unlessStopped(problem, best.point(), stop);
    UncertaintyAnalysis analysis = UncertaintyAnalysis.of(judged, best, stop);
    Diagnosis checked =
        Diagnosis.of(new Evidence(judged, outcomes, best, profiles, analysis, stop));
    List<DerivedEstimate> derived =
        DerivedAnalysis.of(judged, best.point(), analysis, checked.alternatives(), stop);
    Diagnosis diagnosis = DoubtfulDerived.addedTo(checked, derived);
    Uncertainty uncertainty = analysis.report(profiles, diagnosis.details());
    List<String> warnings = new ArrayList<>(diagnosis.details());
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
        diagnosis.findings(),
        diagnosis.alternatives(),
        diagnosis.robust(),
        derived.isEmpty() ? null : DerivedEstimate.shape(derived),
        noise(problem, best.point()));
  }

  private static @Nullable Map<String, Double> noise(Problem problem, double[] point) {
    Map<String, Double> factors = new LinkedHashMap<>();
    for (int i = 0; i < point.length; i++) {
      Unknown unknown = problem.unknowns().get(i);
      if (unknown.place() == Unknown.Place.NOISE) {
        factors.put(unknown.name(), point[i]);
      }
    }
    return factors.isEmpty() ? null : factors;
  }

  private static int count(List<StartOutcome> outcomes, Ending ending) {
    return (int) outcomes.stream().filter(outcome -> outcome.ending() == ending).count();
  }

  private static double loss(StartOutcome outcome) {
    Double loss = outcome.loss();
    return loss == null ? Double.POSITIVE_INFINITY : loss;
  }
}
