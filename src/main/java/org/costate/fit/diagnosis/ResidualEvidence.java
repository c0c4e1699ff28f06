package org.costate.fit.diagnosis;

import java.util.ArrayList;
import java.util.Arrays;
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
import org.costate.fit.residuals.Dependence;
import org.costate.fit.residuals.Drift;
import org.costate.fit.residuals.Leverage;
import org.costate.fit.residuals.NoiseUnknowns;
import org.costate.fit.residuals.ReadingSeries;
import org.costate.fit.residuals.ReplicateOffsets;
import org.costate.fit.residuals.RunningTotals;
import org.costate.fit.residuals.Scatter;
import org.costate.fit.residuals.SerialCorrelation;
import org.costate.fit.residuals.Tails;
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

  /** Less than this widens an interval by under a sixth. */
  private static final double LEAST_CORRELATION = 0.15;

  /** That test gives only a bound, which false alarms stay far below. */
  private static final double TOTALS_BOUND = 0.03;

  /** Whole numbers that move one way are often totals, so weaker evidence will do. */
  private static final double WHOLE_TOTALS_BOUND = 0.12;

  /**
   * Blocks or replicate series with less variance than this, against the rest, matter as little.
   */
  private static final double LEAST_RATIO = 1.5;

  /**
   * Of the false alarms of one kind of test, the share for drift, and that for replicate series.
   */
  private static final double SHARE = 0.5;

  /** Errors by blocks are only less sharp if they are needless, so weak evidence will do. */
  private static final double BEYOND_NEIGHBOURS = 0.1;

  private final Problem problem;
  private final UncertaintyAnalysis analysis;
  private final List<MeasuredColumn> columns = new ArrayList<>();
  private final Map<String, SerialCorrelation> correlations = new HashMap<>();
  private final Map<String, Drift> drifts = new HashMap<>();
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
    return column.family().isCount() || hasStatedLevels(column)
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

  boolean hasWeights(MeasuredColumn column) {
    return column.series().stream()
        .flatMap(one -> problem.experiments().get(one.experiment()).target().series().stream())
        .filter(series -> series.name().equals(column.name()))
        .anyMatch(series -> Arrays.stream(series.weights()).anyMatch(weight -> weight != 1));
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

  Drift drift(MeasuredColumn column) {
    return drifts.computeIfAbsent(column.name(), name -> Drift.of(column.series(), leverage()));
  }

  boolean isCorrelated(MeasuredColumn column) {
    return !column.isExact()
        && (hasLikeNeighbours(column) || drifts(column) || isRunningTotal(column));
  }

  boolean hasLikeNeighbours(MeasuredColumn column) {
    return serial(column).chance() < level() && serial(column).correlation() > LEAST_CORRELATION;
  }

  boolean drifts(MeasuredColumn column) {
    return drift(column).chance() < SHARE * level() && drift(column).ratio() > LEAST_RATIO;
  }

  boolean hasReplicateOffsets(MeasuredColumn column) {
    ReplicateOffsets offsets = ReplicateOffsets.of(column.series());
    return offsets.chance() < SHARE * level() && offsets.ratio() > LEAST_RATIO;
  }

  private boolean isRunningTotal(MeasuredColumn column) {
    return totals.computeIfAbsent(
        column.name(),
        name -> {
          boolean whole =
              column.readings().allMatch(reading -> reading.value() == Math.rint(reading.value()));
          return RunningTotals.movesOneWay(column.series())
              && RunningTotals.chance(column.series(), leverage())
                  < (whole ? WHOLE_TOTALS_BOUND : TOTALS_BOUND) / columns.size();
        });
  }

  private Dependence dependence(MeasuredColumn column) {
    if (isRunningTotal(column)) {
      return new Dependence(1, 1);
    }
    double correlation = Math.max(0, serial(column).correlation());
    Drift drift = drift(column);
    double explained = (1 + correlation) / (1 - correlation);
    boolean more =
        Tails.ratio(drift.ratio() / explained, drift.freedom(), column.count()) < BEYOND_NEIGHBOURS;
    return new Dependence(correlation, more ? Drift.longestBlock(column.series()) : 1);
  }

  /** The robust errors, if a finding has asked for them and they could be had. */
  Optional<SandwichErrors> robustErrors() {
    return Optional.ofNullable(sandwich);
  }

  /** Works out the robust errors, and says in a sentence what they show; empty without them. */
  String offerRobustErrors() {
    if (!sandwichAsked) {
      sandwichAsked = true;
      Map<String, Dependence> byName = new HashMap<>();
      columns.stream()
          .filter(this::isCorrelated)
          .forEach(column -> byName.put(column.name(), dependence(column)));
      sandwich = analysis.sandwich(name -> byName.getOrDefault(name, Dependence.NONE)).orElse(null);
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
