package org.costate.fit.search;

import org.costate.fit.OptimizerOptions;
import org.costate.fit.StartOutcome.Ending;
import org.costate.optimize.Verdict;

/** Says in words why a start ended. */
public final class StopReasons {
  public static final String STOPPED = "The fit was stopped.";

  static final String LEVEL =
      "The loss has levelled off: it falls by less than the data or the solver can tell.";

  private StopReasons() {}

  static String of(Verdict verdict, String lastFailure) {
    return switch (verdict) {
      case SMALL_GRADIENT -> "The gradient is zero within the tolerance and the bounds.";
      case SMALL_STEP -> "The estimates are within the tolerance of the minimum.";
      case NOISE_FLOOR -> "The loss is at its minimum within the accuracy of the solver.";
      case CORNER -> "The loss has a corner here, and rises on every side of it.";
      case FLAT ->
          "The loss does not change with any unknown near this point. Try other guesses, and check"
              + " that the unknowns act on what is measured.";
      case BLOCKED ->
          "The loss falls toward points that cannot be solved. Bound the unknowns away from them. "
              + lastFailure;
      case STUCK, MOVED ->
          "No step lowers the loss although its gradient is not zero. The loss may jump here, or"
              + " solver.rtol may be too loose.";
    };
  }

  static String of(Ending limit, OptimizerOptions options) {
    return switch (limit) {
      case STEP_LIMIT -> "The limit of " + options.stepLimit() + " steps was reached.";
      case TIME_LIMIT -> "The time limit of " + options.maxSeconds() + " seconds was reached.";
      default -> STOPPED;
    };
  }

  static String failure(int start, String message) {
    return (start == 0 ? "The initial guess" : "Start " + start) + " cannot be solved. " + message;
  }
}
