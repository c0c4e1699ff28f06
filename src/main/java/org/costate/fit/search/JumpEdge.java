package org.costate.fit.search;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.costate.fit.Problem;
import org.costate.fit.Unknown;
import org.costate.optimize.Verdict;

/**
 * A minimum at which an unknown time rests against a sample. The loss jumps there, so its gradient
 * is not zero and a descent gets stuck before the other unknowns have settled.
 */
final class JumpEdge {
  /** As a share of the samples' span: far below any error, and well above rounding. */
  private static final double NUDGE = 1e-7;

  /** Across a jump the loss rises this many times as much as over the same distance beside it. */
  private static final double STEEPER = 100;

  private static final int STEPS = 300;
  private static final int MOST_UNKNOWNS = 200;

  private JumpEdge() {}

  /** The minimum with each such time held just short of its sample, if there are any. */
  static Optional<SideDescents.End> settle(StartContext start, double[] point) {
    Problem problem = start.problem();
    Map<Integer, Double> nudges = new TreeMap<>();
    for (Problem.Series experiment : problem.experiments()) {
      double nudge = NUDGE * (experiment.target().end() - experiment.target().start());
      TimeUnknowns.of(experiment).stream()
          .filter(i -> nudges.size() < MOST_UNKNOWNS)
          .forEach(i -> nudges.put(i, nudge));
    }
    double[] backed = point.clone();
    List<Unknown> unknowns = new ArrayList<>(problem.unknowns());
    nudges.forEach(
        (i, nudge) -> {
          double away = -sideOfJump(start, point, i, nudge) * nudge;
          if (away != 0) {
            backed[i] += away;
            Unknown free = unknowns.get(i);
            unknowns.set(
                i,
                new Unknown(
                    free.experiment(),
                    free.place(),
                    free.name(),
                    backed[i],
                    backed[i],
                    backed[i],
                    free.scale(),
                    free.prior()));
          }
        });
    if (Arrays.equals(backed, point)) {
      return Optional.empty();
    }
    return SideDescents.on(
            problem.withUnknowns(unknowns), start, side -> side.settle(backed, STEPS))
        .filter(end -> end.verdict().converged())
        .map(end -> new SideDescents.End(end.point(), end.loss(), Verdict.CORNER));
  }

  /** 1 if the loss falls to a jump just above the unknown's value, −1 if just below, and else 0. */
  private static int sideOfJump(StartContext start, double[] point, int unknown, double nudge) {
    double[] losses = new double[3];
    for (int k = 0; k < losses.length; k++) {
      double[] moved = point.clone();
      moved[unknown] += (k - 1) * nudge;
      if (!(nudge > 0)
          || !Arrays.equals(moved, StartPoints.clip(start.problem().unknowns(), moved))) {
        return 0;
      }
      losses[k] = start.cost().value(start.coordinates().fromLinear(moved));
    }
    double below = losses[0] - losses[1];
    double above = losses[2] - losses[1];
    if (!(below > 0 && above > 0 && Double.isFinite(below + above))) {
      return 0;
    }
    return above > STEEPER * below ? 1 : below > STEEPER * above ? -1 : 0;
  }
}
