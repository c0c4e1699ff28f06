package org.costate.fit.derived;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.costate.fit.DerivedQuantity;
import org.costate.fit.FitResult;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Interruption;
import org.costate.fit.cost.Watchdog;
import org.costate.fit.uncertainty.DeltaMethod;
import org.costate.fit.uncertainty.UncertaintyAnalysis;

/**
 * Works out a fit's derived quantities. What fails is left out with its reason, and never throws.
 */
public final class DerivedAnalysis {
  private DerivedAnalysis() {}

  /** The estimates, by experiment and then in the problem's order, with the shared ones first. */
  public static List<DerivedEstimate> of(
      Problem problem,
      double[] point,
      UncertaintyAnalysis analysis,
      List<FitResult.Alternative> alternatives,
      BooleanSupplier stop) {
    if (problem.derived().isEmpty()) {
      return List.of();
    }
    try {
      return estimates(problem, point, analysis, alternatives, new Watchdog(stop));
    } catch (Interruption stopped) {
      return problem.derived().stream()
          .map(
              quantity ->
                  new DerivedEstimate(quantity, null, null, null, QuantityJudge.STOPPED, false))
          .toList();
    }
  }

  private static List<DerivedEstimate> estimates(
      Problem problem,
      double[] point,
      UncertaintyAnalysis analysis,
      List<FitResult.Alternative> alternatives,
      Runnable watchdog) {
    SolvedCurves.Solver solver =
        new SolvedCurves.Solver(
            problem,
            analysis.objective(),
            problem.unknowns().stream().mapToDouble(Unknown::typicalSize).toArray(),
            watchdog);
    DeltaMethod delta = analysis.deltaMethod().orElse(null);
    QuantityJudge.Points points =
        new QuantityJudge.Points(
            point,
            delta,
            delta == null ? null : delta.aside(solver.objective(), watchdog).orElse(null),
            alternatives.stream().map(other -> problem.flatten(other.estimates())).toList());
    Map<String, List<DerivedQuantity>> byExperiment =
        problem.derived().stream()
            .collect(
                Collectors.groupingBy(
                    quantity -> Objects.requireNonNullElse(quantity.experiment(), "")));
    List<DerivedQuantity> shared = byExperiment.getOrDefault("", List.of());
    List<DerivedEstimate> estimates = new ArrayList<>();
    for (int e = 0; e < problem.experiments().size(); e++) {
      String name = problem.experiments().get(e).name();
      List<DerivedQuantity> own =
          name.isEmpty() ? List.of() : byExperiment.getOrDefault(name, List.of());
      Map<String, DerivedQuantity> visible = new LinkedHashMap<>();
      Stream.concat(shared.stream(), own.stream())
          .forEach(quantity -> visible.put(quantity.name(), quantity));
      QuantityJudge judge = new QuantityJudge(solver, e, visible, points);
      if (e == 0) {
        shared.forEach(quantity -> estimates.add(judge.estimate(quantity)));
      }
      own.forEach(quantity -> estimates.add(judge.estimate(quantity)));
    }
    return estimates;
  }
}
