package org.costate.loss;

import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.costate.formula.Formula;
import org.costate.loss.ErrorTerm.Computed;
import org.costate.loss.ErrorTerm.Curvature;
import org.costate.loss.ErrorTerm.OverIntervals;

/**
 * Rewrites a term so that a measured name stands for its change or mean over the row's interval.
 */
final class IntervalTerms {
  private record Renamed(Computed original, List<Formula> arguments) implements Computed {
    @Override
    public List<String> keys() {
      return original.keys();
    }

    @Override
    public BiConsumer<double[], double[]> newFunction() {
      return original.newFunction();
    }
  }

  private IntervalTerms() {}

  /** The names with intervals whose data a term compares with the curve. */
  static List<String> comparedIn(ErrorTerm term, Recording recording) {
    Stream<String> read =
        term.curvature().isEmpty()
            ? term.error().dataUses().stream().map(Formula.Data::key)
            : Stream.of(term.name());
    return read.filter(recording.intervals()::containsKey).distinct().toList();
  }

  static ErrorTerm rewrite(ErrorTerm term, OverIntervals over) {
    Map<String, Formula> renaming = Map.of(over.name(), Formula.variable(over.parameter()));
    Computed computed = term.computed();
    return new ErrorTerm(
        term.name(),
        term.error().substitute(renaming),
        term.curvature().stream()
            .map(
                part ->
                    new Curvature(
                        part.quantity().substitute(renaming), part.weight().substitute(renaming)))
            .toList(),
        computed == null
            ? null
            : new Renamed(
                computed, computed.arguments().stream().map(f -> f.substitute(renaming)).toList()),
        over);
  }
}
