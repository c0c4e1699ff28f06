package org.costate.fit.diagnosis;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntPredicate;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.formula.Formula;
import org.costate.formula.Operator;
import org.costate.gradient.Experiment;
import org.costate.gradient.Objective;
import org.costate.loss.ErrorTerm;
import org.costate.loss.MeasurementKind;
import org.costate.loss.Observations;
import org.costate.measure.Atoms;
import org.costate.model.Equations;
import org.costate.model.Setup;
import org.jspecify.annotations.Nullable;

/**
 * Finds the samples at which what is measured jumps. An experiment with events costs two solves
 * without derivatives, one with a formula that steps costs one, and any other costs none.
 */
final class SampledJumps {
  /** A sample's value, which is NaN if the loss does not compare it with the name directly. */
  record Sample(
      String experiment, String name, double time, double value, double before, double after) {
    boolean isNearerBefore() {
      return Math.abs(value - before) < Math.abs(value - after);
    }
  }

  /** The rows that measure a name, and its column if it has one. */
  private record Sampled(IntPredicate rows, double @Nullable [] column) {}

  /** A smaller share of a curve's size is rounding, as when an event moves part of a total. */
  private static final double LEAST_JUMP = 1e-9;

  /**
   * Where a formula is read about a sample, in last bits of its time. The inner two lie outside the
   * solver's rounding of times.
   */
  private static final int[] OFFSETS = {-512, -128, 128, 512};

  /**
   * A slope changes four times as much across the outer offsets as across the inner, and a square
   * root twice as much. A step changes the same.
   */
  private static final double MOST_GROWTH = 1.1;

  private static final Set<Operator> STEPPING =
      EnumSet.of(
          Operator.LESS,
          Operator.LESS_OR_EQUAL,
          Operator.GREATER,
          Operator.GREATER_OR_EQUAL,
          Operator.SIGN,
          Operator.FLOOR,
          Operator.CEIL,
          Operator.MOD);

  private final Problem problem;
  private final double[] point;
  private final Runnable watchdog;
  private @Nullable Objective after;
  private @Nullable Objective before;

  SampledJumps(Problem problem, double[] point, Runnable watchdog) {
    this.problem = problem;
    this.point = point;
    this.watchdog = watchdog;
  }

  /** Adds an experiment's samples at events, and those at steps of a measured formula. */
  void find(int index, List<Sample> atEvents, List<Sample> atSteps) {
    Problem.Series experiment = problem.experiments().get(index);
    Setup setup = experiment.setup();
    Atoms atoms = experiment.target().observations().measure().atoms();
    if (setup.beforeEvents() != null || atoms.rows().length == 0) {
      return;
    }
    Map<String, Sampled> sampled = sampled(experiment);
    boolean events = setup.hasEventsOrSteps();
    boolean steps = mayStep(setup.equations(), sampled.keySet());
    if (!events && !steps) {
      return;
    }
    double[] allTimes = experiment.target().observations().measurements().times();
    int[] rows =
        Arrays.stream(atoms.rows())
            .distinct()
            .filter(row -> Double.isFinite(allTimes[row]))
            .toArray();
    double[] times = Arrays.stream(rows).mapToDouble(row -> allTimes[row]).toArray();
    List<String> names = List.copyOf(sampled.keySet());
    List<Formula> formulas = names.stream().map(Formula::variable).toList();
    double[] asked = steps ? withNeighbours(times) : times;
    double[][] seen = after().predict(index, point, asked, formulas, false).values();
    double[][] earlier =
        events ? before().predict(index, point, asked, formulas, false).values() : seen;
    for (int k = 0; k < names.size(); k++) {
      Sampled of = Objects.requireNonNull(sampled.get(names.get(k)));
      double least = LEAST_JUMP * Math.max(size(seen[k]), size(earlier[k]));
      for (int j = 0; j < rows.length; j++) {
        if (!of.rows().test(rows[j])) {
          continue;
        }
        double[] column = of.column();
        double value = column == null ? Double.NaN : column[rows[j]];
        int near = times.length + OFFSETS.length * j;
        if (Math.abs(seen[k][j] - earlier[k][j]) > least) {
          atEvents.add(
              new Sample(
                  experiment.name(), names.get(k), times[j], value, earlier[k][j], seen[k][j]));
        } else if (steps && isStep(seen[k], near, least)) {
          atSteps.add(
              new Sample(
                  experiment.name(),
                  names.get(k),
                  times[j],
                  value,
                  seen[k][near + 1],
                  seen[k][near + 2]));
        }
      }
    }
  }

