package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.NoiseUnknowns;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.Readings;
import org.costate.fit.residuals.RunningTotals;
import org.costate.fit.residuals.Scatter;
import org.costate.fit.residuals.SerialCorrelation;
import org.costate.fit.uncertainty.SandwichErrors;
import org.costate.fit.uncertainty.UncertaintyAnalysis;
import org.costate.loss.Loss;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseLevels;
import org.jspecify.annotations.Nullable;

/** The residuals of a fit by measured name, with the statistics that several checks share. */
final class ResidualEvidence {
  /**
   * The share of sound fits in which one kind of test may raise a false alarm. It is divided among
   * the measured names, and all kinds together stay near 2 %.
   */
  static final double FALSE_ALARMS = 0.004;

  /** Residuals below this share of the data's height are the solver's, or rounding. */
  static final double EXACT = 1e-6;

  /** Below this share they may be the last digit written, whose size follows the value's. */
  static final double ROUNDED = 1e-4;

  /** Less than this widens an interval by under a sixth. */
  private static final double LEAST_CORRELATION = 0.15;

  /** That test gives only a bound, which false alarms stay far below. */
  private static final double TOTALS_BOUND = 0.03;

  private final Problem problem;
  private final UncertaintyAnalysis analysis;
  private final List<MeasuredColumn> columns = new ArrayList<>();
  private final Map<String, SerialCorrelation> correlations = new HashMap<>();
  private final Map<String, Boolean> totals = new HashMap<>();
  private @Nullable SandwichErrors sandwich;
  private boolean sandwichAsked;

  ResidualEvidence(Problem problem, UncertaintyAnalysis analysis) {
    this.problem = problem;
    this.analysis = analysis;
    analysis.testable().stream()
        .collect(
            Collectors.groupingBy(ReadingSeries::name, LinkedHashMap::new, Collectors.toList()))
        .forEach((name, series) -> columns.add(new MeasuredColumn(name, series)));
  }

  List<MeasuredColumn> columns() {
    return columns;
  }

  /** The columns whose loss and measure say what their noise should be like. */
  List<MeasuredColumn> withNoiseModel() {
    boolean independent =
        problem.experiments().stream()
            .map(Problem.Series::target)
            .allMatch(
                target ->
                    target.kind() == Target.Kind.POINTS
                        || (target.kind() == Target.Kind.MARGINAL && target.loss().isLikelihood()));
    return columns.stream()
        .filter(column -> independent && column.type() != LossType.EXPRESSION)
        .toList();
  }

  /** Those columns in sets that the loss gives one noise level. */
  List<List<MeasuredColumn>> byNoiseLevel() {
    return List.copyOf(
        withNoiseModel().stream()
            .collect(
                Collectors.groupingBy(this::noiseLevel, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  private String noiseLevel(MeasuredColumn column) {
    if (!column.type().isLikelihood()) {
      return "one factor for all";
    }
    LossSpec spec = loss().spec(column.name());
    return Readings.isCount(column.type()) || hasStatedLevels(column)
        ? "own " + column.name()
        : spec.type() + " " + spec.sd();
  }

  Loss loss() {
    return problem.experiments().get(0).target().loss();
  }

  /** Whether the measurements give this column's {@code sd} row by row. */
  boolean hasStatedLevels(MeasuredColumn column) {
    return column.series().stream()
        .map(
            series ->
                problem
                    .experiments()
                    .get(series.experiment())
                    .target()
                    .observations()
                    .measurements())
        .anyMatch(
            measurements ->
                !(NoiseLevels.of(measurements, column.name()) instanceof NoiseLevels.OfLoss));
  }

  Set<Integer> noiseUnknowns(MeasuredColumn column) {
    return NoiseUnknowns.of(problem, column.name()::equals);
  }

  /** The chance below which a test of one column counts. */
  double level() {
    return FALSE_ALARMS / Math.max(1, columns.size());
  }

  Leverage leverage() {
    return analysis.leverage();
  }

  Scatter scatter(MeasuredColumn column) {
    return Scatter.of(column.series(), leverage());
  }

  SerialCorrelation serial(MeasuredColumn column) {
    return correlations.computeIfAbsent(
        column.name(), name -> SerialCorrelation.of(column.series(), leverage()));
  }

  boolean isCorrelated(MeasuredColumn column) {
    return column.relativeMiss() > EXACT
        && ((serial(column).chance() < level() && serial(column).correlation() > LEAST_CORRELATION)
            || isRunningTotal(column));
  }

  private boolean isRunningTotal(MeasuredColumn column) {
    return totals.computeIfAbsent(
        column.name(),
        name ->
            RunningTotals.onlyRises(column.series())
                && column.relativeMiss() > EXACT
                && RunningTotals.chance(column.series(), leverage())
                    < TOTALS_BOUND / columns.size());
  }

  /** The robust errors, if a finding has asked for them and they could be had. */
  Optional<SandwichErrors> robustErrors() {
    return Optional.ofNullable(sandwich);
  }

  /** Works out the robust errors, and says in a sentence what they show; empty without them. */
  String offerRobustErrors() {
    if (!sandwichAsked) {
      sandwichAsked = true;
      Map<String, Double> byName = new HashMap<>();
      columns.stream()
          .filter(this::isCorrelated)
          .forEach(
              column ->
                  byName.put(
                      column.name(), isRunningTotal(column) ? 1 : serial(column).correlation()));
      sandwich = analysis.sandwich(name -> byName.getOrDefault(name, 0.0)).orElse(null);
    }
    return robustErrors()
        .flatMap(
            errors ->
                IntStream.range(0, problem.unknowns().size())
                    .filter(i -> Double.isFinite(Math.log(errors.inflation(i))))
                    .boxed()
                    .max(Comparator.comparingDouble(i -> Math.abs(Math.log(errors.inflation(i)))))
                    .map(
                        i ->
                            " The errors under \"robust\" allow for it: that of %s is %s times the usual one."
                                .formatted(
                                    problem.unknowns().get(i).dottedName(),
                                    Phrases.number(errors.inflation(i)))))
        .orElse("");
  }
}
