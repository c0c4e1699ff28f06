package org.costate.fit;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How one start ended. It holds only finite numbers, so it survives JSON exactly.
 *
 * @param start the index of the start
 * @param point the best point, on the linear scale; the starting point if none was evaluated
 * @param loss null if no point was evaluated
 * @param stopReason why it ended, in words; for a failure, the time, the state and a remedy
 * @param methods what ran, in order of first use
 * @param stiff whether the stiff stepper gave {@code loss}
 * @param rtol the solver's tolerance for {@code loss}, or 0 if it is not known
 * @param others the other minima that it met, which may fit about as well
 */
public record StartOutcome(
    int start,
    Ending ending,
    String stopReason,
    double[] point,
    @Nullable Double loss,
    @Nullable Double gradientNorm,
    int steps,
    List<String> methods,
    Evaluations evaluations,
    boolean stiff,
    double rtol,
    List<String> warnings,
    List<Minimum> others) {

  /** An outcome that was stored without other minima has none. */
  public StartOutcome {
    others = Objects.requireNonNullElse(others, List.of());
  }

  /** The outcome of a start that met no other minimum. */
  public StartOutcome(
      int start,
      Ending ending,
      String stopReason,
      double[] point,
      @Nullable Double loss,
      @Nullable Double gradientNorm,
      int steps,
      List<String> methods,
      Evaluations evaluations,
      boolean stiff,
      double rtol,
      List<String> warnings) {
    this(
        start,
        ending,
        stopReason,
        point,
        loss,
        gradientNorm,
        steps,
        methods,
        evaluations,
        stiff,
        rtol,
        warnings,
        List.of());
  }

  /** A local minimum, on the linear scale. */
  public record Minimum(double[] point, double loss) {}

  /** The outcome of a start of which only a stored step is left. */
  public static StartOutcome stoppedAt(
      int start, String stopReason, double[] point, @Nullable Double loss, int steps) {
    return new StartOutcome(
        start,
        Ending.STOPPED,
        stopReason,
        point,
        loss,
        null,
        steps,
        List.of(),
        Evaluations.NONE,
        false,
        0,
        List.of());
  }

  /** The same outcome, with the caller's words for why it ended. */
  public StartOutcome withStopReason(String reason) {
    return new StartOutcome(
        start,
        ending,
        reason,
        point,
        loss,
        gradientNorm,
        steps,
        methods,
        evaluations,
        stiff,
        rtol,
        warnings,
        others);
  }

  /** The ways in which a start ends. */
  public enum Ending {
    CONVERGED,
    /** No step lowered the loss, although the point is not a minimum. */
    STALLED,
    STEP_LIMIT,
    TIME_LIMIT,
    /** The caller asked for a stop. */
    STOPPED,
    /** The starting point could not be solved. */
    FAILED
  }

  /**
   * The work done.
   *
   * @param gradients evaluations of the loss and its gradient
   * @param linearizations the same with the Gauss–Newton curvature
   * @param failures those among them in which a solve failed
   * @param solverSteps the steps of the longest solve of each evaluation, summed
   */
  public record Evaluations(long gradients, long linearizations, long failures, long solverSteps) {

    public static final Evaluations NONE = new Evaluations(0, 0, 0, 0);

    public Evaluations plus(Evaluations other) {
      return new Evaluations(
          gradients + other.gradients,
          linearizations + other.linearizations,
          failures + other.failures,
          solverSteps + other.solverSteps);
    }
  }
}
