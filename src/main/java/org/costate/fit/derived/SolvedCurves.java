package org.costate.fit.derived;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Experiment;
import org.costate.gradient.Objective;
import org.costate.gradient.Prediction;
import org.costate.loss.ErrorTerm;
import org.costate.loss.Measurements;
import org.costate.loss.Observations;
import org.costate.measure.Atoms;
import org.costate.measure.DensityPiece;
import org.costate.measure.Measure;
import org.costate.model.Setup;

/** The values and integrals of formulas along one experiment's solution, at one point. */
final class SolvedCurves {
  /** A time that is given far out must not hold the job up for minutes. */
  private static final long MOST_STEPS = 1_000_000;

  /** Nor must a curve that swings much faster than the solver steps. */
  private static final int MOST_NODES = 2_000_000;

  private static final Formula LOGARITHM = Formula.parse("log(abs(x) + 1e-100)");
  private static final Measurements NO_DATA = new Measurements(new double[0], Map.of(), Map.of());
  private static final Atoms NO_ATOMS = new Atoms(new double[0], new double[0], new int[0]);

  /**
   * What all experiments share.
   *
   * @param objective one that has seen the loss, and so knows how small a state it must resolve
   * @param sizes the typical size of each unknown
   */
  record Solver(Problem problem, Objective objective, double[] sizes, Runnable watchdog) {}

  private final Solver solver;
  private final int experiment;
  private final double[] point;
  private final double rtol;
  private final boolean withSlopes;
  private final int[] unknowns;

  SolvedCurves(Solver solver, int experiment, double[] point, double rtol, boolean withSlopes) {
    this.solver = solver;
    this.experiment = experiment;
    this.point = point;
    this.rtol = rtol;
    this.withSlopes = withSlopes;
    unknowns = withSlopes ? solver.objective.unknownsOf(experiment) : new int[0];
  }

  Problem.Series series() {
    return solver.problem.experiments().get(experiment);
  }

  double unknown(int index) {
    return point[index];
  }

  boolean hasSlopes() {
    return withSlopes;
  }

  Linearised constant(double value) {
    return new Linearised(value, new double[unknowns.length]);
  }

  /** The most that a number changes, to first order, when one unknown changes by its own size. */
  double reach(Linearised number) {
    return IntStream.range(0, unknowns.length)
        .mapToDouble(k -> Math.abs(number.slopes()[k] * size(unknowns[k])))
        .max()
        .orElse(0);
  }

  private double size(int unknown) {
    return point[unknown] == 0 ? solver.sizes[unknown] : point[unknown];
  }

  /** A formula that does not change with time, which is read before the solution starts. */
  Linearised ofConstant(Formula formula) {
    return at(formula, -Double.MAX_VALUE)[0];
  }

  double[] values(Formula curve, double... times) {
    return predict(curve, times, false).values()[0];
  }

  /** The curve at times that stay where they are. */
  Linearised[] at(Formula curve, double... times) {
    return numbers(predict(curve, times, withSlopes));
  }

  /**
   * The curve at one time, with all its digits even where it has decayed far below its peak. A loss
   * that takes its logarithm there makes the solver resolve it.
   */
  Linearised resolvedAt(Formula curve, double time) {
    double[] times = {time};
    Formula logarithm = LOGARITHM.substitute(Map.of("x", curve));
    Objective resolving =
        alone(
            series().setup(),
            new Observations(
                List.of(new ErrorTerm("", logarithm, List.of())),
                new Measurements(times, Map.of(), Map.of()),
                new Measure(new Atoms(times, new double[] {1}, new int[1]), List.of())));
    resolving.value(point);
    return numbers(resolving.predict(0, point, times, List.of(curve), withSlopes))[0];
  }

  private Linearised[] numbers(Prediction found) {
    Linearised[] numbers = new Linearised[found.values()[0].length];
    Arrays.setAll(
        numbers,
        j ->
            new Linearised(
                found.values()[0][j], withSlopes ? found.sensitivities()[0][j] : new double[0]));
    return numbers;
  }

  private Prediction predict(Formula curve, double[] times, boolean sensitivities) {
    return tuned(solver.objective).predict(experiment, point, times, List.of(curve), sensitivities);
  }

  /** The integral between fixed limits, with what moving events and switches add to its slopes. */
  Linearised integral(Formula curve, double from, double to) {
    if (from >= to) {
      return from == to ? constant(0) : negated(integral(curve, to, from));
    }
    Objective area = asLoss(curve, from, to, time -> {});
    if (!withSlopes) {
      return constant(area.value(point));
    }
    double[] gradient = new double[point.length];
    double value = area.gradient(point, gradient);
    return new Linearised(value, Arrays.stream(unknowns).mapToDouble(i -> gradient[i]).toArray());
  }

  private Linearised negated(Linearised number) {
    return constant(-number.value()).through(-1, number);
  }

  /** Reports the times that the quadrature needs, which resolve every step, jump and pulse. */
  void forEachNode(Formula curve, double from, double to, DoubleConsumer action) {
    asLoss(curve, from, to, action).value(point);
  }

  /** An integral is the loss whose pointwise error is the curve, under a density of 1. */
  private Objective asLoss(Formula curve, double from, double to, DoubleConsumer nodes) {
    AtomicInteger count = new AtomicInteger();
    DoubleUnaryOperator one =
        time -> {
          if (count.incrementAndGet() > MOST_NODES) {
            throw new NoValue(
                "Its curve has too much detail: more than "
                    + MOST_NODES
                    + " points would be needed. Shorten the range.");
          }
          nodes.accept(time);
          return 1;
        };
    Observations observations =
        new Observations(
            List.of(new ErrorTerm("", curve, List.of())),
            NO_DATA,
            new Measure(
                NO_ATOMS,
                List.of(
                    new DensityPiece(from, to, one, DensityPiece.CURVES, DensityPiece.NO_CELL))));
    return alone(series().setup().withBeforeEvents(false), observations);
  }

  private Objective alone(Setup setup, Observations observations) {
    List<Experiment> one = List.of(new Experiment("", setup, observations));
    return tuned(Objective.of(one, solver.sizes, solver.problem.solver(), solver.watchdog));
  }

  private Objective tuned(Objective objective) {
    objective.setTolerance(rtol);
    objective.setMaxSteps(MOST_STEPS);
    return objective;
  }
}
