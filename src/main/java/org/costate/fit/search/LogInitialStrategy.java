package org.costate.fit.search;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.costate.fit.Problem;
import org.costate.fit.cost.Iterate;
import org.costate.fit.curves.Misfit;
import org.costate.model.Quantity;
import org.costate.model.Setup;

/**
 * Descends from the guess with the initial values on a log scale and the rates on a linear one.
 * Long before the first sample, as with calendar years from a t0 of 0, an initial value and a rate
 * trade off along a valley that is straight only in the logarithm.
 */
final class LogInitialStrategy implements EscapeStrategy {
  static final String LABEL = "log-scale";

  /** The valley is long, and a step goes only so far along it. */
  private static final int STEPS = 400;

  @Override
  public Iterate propose(Attempt attempt) {
    StartContext start = attempt.start();
    start.progress().enter(LABEL);
    start.progress().note(LABEL);
    Set<Integer> initial = initialUnknowns(start.problem());
    Problem rescaled =
        Rescaling.logarithmicOnly(start.problem(), attempt.origin(), initial::contains);
    return start.iterateAt(
        SideDescents.on(
                rescaled, start, side -> side.explore(attempt.origin(), STEPS, attempt.stepLimit()))
            .map(SideDescents.End::point)
            .orElse(attempt.origin()));
  }

  @Override
  public boolean suits(Misfit.Grade grade, Problem problem) {
    return grade == Misfit.Grade.POOR && !initialUnknowns(problem).isEmpty();
  }

  /** The unknown initial values, and the unknown parameters that initial values name. */
  static Set<Integer> initialUnknowns(Problem problem) {
    Set<Integer> found = new HashSet<>();
    for (Problem.Series experiment : problem.experiments()) {
      Setup setup = experiment.setup();
      for (Quantity value : setup.initial().values()) {
        Stream<Quantity> parts =
            value instanceof Quantity.Derived derived
                ? derived.formula().names().stream()
                    .map(name -> setup.parameters().getOrDefault(name.name(), value))
                : Stream.of(value);
        parts
            .filter(Quantity.Unknown.class::isInstance)
            .forEach(part -> found.add(((Quantity.Unknown) part).index()));
      }
    }
    return found;
  }
}
