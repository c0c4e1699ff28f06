package org.costate.fit.curves;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.Intervals;
import org.costate.model.Equations;
import org.costate.ode.SolveFailure;
import org.jspecify.annotations.Nullable;

/** Every state, definition and observable of a problem's solutions, within a budget of numbers. */
public final class CurveEvaluator {
  /** The budget when the caller names none. */
  public static final long DEFAULT_MAX_VALUES = 5_000_000;

  private final Problem problem;
  private final Objective objective;
  private final double[] point;
  private final long maxValues;
  private long values;

  /** Counted apart, as the default times of a trajectory may use up the whole budget. */
  private long overIntervals;

  public CurveEvaluator(Problem problem, double[] point, long maxValues, Runnable watchdog) {
    this.problem = problem;
    this.objective = objectiveFor(problem, point, watchdog);
    this.point = point;
    this.maxValues = maxValues;
  }

  /** An objective whose curves resolve the data, which only the loss shows it how to do. */
  public static Objective objectiveFor(Problem problem, double[] point, Runnable watchdog) {
    Objective objective = problem.objective(watchdog);
    if (problem.experiments().stream().allMatch(e -> e.target().series().isEmpty())) {
      return objective;
    }
    try {
      objective.value(point);
      return objective;
    } catch (SolveFailure noLoss) {
      // A curve can be drawn where the loss has no value.
      return problem.objective(watchdog);
    }
  }

  /** How many times each experiment can have within the budget. */
  long affordableTimes() {
    return maxValues / problem.experiments().size() / (names(0).size() + 1);
  }

  public Map<String, List<@Nullable Double>> at(int experiment, double[] times) {
    List<String> names = names(experiment);
    values += (long) times.length * names.size();
    if (values > maxValues) {
      throw tooLarge();
    }
    double[][] columns =
        evaluate(experiment, times, names.stream().map(Formula::variable).toList());
    Map<String, List<@Nullable Double>> byName = new LinkedHashMap<>();
    for (int i = 0; i < columns.length; i++) {
      byName.put(names.get(i), NumberList.of(columns[i]));
    }
    return byName;
  }

  /** A name's change or mean over each interval. */
  public List<@Nullable Double> over(int experiment, String name, Intervals intervals) {
    overIntervals += intervals.to().length;
    if (overIntervals > maxValues) {
      throw tooLarge();
    }
    return NumberList.of(
        objective.predictOver(experiment, point, name, intervals, false).values()[0]);
  }

  double[][] evaluate(int experiment, double[] times, List<Formula> formulas) {
    return times.length == 0
        ? new double[formulas.size()][0]
        : objective.predict(experiment, point, times, formulas, false).values();
  }

  double unknown(int index) {
    return point[index];
  }

  IllegalArgumentException tooLarge() {
    return new IllegalArgumentException(
        "The answer would pass the limit of "
            + maxValues
            + " numbers (costate.limits.output-values). Ask for fewer times.");
  }

  private List<String> names(int experiment) {
    Equations equations = problem.experiments().get(experiment).setup().equations();
    List<String> names = new ArrayList<>(equations.rates().keySet());
    names.addAll(equations.definitions().keySet());
    return names;
  }
}
