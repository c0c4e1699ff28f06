package org.costate.ode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** One suite for both steppers, on single steps of a fixed length. */
class StepperTest {
  /** The solution is x = exp(sin t), y = exp(1 − x), and the time itself. */
  private static final OdeSystem WAVE =
      Systems.of(
          3,
          (t, x) -> new double[] {x[0] * Math.cos(x[2]), -x[1] * x[0] * Math.cos(t), 1},
          x ->
              new double[][] {
                {Math.cos(x[2]), 0, -x[0] * Math.sin(x[2])},
                {-x[1] * Math.cos(x[2]), -x[0] * Math.cos(x[2]), 0},
                {0, 0, 0}
              });

  private static final OdeSystem PREDATOR =
      Systems.of(
          2,
          (t, x) -> new double[] {x[0] * (1 - x[1]), x[1] * (x[0] - 1)},
          x -> new double[][] {{1 - x[1], -x[0]}, {x[1], x[0] - 1}});

  private static Stepper stepper(Method method, OdeSystem system) {
    double[] floors = new double[system.size()];
    Arrays.fill(floors, 1);
    return method == Method.EXPLICIT
        ? new DormandPrince(system)
        : new Radau(system, system.sparsity().orElseThrow(), floors);
  }

  private static Track track(int direction, double... start) {
    Track track = new Track(direction, start.length, Step.MAX_DEGREE);
    track.relative = 1e-14;
    Arrays.fill(track.absolute, 1e-14);
    System.arraycopy(start, 0, track.now, 0, start.length);
    return track;
  }

  private static Step take(Stepper stepper, double start, double length, Track... tracks) {
    Step step = new Step(tracks[0].now.length);
    step.start = start;
    step.length = length;
    step.end = start + length;
    step.assignTo(stepper);
    stepper.restart();
    stepper.attempt(step, tracks, tracks.length, true, Double.POSITIVE_INFINITY);
    Arrays.stream(tracks).forEach(Track::accept);
    return step;
  }

  /** The largest error at the steps' ends, and within them, over [0, 8]. */
  private static double[] errors(Method method, int steps) {
    Stepper stepper = stepper(method, WAVE);
    Track track = track(Track.STATE, 1, 1, 0);
    double[] errors = new double[2];
    double[] inside = new double[3];
    for (int k = 0; k < steps; k++) {
      Step step = take(stepper, 8.0 * k / steps, 8.0 / steps, track);
      step.stateAt(step.start + 0.4 * step.length, inside);
      errors[0] =
          Math.max(errors[0], Math.abs(track.now[1] - Math.exp(1 - Math.exp(Math.sin(step.end)))));
      errors[1] =
          Math.max(errors[1], Math.abs(inside[1] - Math.exp(1 - Math.exp(Math.sin(inside[2])))));
    }
    return errors;
  }

  @ParameterizedTest
  @CsvSource({"EXPLICIT, 100, 5, 5", "STIFF, 12, 11, 7"})
  void halvingTheStepShowsTheOrder(Method method, int steps, int order, int denseOrder) {
    double[] coarse = errors(method, steps);
    double[] fine = errors(method, 2 * steps);

    assertThat(Math.log(coarse[0] / fine[0]) / Math.log(2)).isGreaterThan(order - 0.7);
    assertThat(Math.log(coarse[1] / fine[1]) / Math.log(2)).isGreaterThan(denseOrder - 0.7);
  }

  @Test
  void theStiffStepperDampsAnInfinitelyFastMode() {
    OdeSystem decay =
        Systems.of(1, (t, x) -> new double[] {-1e9 * x[0]}, x -> new double[][] {{-1e9}});
    Track track = track(Track.STATE, 1);

    take(stepper(Method.STIFF, decay), 0, 1, track);

    assertThat(track.now[0]).isCloseTo(0, within(1e-8));
  }

  @ParameterizedTest
  @EnumSource(names = {"EXPLICIT", "STIFF"})
  void theReverseStepIsTheTransposeOfTheTangentStep(Method method) {
    Stepper stepper = stepper(method, PREDATOR);
    Track tangent = track(0, 0.3, -0.8);
    Step step = take(stepper, 0, 0.2, track(Track.STATE, 0.5, 2), tangent);
    double[] adjoint = {1.5, 0.7};
    double[][] cotangents = new double[Step.MAX_DEGREE + 1][2];
    double change = 1.5 * tangent.now[0] + 0.7 * tangent.now[1];
    for (int k = 0; k <= step.degree; k++) {
      cotangents[k] = new double[] {Math.pow(0.6, k), -Math.pow(0.3, k)};
      change +=
          cotangents[k][0] * tangent.accepted[k][0] + cotangents[k][1] * tangent.accepted[k][1];
    }

    stepper.reverse(step, adjoint, cotangents);

    assertThat(0.3 * adjoint[0] - 0.8 * adjoint[1]).isCloseTo(change, within(1e-11));
  }

  /**
   * A Jacobian that is 30 times too large makes the iteration crawl: each correction is small, and
   * together they fall far short.
   */
  @Test
  void aNewtonIterationThatHasStoppedContractingIsNotAccepted() {
    OdeSystem relaxation =
        Systems.of(1, (t, x) -> new double[] {1e4 * (1 - x[0])}, x -> new double[][] {{-3e5}});
    Track track = track(Track.STATE, 1 + 1e-5);
    track.relative = 1e-6;
    Step step = new Step(1);
    step.length = 1;
    step.end = 1;

    double error = stepper(Method.STIFF, relaxation).attempt(step, new Track[] {track}, 1, true, 1);

    assertThat(error).isGreaterThan(1);
  }
}
