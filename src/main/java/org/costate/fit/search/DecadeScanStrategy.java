package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.fit.cost.Iterate;
import org.costate.fit.cost.Tolerances;
import org.costate.fit.curves.Misfit;

/**
 * Tries each unknown, and all parameters together, over many decades around the guess, and descends
 * on a log scale from where the loss comes alive. A guess in the wrong unit lies on a plateau that
 * no slope leads out of.
 */
final class DecadeScanStrategy implements EscapeStrategy {
  static final String LABEL = "decade-scan";

  /** Far enough for a rate per pair in the world's population. */
  private static final int DECADES = 12;

  private static final int PER_DECADE = 3;

  /** A point is on a plateau unless its loss differs from a neighbour's by this share. */
  private static final double ALIVE = 0.01;

  private static final int DESCENTS_PER_LINE = 3;
  private static final int STEPS = 60;

  /** A scan of more is too dear, and one wrong unit among so many seldom flattens the loss. */
  private static final int MOST_UNKNOWNS = 12;

  /** In the units of {@link LocalMethodPolicy#work}: about a second. */
  private static final double MOST_WORK = 1e7;

  private record Trial(double[] point, double loss) {}

  @Override
  public Iterate propose(Attempt attempt) {
    StartContext start = attempt.start();
    start.progress().enter(LABEL);
    start.progress().note(LABEL);
    Problem rescaled = Rescaling.logarithmic(start.problem(), attempt.origin(), i -> true);
    return start.iterateAt(SideDescents.on(rescaled, start, side -> lowest(side, attempt)));
  }

  @Override
  public boolean suits(Misfit.Grade grade, Problem problem) {
    return grade == Misfit.Grade.POOR && problem.unknowns().size() <= MOST_UNKNOWNS;
  }

  private static double[] lowest(SideDescents side, Attempt attempt) {
    List<Unknown> unknowns = side.context().problem().unknowns();
    List<IntPredicate> lines = new ArrayList<>();
    IntStream.range(0, unknowns.size())
        .filter(i -> unknowns.get(i).place() != Unknown.Place.T0)
        .forEach(i -> lines.add(k -> k == i));
    lines.add(k -> unknowns.get(k).place() == Unknown.Place.PARAMETERS);
    side.context().cost().setTolerance(Tolerances.of(side.context().problem()).loose());
    List<Trial> trials = new ArrayList<>();
    for (IntPredicate line : lines) {
      if (side.work() < MOST_WORK / 2) {
        trials.addAll(scan(side.context(), attempt, line));
      }
    }
    trials.sort(Comparator.comparingDouble(Trial::loss));
    Trial lowest = new Trial(attempt.origin(), Double.POSITIVE_INFINITY);
    for (int k = 0; k < trials.size() && side.work() < MOST_WORK; k++) {
      SideDescents.End end =
          side.explore(trials.get(k).point, STEPS, attempt.stepLimit()).orElse(null);
      if (end != null && end.loss() < lowest.loss) {
        lowest = new Trial(end.point(), end.loss());
        if (Misfit.at(side.context().problem(), side.context().cost().objective(), end.point())
                .grade()
            == Misfit.Grade.GOOD) {
          break;
        }
      }
    }
    return lowest.point;
  }

  /** The lowest points along one line that are not on a plateau. */
  private static List<Trial> scan(StartContext side, Attempt attempt, IntPredicate moves) {
    side.cost().limitSteps(attempt.stepLimit());
    List<Trial> line = new ArrayList<>();
    for (int k = -DECADES * PER_DECADE; k <= DECADES * PER_DECADE; k++) {
      double factor = Math.pow(10, (double) k / PER_DECADE);
      double[] point = attempt.origin().clone();
      Arrays.setAll(point, i -> moves.test(i) ? factor * point[i] : point[i]);
      if (Arrays.equals(point, StartPoints.clip(side.problem().unknowns(), point))) {
        line.add(new Trial(point, side.cost().value(side.coordinates().fromLinear(point))));
      }
    }
    return IntStream.range(0, line.size())
        .filter(k -> differs(side, line, k, k - 1) || differs(side, line, k, k + 1))
        .mapToObj(line::get)
        .sorted(Comparator.comparingDouble(Trial::loss))
        .limit(DESCENTS_PER_LINE)
        .toList();
  }

  private static boolean differs(StartContext side, List<Trial> line, int k, int neighbour) {
    double loss = line.get(k).loss;
    return neighbour >= 0
        && neighbour < line.size()
        && Math.abs(line.get(neighbour).loss - loss) > ALIVE * side.cost().magnitude(loss);
  }
}
