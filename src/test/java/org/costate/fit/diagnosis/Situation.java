package org.costate.fit.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.costate.fit.Fit;
import org.costate.fit.FitFailure;
import org.costate.fit.FitResult;
import org.costate.fit.Fits;
import org.costate.fit.Fitted;
import org.costate.fit.Problem;
import org.costate.fit.Uncertainty;
import org.jspecify.annotations.Nullable;

/**
 * A kind of problem that can be drawn afresh.
 *
 * @param cause the code of the finding that names what is wrong; empty for a sound fit, and for a
 *     trap that the fit must simply get right
 */
public record Situation(String name, String cause, Function<RandomGenerator, Draw> draws) {
  /** An estimate is wrong if the truth is more than this many half-widths of its interval away. */
  private static final double WRONG = 2;

  /**
   * One problem.
   *
   * @param parts the request, as for {@link Fits#problem}
   * @param truth by dotted name
   */
  public record Draw(Map<String, Double> truth, String... parts) {}

  /** A draw's fit; null if the job failed. */
  public record Trial(Situation situation, Draw draw, @Nullable Fitted fit) {
    public List<String> codes() {
      return fit == null
          ? List.of()
          : fit.result().findings().stream().map(FitResult.Finding::code).toList();
    }

    public boolean isNamed() {
      return codes().contains(situation.cause);
    }

    public boolean isWarned() {
      return fit == null
          || !fit.result().warnings().isEmpty()
          || !fit.problem().warnings().isEmpty();
    }

    public boolean isRight() {
      return draw.truth.entrySet().stream()
          .allMatch(truth -> holds(false, truth.getKey(), truth.getValue(), WRONG));
    }

    /** How many of the true values lie in their usual intervals, or in their robust ones. */
    public long covered(boolean robust) {
      return draw.truth.entrySet().stream()
          .filter(truth -> holds(robust, truth.getKey(), truth.getValue(), 1))
          .count();
    }

    public boolean hasRobustErrors() {
      return fit != null && fit.result().robust() != null;
    }

    private boolean holds(boolean robust, String name, double truth, double widths) {
      if (fit == null) {
        return false;
      }
      Map<String, Uncertainty.Interval> intervals =
          robust ? fit.result().robust().intervals() : fit.uncertainty().intervals();
      Uncertainty.Interval interval = intervals == null ? null : intervals.get(name);
      double estimate = fit.estimate(name);
      return interval != null
          && truth - estimate >= widths * (interval.lower() - estimate)
          && truth - estimate <= widths * (interval.upper() - estimate);
    }
  }

  /** Draws and fits with default settings. */
  public Trial run(long seed) {
    Draw draw = draws.apply(new SplittableRandom(31 * seed + name.hashCode()).split());
    String[] parts =
        Stream.concat(Stream.of("{'t0': 0, 'seed': " + seed + "}"), Arrays.stream(draw.parts))
            .toArray(String[]::new);
    try {
      Problem problem = Fits.problem(parts);
      return new Trial(this, draw, new Fitted(problem, Fit.run(problem, 1)));
    } catch (FitFailure failure) {
      return new Trial(this, draw, null);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
