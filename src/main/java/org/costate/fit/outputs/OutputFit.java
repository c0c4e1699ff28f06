package org.costate.fit.outputs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Scale;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.LossSpec;
import org.costate.loss.LossType;
import org.costate.loss.Series;
import org.costate.loss.Target;
import org.costate.loss.noise.NoiseLevels;

/**
 * Sets the scale factors, offsets and noise levels to their best values for the other unknowns,
 * from one plain solve (Loos, Krause and Hasenauer, Bioinformatics 34, 2018). They are found in the
 * formulas: an unknown without a prior qualifies if no state depends on it, and it enters each
 * curve linearly, or each noise level as a factor. One thread uses it at a time.
 */
public final class OutputFit {
  private static final Set<LossType> LOSSES =
      Set.of(LossType.SQUARED, LossType.GAUSSIAN, LossType.LOGNORMAL);
  private static final int MOST_FACTORS = 12;

  /** Factors that are shared among many curves may have each row read at most this often. */
  private static final int MOST_READS = 20;

  /** A noise level shrinks by no more at once, so that exact data cannot make it 0. */
  private static final double MOST_SHRINK = 1e-6;

  private record Solve(
      int experiment, double[] times, List<Formula> formulas, List<Output> outputs) {}

  private final List<Solve> solves = new ArrayList<>();
  private final List<FactorFit> factorFits = new ArrayList<>();
  private final Map<Integer, List<Output>> byLevel = new TreeMap<>();
  private final BitSet fitted = new BitSet();
  private final double[] lower;
  private final double[] upper;

  private OutputFit(Problem problem, List<List<Output>> all) {
    lower =
        problem.unknowns().stream()
            .mapToDouble(
                u -> u.scale() == Scale.LINEAR ? u.min() : Math.max(u.min(), Double.MIN_NORMAL))
            .toArray();
    upper = problem.unknowns().stream().mapToDouble(Unknown::max).toArray();
    Map<Integer, List<Output>> byFactor = new HashMap<>();
    Set<List<Integer>> sets = new LinkedHashSet<>();
    for (int e = 0; e < all.size(); e++) {
      List<Output> outputs = all.get(e);
      double[] times =
          problem.experiments().get(e).target().series().stream()
              .flatMapToDouble(series -> Arrays.stream(series.times()))
              .distinct()
              .sorted()
              .toArray();
      solves.add(
          new Solve(
              e,
              times,
              outputs.stream().flatMap(output -> output.formulas().stream()).toList(),
              outputs));
      for (Output output : outputs) {
        List<Integer> factors = Arrays.stream(output.factors).boxed().toList();
        factors.forEach(i -> byFactor.computeIfAbsent(i, key -> new ArrayList<>()).add(output));
        if (!factors.isEmpty() && factors.size() <= MOST_FACTORS) {
          sets.add(factors);
        }
        if (output.level != LinearForms.REST) {
          byLevel.computeIfAbsent(output.level, key -> new ArrayList<>()).add(output);
        }
      }
    }
    byLevel.keySet().forEach(fitted::set);
    long readsLeft =
        MOST_READS
            * all.stream().flatMap(List::stream).mapToLong(output -> output.values.length).sum();
    for (List<Integer> set : sets) {
      List<Output> touched =
          set.stream()
              .flatMap(i -> byFactor.getOrDefault(i, List.of()).stream())
              .distinct()
              .toList();
      readsLeft -= touched.stream().mapToLong(output -> output.values.length).sum();
      if (readsLeft < 0) {
        break;
      }
      factorFits.add(new FactorFit(set.stream().mapToInt(i -> i).toArray(), touched, lower, upper));
      set.forEach(fitted::set);
    }
  }

