package org.costate.gradient;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.stream.DoubleStream;
import org.costate.loss.ErrorTerm;
import org.costate.loss.Observations;
import org.costate.model.CompiledModel;
import org.costate.model.Solution;
import org.costate.ode.Step;
import org.jspecify.annotations.Nullable;

/** ∫ h dσ for one experiment, taken step by step in either direction of time. */
final class LossIntegral {
  private static final double[] NOTHING = {};

  /** The last finite time that counts, or −∞. */
  final double end;

  /** Whether the steady state is measured. */
  final boolean steady;

  final @Nullable DensityIntegral density;

  /** The terms over intervals, which {@link #add} leaves out as they depend on the direction. */
  final @Nullable IntervalLoss intervals;

  private final CompiledTerm[] terms;
  private final AtomSeries[] series;

  /** No atom lies in [emptyFrom, emptyTo), where the next few steps are likely to fall. */
  private double emptyFrom;

  private double emptyTo;

  /** Takes over the compiled terms of the integral that it replaces. */
  LossIntegral(CompiledModel model, Observations observations, @Nullable LossIntegral earlier) {
    IdentityHashMap<ErrorTerm, CompiledTerm> compiled = new IdentityHashMap<>();
    if (earlier != null) {
      Arrays.stream(earlier.terms).forEach(term -> compiled.put(term.source, term));
    }
    terms =
        observations.terms().stream()
            .map(term -> compiled.computeIfAbsent(term, added -> new CompiledTerm(model, added)))
            .toArray(CompiledTerm[]::new);
    boolean hasAtoms = observations.measure().atoms().times().length > 0;
    series =
        Arrays.stream(terms, 0, hasAtoms ? terms.length : 0)
            .filter(term -> term.source.overIntervals() == null)
            .map(
                term ->
                    new AtomSeries(
                        term, observations.measure().atoms(), observations.measurements()))
            .filter(atoms -> atoms.times.length > 0)
            .toArray(AtomSeries[]::new);
    density =
        observations.measure().density().isEmpty()
            ? null
            : new DensityIntegral(
                model, terms, observations.measure().density(), observations.measurements());
    double last = density == null ? Double.NEGATIVE_INFINITY : density.end();
    intervals = IntervalLoss.of(model, terms, observations);
    last = intervals == null ? last : intervals.ends().reduce(last, Math::max);
    boolean reachesSteady = false;
    for (AtomSeries atoms : series) {
      int j = atoms.times.length - 1;
      for (; j >= 0 && atoms.times[j] == Double.POSITIVE_INFINITY; j--) {
        reachesSteady = true;
      }
      last = j >= 0 ? Math.max(last, atoms.times[j]) : last;
    }
    end = last;
    steady = reachesSteady;
  }

  private void add(Solution solution, Step step, double from, double to, LossSums sums) {
    if (from < emptyFrom || to >= emptyTo) {
      double next = Double.POSITIVE_INFINITY;
      for (AtomSeries atoms : series) {
        next = Math.min(next, atoms.add(solution, step, from, to, sums));
      }
      emptyFrom = to;
      emptyTo = next;
    }
    if (density != null) {
      density.add(solution, step, from, to, false, sums);
    }
  }

  /** Adds all that a step of a forward run holds. See {@link IntervalLoss#advance}. */
  void advance(
      Solution solution,
      Step step,
      double from,
      double to,
      LossSums sums,
      @Nullable ForwardPass pass) {
    add(solution, step, from, to, sums);
    if (intervals != null) {
      intervals.advance(solution, step, from, to, sums, pass);
    }
  }

  /** The same on the adjoint's way back. */
  void reverse(Solution solution, Step step, double from, double to, LossSums sums) {
    add(solution, step, from, to, sums);
    if (intervals != null) {
      intervals.reverse(solution, step, from, to, sums);
    }
  }

  /** See {@link org.costate.model.Observer#averaged}. */
  double[] averaged(Solution solution, double time, double[] state) {
    return intervals == null ? NOTHING : intervals.chains.averaged(solution, time, state);
  }

  double rate(Solution solution, double dataTime, double time, double[] state) {
    return density == null ? 0 : density.rate(solution, dataTime, time, state);
  }

  /** Every finite time at which there is an atom. */
  double[] atomTimes() {
    return DoubleStream.concat(
            Arrays.stream(series).flatMapToDouble(atoms -> Arrays.stream(atoms.times)),
            intervals == null ? DoubleStream.empty() : intervals.ends())
        .filter(Double::isFinite)
        .toArray();
  }
}
