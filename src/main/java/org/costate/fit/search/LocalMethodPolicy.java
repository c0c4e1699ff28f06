package org.costate.fit.search;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.costate.fit.OptimizerOptions.Method;
import org.costate.fit.Problem;
import org.costate.fit.StartOutcome;
import org.costate.fit.cost.Coordinates;
import org.costate.fit.cost.Deviance;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.LossState;
import org.costate.fit.cost.ProblemCost;
import org.costate.gradient.SolverOptions.Differentiation;
import org.costate.linalg.ArrowLayout;
import org.costate.loss.Target;
import org.costate.optimize.Descent;
import org.costate.optimize.Space;
import org.costate.optimize.Verdict;
import org.jspecify.annotations.Nullable;

/** Chooses a problem's local methods and hands over between them. */
final class LocalMethodPolicy {
  /** The most unknowns of one experiment, or shared ones, for which auto uses Gauss–Newton. */
  private static final int MOST_FOR_GAUSS_NEWTON = 500;

  /** The most sensitivities of one experiment for which it does. */
  private static final long MOST_SENSITIVITIES = 100_000;

  /** With no more unknowns than this, BFGS soon learns the whole curvature. */
  private static final int FEW_UNKNOWNS = 20;

  /** The steps that one method takes before auto gives the other a turn. */
  private static final int TURN = 100;

  /**
   * The shorter turn in a model of many unknowns, which may creep along a valley for thousands of
   * steps.
   */
  private static final int SHORT_TURN = 30;

  /**
   * A short turn that lowers the deviance by less has moved the estimates by a thirtieth of their
   * errors.
   */
  private static final double LEVEL = 1e-3;

  /** So many steps in a row that gain little end an approach. */
  private static final int SMALL_GAINS = 3;

  private final Problem problem;
  private final ProblemCost cost;
  private final Coordinates coordinates;
  private final StartProgress progress;
  private final Method method;
  private final int mostUnknowns;

  /** Whether Gauss–Newton does most of the work. */
  private final boolean usesGaussNewton;

  /** The descent of the last approach, whose memory the next descent takes over. */
  private @Nullable Descent approached;

  private Predicate<Iterate> isFruitless = point -> false;

  LocalMethodPolicy(StartContext start) {
    problem = start.problem();
    cost = start.cost();
    coordinates = start.coordinates();
    progress = start.progress();
    method = problem.optimizer().method();
    List<int[]> used =
        IntStream.range(0, problem.experiments().size())
            .mapToObj(cost.objective()::unknownsOf)
            .toList();
    int most = used.stream().mapToInt(unknowns -> unknowns.length).max().orElse(0);
    mostUnknowns = most;
    int shared = new ArrowLayout(coordinates.dimension(), used).shared().length;
    boolean affordable =
        Math.max(most, shared) <= MOST_FOR_GAUSS_NEWTON
            && (long) most * states() <= MOST_SENSITIVITIES
            && problem.solver().gradient() != Differentiation.ADJOINT;
    // The curvature of a marginal measure is that of known times: too large, so its steps crawl.
    boolean apt =
        coordinates.dimension() > FEW_UNKNOWNS
            || problem.experiments().stream()
                .noneMatch(e -> e.target().kind() == Target.Kind.MARGINAL);
    usesGaussNewton =
        problem.experiments().stream().allMatch(e -> e.target().loss().hasCurvature())
            && (method == Method.GAUSS_NEWTON || (method == Method.AUTO && affordable && apt));
  }

  /** The work so far, in states advanced by one solver step: a clock that every machine shares. */
  double work() {
    StartOutcome.Evaluations done = cost.evaluations();
    double count = Math.max(1, done.gradients() + done.linearizations());
    double width = (3.0 * done.gradients() + (1.0 + mostUnknowns) * done.linearizations()) / count;
    double rows =
        problem.experiments().stream()
            .map(e -> e.target().observations().measure())
            .mapToDouble(measure -> measure.atoms().times().length + measure.density().size())
            .sum();
    return width
        * ((double) done.solverSteps() * states() * problem.experiments().size() + count * rows);
  }

  /** Has later descents end, as {@link Verdict#FLAT}, at the first point that passes a test. */
  void endWhere(Predicate<Iterate> test) {
    isFruitless = test;
  }

  int mostUnknowns() {
    return mostUnknowns;
  }

  /** Whether a descent ends once its gains are too small for the data to tell. */
  boolean mayLevelOff() {
    return Scout.suits(problem, this) && problem.optimizer().tolerance() == null;
  }

  /** The bounds and sizes for a descent from a point. */
  Space spaceAround(Iterate point) {
    double[] reach = new double[coordinates.dimension()];
    Arrays.fill(reach, Double.POSITIVE_INFINITY);
    Iterate probe = new Iterate(point.coordinates());
    if (coordinates.lacksSizes(point.coordinates())
        && probe.evaluate(cost)
        && probe.state() instanceof LossState.Known known) {
      Arrays.setAll(reach, i -> cost.magnitude(known.value()) / Math.abs(known.gradient()[i]));
    }
    return coordinates.around(point.coordinates(), reach);
  }

