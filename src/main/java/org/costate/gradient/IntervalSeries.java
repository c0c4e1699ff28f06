package org.costate.gradient;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Objects;
import org.costate.formula.Formula;
import org.costate.gradient.intervals.ChainLayout;
import org.costate.gradient.intervals.IntervalChain;
import org.costate.loss.ErrorTerm.OverIntervals;
import org.costate.loss.Intervals;
import org.costate.loss.Measurements;
import org.costate.loss.Observations;
import org.costate.measure.Atoms;
import org.costate.model.CompiledModel;
import org.costate.model.Jump;
import org.costate.model.Solution;
import org.costate.ode.Step;

/** The rows of one term that compare the data with a curve's change or mean over a chain. */
final class IntervalSeries {
  /**
   * A change is a difference, so below this share of the data's total it may be rounding. Where the
   * error takes its logarithm it is kept above that, or an epidemic that ends too soon at the guess
   * would have no loss.
   */
  private static final double ROUNDING = 1e-9;

  /** That floor is at most this share of the least reading, so that no fair fit meets it. */
  private static final double FAR_BELOW_READINGS = 1e-4;

  /** A change that is negative by more than this share of the curve and the total is no noise. */
  private static final double SOLVER_ERROR = 1e-6;

  final IntervalChain chain;
  final double[] ends;

  private final CompiledTerm term;
  private final int slot;
  private final int[] rows;
  private final double[] weights;

  /** The first of {@link #rows} in each interval, and then their number. */
  private final int[] firsts;

  private final double[][] columns;
  private final double[] readings;
  private final double total;
  private final double floor;

  /** For each interval: the curve at its end, and the loss's derivative by its value. */
  private final double[] heights;

  private final double[] seeds;

  private IntervalSeries(
      CompiledModel model,
      CompiledTerm term,
      OverIntervals over,
      Measurements measurements,
      ChainLayout layout,
      int[] rows,
      double[] weights) {
    this.term = term;
    this.rows = rows;
    this.weights = weights;
    chain = new IntervalChain(model, over.name(), layout.intervals());
    ends = layout.intervals().to();
    slot = model.pointFunction(List.of(Formula.variable(over.parameter()))).activeSlots()[0];
    firsts = new int[ends.length + 1];
    for (int k = 0; k < rows.length; k++) {
      firsts[layout.links()[k] + 1] = k + 1;
    }
    columns = term.columnsIn(measurements);
    readings = Objects.requireNonNull(measurements.columns().get(over.name()));
    DoubleSummaryStatistics sizes =
        Arrays.stream(readings).map(Math::abs).filter(size -> size > 0).summaryStatistics();
    total = sizes.getSum();
    floor =
        over.needsPositive() && !chain.isMean()
            ? Math.min(ROUNDING * total, FAR_BELOW_READINGS * sizes.getMin())
            : 0;
    if (sizes.getCount() > 0) {
      chain.resolveTo(over.needsPositive() ? FAR_BELOW_READINGS * sizes.getMin() : sizes.getMax());
    }
    heights = new double[ends.length];
    seeds = new double[ends.length];
  }

  /** The series of a term: one, unless replicates have gaps in different places. */
  static List<IntervalSeries> of(
      CompiledModel model, CompiledTerm term, OverIntervals over, Observations observations) {
    Atoms atoms = observations.measure().atoms();
    Measurements measurements = observations.measurements();
    int[] kept = term.atomsWithData(atoms, term.columnsIn(measurements));
    double[] starts =
        Objects.requireNonNull(measurements.columns().get(OverIntervals.startKey(over.name())));
    Intervals all =
        new Intervals(
            over.kind(),
            Arrays.stream(kept).mapToDouble(j -> starts[atoms.rows()[j]]).toArray(),
            Arrays.stream(kept).mapToDouble(j -> atoms.times()[j] + 0.0).toArray());
    List<IntervalSeries> series = new ArrayList<>();
    for (ChainLayout layout : ChainLayout.of(all)) {
      int[] own = Arrays.stream(layout.members()).map(k -> kept[k]).toArray();
      series.add(
          new IntervalSeries(
              model,
              term,
              over,
              measurements,
              layout,
              Arrays.stream(own).map(j -> atoms.rows()[j]).toArray(),
              Arrays.stream(own).mapToDouble(j -> atoms.weights()[j]).toArray()));
    }
    return series;
  }

  /** Follows a step of a forward run, and returns the next interval that ends in it, or −1. */
  int advance(Solution solution, Step step, double from, double to) {
    int interval = chain.advance(solution, step, from, to);
    if (interval >= 0) {
      heights[interval] = chain.atEnd();
    }
    return interval;
  }

  /** Adds the rows that end in a step, and takes the adjoint onto all that the step holds. */
  void reverse(Solution solution, Step step, double from, double to, LossSums sums) {
    for (int j = chain.firstEndingFrom(from); j < ends.length && ends[j] < to; j++) {
      seeds[j] = addRows(solution, step, j, sums);
    }
    sums.seeded |= chain.reverse(solution, step, from, to, seeds, sums.cotangents);
  }

  void reverse(Jump jump, double drop) {
    chain.reverse(jump, drop, seeds);
  }

  /** Adds an interval's rows to the sums, and returns their derivative by its value. */
  double addRows(Solution solution, Step step, int interval, LossSums sums) {
    double value = chain.value(interval);
    boolean isNoise =
        value < 2 * floor && value > -SOLVER_ERROR * (total + Math.abs(heights[interval]));
    double seed = 0;
    for (int k = firsts[interval]; k < firsts[interval + 1]; k++) {
      for (int c = 0; c < columns.length; c++) {
        term.data[c] = columns[c][rows[k]];
      }
      boolean lifted = isNoise && floor > 0 && readings[rows[k]] != 0;
      // A parabola joins |value| smoothly on both sides.
      double slope = lifted ? Math.max(-1, value / (2 * floor)) : 1;
      solution.slots()[slot] = !lifted ? value : slope == -1 ? -value : floor + slope * value / 2;
      for (int d = 0; sums.information != null && d < chain.slopes().length; d++) {
        solution.slotTangent(d)[slot] = slope * chain.slopes()[d];
      }
      sums.loss += weights[k] * term.add(solution, step, ends[interval], weights[k], sums);
      seed += slope * solution.cotangents()[slot];
      solution.cotangents()[slot] = 0;
    }
    solution.poll();
    return seed;
  }
}
