package org.costate.fit;

import java.util.List;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.costate.fit.Misfit.Grade;
import org.costate.fit.StartOutcome.Ending;
import org.costate.loss.Target;
import org.costate.optimize.Verdict;

/**
 * Looks for a lower minimum than the course's, for as long as the residuals give cause. The course
 * shows its own point all the while, and moves only to a clearly lower one, so that among equal
 * minima the one that the guess leads to stays.
 */
final class Search {
  static final String FURTHER = "further-starts";
  static final String EACH_EXPERIMENT = "experiment-search";

  private static final double TOLERANCE = 1e-3;
  private static final int DESCENT_STEPS = 100;
  private static final int RANDOM_STEPS = 60;
  private static final double RANDOM_WIDTH = 0.05;

  /** Losses this close, relative to their magnitude, count as one minimum. */
  private static final double SAME = 1e-3;

  /**
   * How long to go on.
   *
   * @param returns how often the search must come back to the same minimum to believe in it
   * @param work in the units of {@link Descents#work}, of which a core does some 10⁷ a second
   */
  private record Effort(int attempts, int returns, double work) {
    static Effort of(Grade grade, Misfit misfit) {
      return switch (grade) {
        case GOOD -> new Effort(0, 0, 0);
        case DOUBTFUL -> new Effort(8, 2, 1e7);
        // A curve that explains next to nothing is where most descents from far away end.
        case POOR -> new Effort(50, misfit.unexplained() > 0.5 ? 25 : 6, 5e7);
      };
    }
  }

  private final Problem problem;
  private final ProblemCost cost;
  private final Coordinates coordinates;
  private final Course course;
  private final Descents descents;
  private final MeasureSchedules schedules;
  private final RandomGenerator random;
  private Misfit misfit = new Misfit(Double.NaN, false);

  Search(
      Problem problem,
      ProblemCost cost,
      Coordinates coordinates,
      Course course,
      Descents descents,
      RandomGenerator random) {
    this.problem = problem;
    this.cost = cost;
    this.coordinates = coordinates;
    this.course = course;
    this.descents = descents;
    this.random = random;
    schedules = new MeasureSchedules(problem, cost, course, descents);
  }

  /** What the residuals said of the course's point when they were last looked at. */
  Misfit misfit() {
    return misfit;
  }

  /**
   * Searches, and returns the verdict on the point at which the course ends.
   *
   * @param origin where the start began, on the linear scale
   * @param first the verdict on the course's point
   * @param mostAttempts the first is the growing measure, and the second random measures
   * @param settle descends from the course's point at the tight tolerance
   */
  Verdict run(double[] origin, Verdict first, int mostAttempts, Supplier<Verdict> settle) {
    Verdict verdict = first;
    long stepLimit = cost.fairStepLimit();
    Grade grade = grade(verdict);
    double workBefore = descents.work();
    int returns = 0;
    for (int attempt = 0; attempt < mostAttempts; attempt++) {
      Effort effort = Effort.of(grade, misfit);
      double spent = descents.work() - (grade == Grade.POOR ? workBefore : 0);
      if (attempt >= effort.attempts || returns >= effort.returns || spent > effort.work) {
        break;
      }
      if (attempt == 1 && grade != Grade.POOR) {
        continue;
      }
      Point candidate;
      boolean converged;
      try {
        candidate = propose(attempt, origin, stepLimit);
        cost.limitSteps(stepLimit);
        converged = descents.descend(candidate, TOLERANCE, DESCENT_STEPS).converged();
      } catch (Interruption limit) {
        if (onlyCutsSecondLook(limit, verdict, grade)) {
          cost.observeAll();
          return verdict;
        }
        throw limit;
      }
      double margin = SAME * cost.magnitude(course.current.loss);
      if (candidate.loss < course.current.loss - margin) {
        course.current.set(candidate);
        verdict = settle.get();
        grade = grade(verdict);
        returns = 0;
      } else if (candidate.loss < course.current.loss + margin && converged) {
        returns++;
      }
    }
    cost.observeAll();
    return searchExperiments(origin, verdict, mostAttempts, settle);
  }

  private Verdict searchExperiments(
      double[] origin, Verdict first, int attempts, Supplier<Verdict> settle) {
    double[] linear = course.point();
    cost.setTolerance(course.current.rtol);
    cost.limitSteps(Long.MAX_VALUE);
    Point candidate;
    try {
      if (!new OwnSearch(problem, cost).improve(linear, origin, attempts)) {
        return first;
      }
      candidate = new Point(coordinates.fromLinear(linear));
      if (!(candidate.evaluate(cost) && candidate.loss < course.current.loss)) {
        return first;
      }
    } catch (Interruption limit) {
      if (onlyCutsSecondLook(limit, first, misfit.grade())) {
        return first;
      }
      throw limit;
    }
    course.note(EACH_EXPERIMENT);
    course.current.set(candidate);
    Verdict verdict = settle.get();
    grade(verdict);
    return verdict;
  }

  /** A limit that only cuts short the second look at a fair minimum leaves it a minimum. */
  private static boolean onlyCutsSecondLook(Interruption limit, Verdict verdict, Grade grade) {
    return verdict.converged() && grade != Grade.POOR && limit.ending() != Ending.STOPPED;
  }

  private Grade grade(Verdict verdict) {
    cost.limitSteps(Long.MAX_VALUE);
    misfit = Misfit.at(problem, cost.objective(), course.point());
    Grade grade = misfit.grade();
    return grade == Grade.GOOD && !verdict.converged() ? Grade.DOUBTFUL : grade;
  }

  private Point propose(int attempt, double[] origin, long stepLimit) {
    double[] from = attempt < 2 ? origin : further(attempt, origin);
    Point point = new Point(coordinates.fromLinear(from));
    cost.setTolerance(Tolerances.of(problem).loose());
    cost.limitSteps(stepLimit);
    if (attempt == 1) {
      List<Target> bumps =
          problem.experiments().stream().map(e -> e.target().randomized(RANDOM_WIDTH)).toList();
      schedules.wander(point, bumps, RANDOM_STEPS, random);
    } else if (attempt % 2 == 0 && (attempt == 0 || misfit.grade() == Grade.POOR)) {
      schedules.grow(point, attempt == 0 ? 2 : 1 + 3 * random.nextDouble(), stepLimit);
    }
    if (attempt >= 2) {
      course.enter(FURTHER);
      course.note(FURTHER);
    }
    return point;
  }

  /** In turn around the guess, ever more widely, anywhere, and around the best point. */
  private double[] further(int attempt, double[] origin) {
    return switch (attempt % 3) {
      case 0 -> StartPoints.anywhere(problem.unknowns(), random);
      case 1 -> StartPoints.near(problem.unknowns(), course.point(), 0.5, random);
      default -> StartPoints.near(problem.unknowns(), origin, Math.max(1, attempt / 4.0), random);
    };
  }
}