  /** The method that does most of the work. */
  Method main() {
    if (usesGaussNewton) {
      return Method.GAUSS_NEWTON;
    }
    return method == Method.GRADIENT_DESCENT ? method : Method.LBFGS;
  }

  /** A descent that has not begun. */
  Descent create(Method kind, Space space) {
    progress.note(kind.label());
    return switch (kind) {
      case GAUSS_NEWTON -> Descent.gaussNewton(cost, space);
      case GRADIENT_DESCENT -> Descent.steepest(cost, space);
      default -> Descent.lbfgs(cost, space);
    };
  }

  /**
   * Descends on adjoint gradients for about the work of a few Gauss–Newton steps, if that is what
   * auto will go on with.
   */
  void lead(Iterate point, double tolerance) {
    if (usesGaussNewton && method == Method.AUTO) {
      run(Method.LBFGS, point, tolerance, Math.max(2, mostUnknowns * mostUnknowns / 50));
    }
  }

  /**
   * Moves a point downhill. The verdict is {@link Verdict#MOVED} if the steps ran out first, and
   * {@link Verdict#BLOCKED} with a failed loss if the point itself cannot be solved.
   */
  Verdict descend(Iterate point, double tolerance, int steps) {
    if (!usesGaussNewton) {
      return run(main(), point, tolerance, steps);
    }
    long end = (long) progress.step() + steps;
    boolean mayLevelOff = mayLevelOff();
    int turn = method != Method.AUTO ? steps : mayLevelOff ? SHORT_TURN : TURN;
    while (true) {
      int left = (int) (end - progress.step());
      boolean hasLoss =
          point.state() instanceof LossState.Known known && known.rtol() == cost.accuracy();
      double before =
          hasLoss || (mayLevelOff && point.evaluate(cost))
              ? point.loss()
              : Double.POSITIVE_INFINITY;
      Verdict verdict = run(Method.GAUSS_NEWTON, point, tolerance, Math.min(turn, left));
      left = (int) (end - progress.step());
      if (verdict == Verdict.STUCK || point.state() instanceof LossState.Failed) {
        // A kink stops Gauss–Newton, and sensitivities can fail where the adjoint does not.
        return run(Method.LBFGS, point, tolerance, left);
      }
      if (verdict != Verdict.MOVED || left <= 0) {
        return verdict;
      }
      if (mayLevelOff && isLevel(before, point)) {
        return Verdict.NOISE_FLOOR;
      }
      // Large residuals hide curvature from Gauss–Newton, which BFGS learns.
      run(Method.LBFGS, point, tolerance, Math.min(TURN, left));
    }
  }

  /**
   * As {@link #descend}, ahead of a tighter tolerance, and says whether it got near in time. A
   * method that learns stops early and keeps its memory for that descent: to learn it all again
   * would cost more than the loose tolerance saves.
   */
  boolean approach(Iterate point, double tolerance, int steps) {
    if (usesGaussNewton) {
      return descend(point, tolerance, steps) != Verdict.MOVED;
    }
    Descent descent = begin(main(), point);
    int smallGains = 0;
    for (int step = 0; descent != null && smallGains < SMALL_GAINS; step++) {
      if (step == steps) {
        return false;
      }
      double before = point.loss();
      if (step(descent, point, tolerance) != Verdict.MOVED) {
        break;
      }
      boolean small = before - point.loss() <= 1e-3 * tolerance * cost.magnitude(before);
      smallGains = small ? smallGains + 1 : 0;
    }
    approached = descent;
    return true;
  }

  private Verdict run(Method kind, Iterate point, double tolerance, int steps) {
    if (steps <= 0) {
      return Verdict.MOVED;
    }
    Descent descent = begin(kind, point);
    Verdict verdict = descent == null ? Verdict.BLOCKED : Verdict.MOVED;
    double before = Double.POSITIVE_INFINITY;
    for (int step = 0; descent != null && verdict == Verdict.MOVED && step < steps; step++) {
      if (isFruitless.test(point)) {
        return Verdict.FLAT;
      }
      if (step % TURN == 0) {
        if (isLevel(before, point) && mayLevelOff()) {
          return Verdict.NOISE_FLOOR;
        }
        before = point.loss();
      }
      verdict = step(descent, point, tolerance);
    }
    return verdict;
  }

  private boolean isLevel(double before, Iterate point) {
    return before - point.loss() < LEVEL * Deviance.unit(problem, point.loss());
  }

  private @Nullable Descent begin(Method kind, Iterate point) {
    Descent kept = approached;
    approached = null;
    Descent descent = kept == null ? create(kind, spaceAround(point)) : kept;
    if (!(kept == null ? descent.begin(point.coordinates()) : descent.refresh())) {
      point.markFailed();
      return null;
    }
    point.moveTo(descent, cost);
    if (point == progress.current) {
      progress.enter(kind.label());
    }
    return descent;
  }

  private Verdict step(Descent descent, Iterate point, double tolerance) {
    cost.limitSteps(cost.fairStepLimit());
    progress.claimStep();
    Verdict verdict = descent.step(tolerance);
    if (verdict == Verdict.MOVED) {
      point.moveTo(descent, cost);
      progress.reportStep();
    }
    return verdict;
  }

  private int states() {
    return Math.max(1, problem.experiments().get(0).setup().equations().rates().size());
  }
}
