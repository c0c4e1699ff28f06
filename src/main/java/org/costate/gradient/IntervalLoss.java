package org.costate.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.gradient.intervals.ChainSet;
import org.costate.loss.ErrorTerm;
import org.costate.loss.ErrorTerm.OverIntervals;
import org.costate.loss.MeasurementKind;
import org.costate.loss.Observations;
import org.costate.model.CompiledModel;
import org.costate.model.Jump;
import org.costate.model.Quantity;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/**
 * The terms of one experiment that compare the data with changes or means over intervals. A row's
 * error is known only at its interval's end, so the adjoint needs the values from the forward run.
 */
final class IntervalLoss {
  final ChainSet chains;

  private final IntervalSeries[] series;

  private IntervalLoss(List<IntervalSeries> all) {
    series = all.toArray(IntervalSeries[]::new);
    chains = new ChainSet(all.stream().map(one -> one.chain).toList());
  }

  /** Null if no term has a row with an interval. */
  static @Nullable IntervalLoss of(
      CompiledModel model, CompiledTerm[] terms, Observations observations) {
    List<IntervalSeries> all = new ArrayList<>();
    for (CompiledTerm term : terms) {
      OverIntervals over = term.source.overIntervals();
      if (over != null) {
        all.addAll(IntervalSeries.of(model, term, over, observations));
      }
    }
    return all.isEmpty() ? null : new IntervalLoss(all);
  }

  /** The experiment with a parameter for each change or mean, which the terms set as they go. */
  static Experiment withParameters(Experiment given) {
    Map<String, Quantity> more = new LinkedHashMap<>();
    // Unlike a known number, a formula counts as varying, so the error is differentiated by it.
    compared(given)
        .forEach(over -> more.put(over.parameter(), new Quantity.Derived(Formula.number(0))));
    return new Experiment(
        given.name(), given.setup().withMoreParameters(more), given.observations());
  }

  /** The curves that are averaged, at whose switches a solve must stop. */
  static List<Formula> averagedIn(Experiment experiment) {
    return compared(experiment)
        .filter(over -> over.kind() == MeasurementKind.MEAN)
        .map(over -> Formula.variable(over.name()))
        .distinct()
        .toList();
  }

  private static Stream<OverIntervals> compared(Experiment experiment) {
    return experiment.observations().terms().stream()
        .map(ErrorTerm::overIntervals)
        .filter(Objects::nonNull);
  }

  DoubleStream ends() {
    return Arrays.stream(series).flatMapToDouble(one -> Arrays.stream(one.ends));
  }

  /**
   * Follows a step of a forward run.
   *
   * @param sums takes the rows that end in the step; null only finds the values, for the adjoint
   * @param pass takes their gradient, if the run has a tangent for each unknown
   */
  void advance(
      Solution solution,
      Step step,
      double from,
      double to,
      @Nullable LossSums sums,
      @Nullable ForwardPass pass) {
    for (IntervalSeries one : series) {
      if (from == Double.NEGATIVE_INFINITY) {
        one.chain.begin(solution, step, pass == null ? 0 : pass.directionCount());
      }
      for (int j = one.advance(solution, step, from, to);
          j >= 0;
          j = one.advance(solution, step, from, to)) {
        double seed = sums == null ? 0 : one.addRows(solution, step, j, sums);
        for (int d = 0; pass != null && seed != 0 && d < pass.directionCount(); d++) {
          pass.lossMoved(d, seed * one.chain.slopes()[d]);
        }
      }
    }
  }

  void reverse(Solution solution, Step step, double from, double to, LossSums sums) {
    for (IntervalSeries one : series) {
      one.reverse(solution, step, from, to, sums);
    }
  }

  void reverse(Jump jump) {
    for (int c = 0; c < series.length; c++) {
      series[c].reverse(jump, jump.drop(c));
    }
  }
}