  /** Empty if no unknown qualifies, or the loss is no sum of squares over the rows. */
  public static Optional<OutputFit> of(Problem problem) {
    if (!problem.experiments().stream().map(Problem.Series::target).allMatch(OutputFit::suits)) {
      return Optional.empty();
    }
    int n = problem.unknowns().size();
    List<UnknownUses> uses =
        problem.experiments().stream().map(e -> new UnknownUses(e.setup(), n)).toList();
    BitSet linear = new BitSet();
    IntStream.range(0, n)
        .filter(
            i ->
                problem.unknowns().get(i).prior() == null
                    && problem.unknowns().get(i).min() < problem.unknowns().get(i).max())
        .forEach(linear::set);
    uses.forEach(one -> linear.andNot(one.ofStates()));
    while (!linear.isEmpty()) {
      int before = linear.cardinality();
      List<List<Output>> all =
          IntStream.range(0, uses.size())
              .mapToObj(
                  e ->
                      outputs(
                          problem.experiments().get(e).target(),
                          new LinearForms(uses.get(e), linear)))
              .toList();
      Set<Integer> levels =
          all.stream()
              .flatMap(List::stream)
              .map(output -> output.level)
              .collect(Collectors.toSet());
      all.stream()
          .flatMap(List::stream)
          .flatMapToInt(output -> Arrays.stream(output.factors))
          .filter(levels::contains)
          .forEach(linear::clear);
      if (linear.cardinality() == before) {
        return Optional.of(new OutputFit(problem, all)).filter(fit -> !fit.fitted.isEmpty());
      }
    }
    return Optional.empty();
  }

  private static boolean suits(Target target) {
    return target.kind() == Target.Kind.POINTS
        && !target.isRandom()
        && target.series().stream()
            .allMatch(
                series -> {
                  LossSpec spec = target.loss().spec(series.name());
                  return LOSSES.contains(spec.type())
                      && !series.hasCensored()
                      && series.intervals() == null
                      && (spec.sdFactor() == null || takesSdFromLoss(target, series))
                      && (spec.sd() == null || spec.sd().dataUses().isEmpty())
                      && Arrays.stream(series.times())
                          .allMatch(
                              time ->
                                  Double.isInfinite(time)
                                      || (time >= target.start() && time <= target.end()));
                });
  }

  private static boolean takesSdFromLoss(Target target, Series series) {
    return NoiseLevels.of(target.observations().measurements(), series.name())
        instanceof NoiseLevels.OfLoss;
  }

  private static List<Output> outputs(Target target, LinearForms forms) {
    List<Output> outputs = new ArrayList<>();
    for (Series series : target.series()) {
      if (series.rows().length == 0) {
        continue;
      }
      LossSpec spec = target.loss().spec(series.name());
      Formula sd = Objects.requireNonNullElse(spec.sd(), Formula.number(1));
      Map<Integer, Formula> noise = forms.of(sd);
      boolean scalable =
          noise.size() == 1 && spec.type().isLikelihood() && takesSdFromLoss(target, series);
      outputs.add(
          new Output(
              target,
              series,
              forms.of(Formula.variable(series.name())),
              (scalable ? noise : forms.whole(sd)).entrySet().iterator().next()));
    }
    return outputs;
  }

  /** Whether it sets this unknown. */
  public boolean sets(int unknown) {
    return fitted.get(unknown);
  }

  /**
   * Sets its unknowns in a point on the linear scale, and returns the loss there up to a constant,
   * without priors.
   *
   * @throws SolveFailure if the point cannot be solved
   */
  public double improve(Objective objective, double[] point) {
    for (Solve solve : solves) {
      if (solve.outputs.isEmpty()) {
        continue;
      }
      double[][] solved =
          objective.predictRoughly(solve.experiment, point, solve.times, solve.formulas).values();
      int first = 0;
      for (Output output : solve.outputs) {
        output.read(solved, first, solve.times);
        first += output.formulas().size();
      }
    }
    // Curves that share a factor are weighed by their noise levels, so the two take turns.
    for (int turn = 0; turn < 2; turn++) {
      factorFits.forEach(fit -> fit.improve(point));
      byLevel.forEach((level, outputs) -> setLevel(level, outputs, point));
    }
    return solves.stream()
        .flatMap(solve -> solve.outputs.stream())
        .mapToDouble(output -> output.loss(point))
        .sum();
  }

  private void setLevel(int level, List<Output> outputs, double[] point) {
    double squares = outputs.stream().mapToDouble(output -> output.squares(point)).sum();
    double rows = outputs.stream().flatMapToDouble(output -> Arrays.stream(output.weights)).sum();
    double best = point[level] * Math.max(MOST_SHRINK, Math.sqrt(squares / rows));
    if (Double.isFinite(best)) {
      point[level] = Math.max(lower[level], Math.min(upper[level], best));
    }
  }
}
