package org.costate.fit.curves;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.costate.fit.Problem;
import org.costate.formula.Formula;
import org.costate.gradient.Objective;
import org.costate.loss.Target;
import org.costate.ode.SolveFailure;

/**
 * An oscillation of a measured curve that is too quick for the samples to show, and whose period
 * the unknowns set. A known rhythm, such as that of doses or of the day, is not one.
 *
 * @param gap the spacing of the samples
 * @param elasticities for each unknown, the relative change in the period by its own
 */
public record Swing(String name, double period, double gap, double[] elasticities) {
  /** Experiments share their equations, so a few show what all do. */
  private static final int MOST_EXPERIMENTS = 12;

  private static final int MOST_UNKNOWNS = 30;

  // A cheap look at a long stretch, and then a close one that can measure the period.
  private static final Look FIRST = new Look(2048, 8);
  private static final Look CLOSE = new Look(64, 128);

  /** Samples on a log scale of time would otherwise get thousands of their shortest gap. */
  private static final int MOST_GAPS_PER_SAMPLE = 16;

  private static final double NUDGE = 1.1;
  private static final double LEAST_ELASTICITY = 0.1;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  private record Look(int gaps, int pointsPerGap) {}

  private record Window(int experiment, double start, double end, double gap) {
    /** Jittered, so that no frequency can hide from this grid as it does from the samples. */
    double[] grid(Look look) {
      double step = gap / look.pointsPerGap;
      int count = (int) (Math.min(look.gaps * gap, end - start) / step);
      return IntStream.range(0, count)
          .mapToDouble(k -> start + step * (k + k * GOLDEN % 1))
          .toArray();
    }
  }

  /** The first such swing at a point, if there is one. */
  public static Optional<Swing> find(Problem problem, Objective objective, double[] point) {
    try {
      for (int e = 0; e < Math.min(MOST_EXPERIMENTS, problem.experiments().size()); e++) {
        Optional<Swing> swing = find(problem.experiments().get(e).target(), e, objective, point);
        if (swing.isPresent()) {
          return swing;
        }
      }
    } catch (SolveFailure unsolved) {
      return Optional.empty();
    }
    return Optional.empty();
  }

  /** The period of the slowest wave that passes through the same evenly spaced samples. */
  public double slowestAlias() {
    double cyclesPerGap = gap / period;
    return gap / Math.abs(cyclesPerGap - Math.rint(cyclesPerGap));
  }

  /** The unknowns that set the period. */
  public List<Integer> causes() {
    return IntStream.range(0, elasticities.length)
        .filter(i -> Math.abs(elasticities[i]) > LEAST_ELASTICITY)
        .boxed()
        .toList();
  }

  private static Optional<Swing> find(Target target, int e, Objective objective, double[] point) {
    double[] times = SampleTimes.of(target);
    if (times.length < 3
        || target.kind() == Target.Kind.CONTINUOUS
        || SampleTimes.areScattered(times)) {
      return Optional.empty();
    }
    Window whole = new Window(e, times[0], times[times.length - 1], SampleTimes.spacing(times));
    List<Formula> measured =
        target.series().stream()
            .filter(series -> series.rows().length > 0)
            .map(series -> Formula.variable(series.name()))
            .toList();
    Look first =
        new Look(Math.min(FIRST.gaps, MOST_GAPS_PER_SAMPLE * times.length), FIRST.pointsPerGap);
    List<Rhythm> rough = rhythms(objective, point, whole, first, measured);
    for (int k = 0; k < rough.size(); k++) {
      // The first look is too coarse to decide a case near the limit of two samples to a period.
      if (rough.get(k).period() < 2.5 * whole.gap) {
        Window window =
            new Window(
                e, Math.max(whole.start, rough.get(k).begins() - whole.gap), whole.end, whole.gap);
        List<Formula> one = List.of(measured.get(k));
        double period = rhythms(objective, point, window, CLOSE, one).get(0).period();
        if (period < 2 * window.gap) {
          String name = one.get(0).names().get(0).name();
          Swing swing =
              new Swing(
                  name, period, window.gap, elasticities(objective, point, window, one, period));
          if (!swing.causes().isEmpty()) {
            return Optional.of(swing);
          }
        }
      }
    }
    return Optional.empty();
  }

  private static double[] elasticities(
      Objective objective, double[] point, Window window, List<Formula> one, double period) {
    double[] all = new double[point.length];
    for (int i :
        Arrays.stream(objective.unknownsOf(window.experiment)).limit(MOST_UNKNOWNS).toArray()) {
      double[] moved = point.clone();
      moved[i] *= NUDGE;
      try {
        double change =
            Math.log(rhythms(objective, moved, window, CLOSE, one).get(0).period() / period);
        all[i] = Double.isFinite(change) ? change / Math.log(NUDGE) : 0;
      } catch (SolveFailure unsolved) {
        all[i] = 0;
      }
    }
    return all;
  }

  private static List<Rhythm> rhythms(
      Objective objective, double[] point, Window window, Look look, List<Formula> formulas) {
    double[] grid = window.grid(look);
    return Arrays.stream(
            objective.predict(window.experiment, point, grid, formulas, false).values())
        .map(curve -> Rhythm.of(grid, curve, look.pointsPerGap))
        .toList();
  }
}