  private Objective after() {
    after = after == null ? objective(false) : after;
    return after;
  }

  private Objective before() {
    before = before == null ? objective(true) : before;
    return before;
  }

  /** The two objectives take the same steps, so they differ at events alone. */
  private Objective objective(boolean beforeEvents) {
    return Objective.of(
        problem.experiments().stream()
            .map(
                one ->
                    new Experiment(
                        one.name(),
                        one.setup().withBeforeEvents(beforeEvents),
                        one.target().observations()))
            .toList(),
        problem.unknowns().stream().mapToDouble(Unknown::typicalSize).toArray(),
        problem.solver(),
        watchdog);
  }

  /** The measured names, and the states and definitions that an expression compares with data. */
  private static Map<String, Sampled> sampled(Problem.Series experiment) {
    Observations observations = experiment.target().observations();
    Map<String, double[]> columns = observations.measurements().columns();
    Equations equations = experiment.setup().equations();
    Map<String, Sampled> sampled = new LinkedHashMap<>();
    for (ErrorTerm term : observations.terms()) {
      ErrorTerm.OverIntervals over = term.overIntervals();
      if (over != null && over.kind() == MeasurementKind.MEAN) {
        continue;
      }
      List<double[]> read =
          term.error().dataUses().stream()
              .map(use -> columns.get(use.key()))
              .filter(Objects::nonNull)
              .toList();
      IntPredicate rows = row -> read.stream().noneMatch(column -> Double.isNaN(column[row]));
      List<String> names =
          over != null
              ? List.of(over.name())
              : term.curvature().isEmpty()
                  ? term.error().names().stream().map(Formula.Name::name).toList()
                  : List.of(term.name());
      for (String name : names) {
        if (equations.rates().containsKey(name) || equations.definitions().containsKey(name)) {
          sampled.merge(
              name,
              new Sampled(rows, over == null ? columns.get(name) : null),
              (first, more) -> new Sampled(first.rows().or(more.rows()), first.column()));
        }
      }
    }
    return sampled;
  }

  /** Whether the definitions behind these names hold both the time and something that steps. */
  private static boolean mayStep(Equations equations, Set<String> names) {
    Deque<Formula> open = new ArrayDeque<>(names.stream().map(Formula::variable).toList());
    Set<String> met = new HashSet<>();
    boolean stepping = false;
    while (!open.isEmpty()) {
      Formula formula = open.pop();
      if (formula instanceof Formula.Call call) {
        stepping |= STEPPING.contains(call.operator());
        open.addAll(call.arguments());
      } else if (formula instanceof Formula.Name use && met.add(use.name())) {
        Formula definition = equations.definitions().get(use.name());
        if (definition != null) {
          open.push(definition);
        }
      }
    }
    return stepping && met.contains(equations.timeName());
  }

  /**
   * The times, followed by the neighbours of each. Time 0 has none, because a formula such as
   * mod(t, 12) is not meant for earlier times.
   */
  private static double[] withNeighbours(double[] times) {
    double[] all = Arrays.copyOf(times, times.length * (1 + OFFSETS.length));
    for (int j = 0; j < times.length; j++) {
      double bit = times[j] == 0 ? 0 : Math.ulp(times[j]);
      for (int k = 0; k < OFFSETS.length; k++) {
        all[times.length + OFFSETS.length * j + k] = times[j] + OFFSETS[k] * bit;
      }
    }
    return all;
  }

  private static boolean isStep(double[] values, int first, double least) {
    double inner = Math.abs(values[first + 2] - values[first + 1]);
    return inner > least && Math.abs(values[first + 3] - values[first]) < MOST_GROWTH * inner;
  }

  private static double size(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).map(Math::abs).max().orElse(0);
  }
}
