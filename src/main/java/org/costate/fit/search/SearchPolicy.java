package org.costate.fit.search;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.costate.fit.OptimizerOptions;
import org.costate.fit.curves.Misfit;

/** The order in which one search tries its strategies, and how long it goes on. */
final class SearchPolicy {
  /**
   * How long to go on.
   *
   * @param returns how often the search must come back to the same minimum to believe in it
   * @param work in the units of {@link LocalMethodPolicy#work}, of which a core does some 10⁷ a
   *     second
   */
  record Effort(int attempts, int returns, double work) {}

  /** The first attempts change the measure, and only later ones leave the guess. */
  static final int MEASURE_ATTEMPTS = 2;

  private static final Effort NONE = new Effort(0, 0, 0);
  private static final Effort SECOND_LOOK = new Effort(8, 2, 1e7);
  private static final Effort THOROUGH = new Effort(50, 6, 5e7);

  /**
   * Most descents from far away end on a curve that explains little, so returns to it prove little.
   */
  private static final Effort PERSISTENT = new Effort(50, 25, 5e7);

  private static final double EXPLAINS_LITTLE = 0.5;

  /** Each of these is tried once, before any restart. */
  private final Deque<EscapeStrategy> openings =
      new ArrayDeque<>(
          List.of(
              new GrowingMeasureStrategy(),
              new RandomMeasureStrategy(),
              new LogInitialStrategy(),
              new DecadeScanStrategy()));

  private final Deque<RestartStrategy.Region> regions =
      new ArrayDeque<>(List.of(RestartStrategy.Region.values()));
  private boolean turnToGrow;

  /**
   * The most attempts of one start. Where the request spreads the starts, only the first looks far,
   * as far as a default job does, so that more starts never give a worse fit.
   */
  static int attempts(OptimizerOptions options, int start) {
    Integer starts = options.starts();
    return start > 0 ? 1 : starts != null && starts == 1 ? MEASURE_ATTEMPTS : Integer.MAX_VALUE;
  }

  static Effort effort(Misfit.Grade grade, Misfit misfit) {
    return switch (grade) {
      case GOOD -> NONE;
      case DOUBTFUL -> SECOND_LOOK;
      case POOR -> misfit.unexplained() > EXPLAINS_LITTLE ? PERSISTENT : THOROUGH;
    };
  }

  /** Restarts take the regions in turn, and on a poor fit every other one has a growing measure. */
  EscapeStrategy next(Misfit misfit) {
    if (!openings.isEmpty()) {
      return openings.remove();
    }
    RestartStrategy.Region region = regions.remove();
    regions.add(region);
    turnToGrow = !turnToGrow;
    return new RestartStrategy(region, turnToGrow && misfit.grade() == Misfit.Grade.POOR);
  }
}
